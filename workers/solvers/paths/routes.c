#include "workers/solvers/paths/routes.h"

#include <math.h>

/* What is left of a volume, below this share of it, is rounding. */
static const double ROUNDING = 1e-12;

failure *routes_create(route_list *list, int commodity_count, int node_count)
{
    *list = (route_list){0};
    NEW(&list->memory, list->latest, commodity_count);
    NEW(&list->memory, list->walk, node_count);
    NEW(&list->memory, list->depth, node_count);
    return NULL;
}

void routes_free(route_list *list)
{
    free(list->routes.at);
    free(list->links.at);
    arena_free(&list->memory);
    *list = (route_list){0};
}

failure *routes_add(route_list *list, int commodity, const int *links, int length, double volume)
{
    for (int k = list->latest[commodity]; k; k = list->routes.at[k - 1].earlier) {
        route *known = &list->routes.at[k - 1];
        if (known->length == length &&
            memcmp(list->links.at + known->first, links, (size_t)length * sizeof *links) == 0) {
            known->volume += volume;
            return NULL;
        }
    }
    size_t first = list->links.count;
    RESIZE(list->links, first + (size_t)length);
    COPY(list->links.at + first, links, length);
    APPEND(list->routes, (route){commodity, length, first, volume, list->latest[commodity]});
    list->latest[commodity] = (int)list->routes.count;
    return NULL;
}

typedef struct walk {
    const int *links;
    int length, start; /* the node it goes back to */
    bool cycle;
} walk;

/* Follows the fullest links back from v: to a supply, round a cycle, or to where the flow ends. */
static walk walk_back(route_list *list, const peeling *p, int v)
{
    const graph *g = p->graph;
    int length = 0, end = v;
    while (!list->depth[v] && !(p->supply[v] > 0)) {
        int fullest = -1;
        for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++)
            fullest = p->flow[a] > (fullest < 0 ? 0 : p->flow[fullest]) ? a : fullest;
        if (fullest < 0)
            break;
        list->walk[length] = fullest;
        list->depth[v] = ++length;
        v = g->tail[fullest];
    }
    int skipped = list->depth[v] ? list->depth[v] - 1 : 0;
    walk found = {list->walk + skipped, length - skipped, v, list->depth[v] > 0};
    list->depth[end] = 0;
    for (int i = 0; i < length; i++)
        list->depth[g->tail[list->walk[i]]] = 0;
    return found;
}

/* Takes as much as the walk can carry, up to `most`, off the flow. */
static double take_off(const peeling *p, walk w, double most)
{
    for (int i = 0; i < w.length; i++)
        most = fmin(most, p->flow[w.links[i]]);
    for (int i = 0; i < w.length; i++)
        p->flow[w.links[i]] -= most;
    return most;
}

/* A walk that found no supply is a cycle, or a trace of rounding that leads nowhere. */
static failure *discard(route_list *list, const peeling *p, walk w, int commodity, double dust)
{
    double volume = take_off(p, w, INFINITY);
    if (w.cycle && p->keep_cycles && volume > dust)
        TRY(routes_add(list, commodity, w.links, w.length, volume));
    return NULL;
}

failure *routes_peel(route_list *list, const peeling *p, int commodity, int sink, double volume)
{
    for (double left = volume; left > 0;) {
        walk w = walk_back(list, p, sink);
        if (!w.length && left > 1e3 * ROUNDING * fmax(volume, p->total))
            return failure_new(WALRAS_SYSTEM_ERROR,
                               "the flow of commodity %d does not reach its sink", commodity + 1);
        if (!w.length)
            return NULL;
        if (w.cycle || !(p->supply[w.start] > 0)) {
            TRY(discard(list, p, w, commodity, ROUNDING * volume));
            continue;
        }
        double taken = take_off(p, w, fmin(left, p->supply[w.start]));
        p->supply[w.start] -= taken;
        if (left - taken <= ROUNDING * volume)
            taken = left;
        TRY(routes_add(list, commodity, w.links, w.length, taken));
        left -= taken;
    }
    return NULL;
}

failure *routes_peel_cycles(route_list *list, const peeling *p, int commodity, double dust)
{
    ZERO(p->supply, p->graph->node_count);
    for (int a = 0; a < p->graph->link_count; a++)
        while (p->flow[a] > dust)
            TRY(discard(list, p, walk_back(list, p, p->graph->head[a]), commodity, dust));
    return NULL;
}
