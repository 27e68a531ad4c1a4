#include "workers/solvers/paths/router.h"

/* Rounding makes distances uncertain by this share. */
static const double UNCERTAIN = 1e-13;
/* A link is free if its price is below this share of the distance to its head: too little to tell
 * which of its ends is nearer. */
static const double FREE = 1e-10;

failure *router_create(router *r, const graph *g, path_method method, int origin_count)
{
    *r = (router){.graph = g, .kernels = method.kernels};
    NEW(&r->memory, r->distance, g->node_count);
    NEW(&r->memory, r->tree, g->node_count);
    NEW(&r->memory, r->may_circle, g->link_count);
    NEW(&r->memory, r->queue, g->node_count);
    NEW(&r->memory, r->first_step, g->node_count);
    for (int v = 0; v < g->node_count; v++) {
        r->first_step[v] = -1;
        for (int lane = 0; lane < LANES; lane++)
            r->distance[v].at[lane] = INFINITY;
    }
    if (!method.dijkstra)
        TRY(hierarchy_create(&r->hierarchy, &r->memory, g, origin_count, &r->has_hierarchy));
    return r->has_hierarchy ? NULL : dijkstra_create(&r->dijkstra, &r->memory, g);
}

void router_free(router *r)
{
    hierarchy_free(&r->hierarchy);
    arena_free(&r->memory);
}

failure *router_set_prices(router *r, const double *price)
{
    return router_set_costs(r, price, NULL, NULL);
}

failure *router_set_costs(router *r, const double *price, const double *surcharge, double *cost)
{
    const graph *g = r->graph;
    double sum = 0;
    for (int a = 0; a < g->link_count; a++) {
        sum += price[a] + (surcharge && isfinite(surcharge[a]) ? surcharge[a] : 0);
        if (surcharge)
            cost[a] = price[a] + surcharge[a];
    }
    if (!isfinite(sum))
        return failure_new(WALRAS_BAD_INPUT, "link costs are beyond the range of numbers");
    r->price = price = surcharge ? cost : price;
    for (int a = 0; a < g->link_count; a++)
        r->may_circle[a] = price[a] <= FREE * sum && graph_is_junction(g, g->tail[a]) &&
                           graph_is_junction(g, g->head[a]);
    if (r->has_hierarchy)
        hierarchy_weigh(&r->hierarchy, price);
    return NULL;
}

void router_search(router *r, const int *origins, int count)
{
    COPY(r->origins, origins, count);
    r->has_tree = false;
    if (r->has_hierarchy) {
        hierarchy_sweep(&r->hierarchy, r->kernels, origins, count, r->distance);
        return;
    }
    for (int lane = 0; lane < LANES; lane++) {
        if (lane < count)
            dijkstra_run(&r->dijkstra, r->price, origins[lane]);
        for (int v = 0; v < r->graph->node_count; v++)
            r->distance[v].at[lane] = lane < count ? r->dijkstra.distance[v] : INFINITY;
    }
}

void router_grow_trees(router *r)
{
    r->kernels->choose_links(r->graph, r->price, r->distance, r->tree);
    r->has_tree = true;
}

/* Searches back from v, breadth first and over free links only, for the nearest way out: a link
 * that is not free, or the origin. Each node on the way is nearer to one, so no trace can circle.
 */
int router_cross_free_links(router *r, int lane, int v)
{
    const graph *g = r->graph;
    int count = 1, found = -1;
    r->queue[0] = v;
    r->first_step[v] = g->first_in[v];
    for (int at = 0; at < count && found < 0; at++) {
        int w = r->queue[at];
        double here = r->distance[w].at[lane];
        for (int a = g->first_in[w]; a < g->first_in[w + 1] && found < 0; a++) {
            int from = g->tail[a], step = at ? r->first_step[w] : a;
            if (r->distance[from].at[lane] + r->price[a] > here * (1 + UNCERTAIN))
                continue;
            if (from == r->origins[lane] || r->price[a] > FREE * here) {
                found = step;
            } else if (r->first_step[from] < 0) {
                r->first_step[from] = step;
                r->queue[count++] = from;
            }
        }
    }
    for (int at = 0; at < count; at++)
        r->first_step[r->queue[at]] = -1;
    return found;
}
