#include "workers/solvers/paths/hierarchy.h"

#include <math.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { UP, DOWN };

/* One step of Dijkstra's algorithm takes about as long as weighing this many triangles. */
static const double DIJKSTRA_STEP = 10;

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static two_way lesser_each(two_way a, two_way b)
{
#ifdef __SSE2__
    return _mm_min_pd(a, b);
#else
    return (two_way){lesser(a[UP], b[UP]), lesser(a[DOWN], b[DOWN])};
#endif
}

static void mark_if_higher(hierarchy *h, int v, int w)
{
    if (w > v && w < h->junction_count)
        marks_add(&h->ancestors, w);
}

/* A node's higher neighbours are its own, and those of its children in the elimination tree. */
static failure *eliminate(hierarchy *h, arena *owner, int origin_count, bool *built)
{
    const graph *g = h->graph;
    int *child = NULL, *sibling = NULL; /* as node + 1, with 0 for none */
    NEW(owner, child, h->junction_count);
    NEW(owner, sibling, h->junction_count);
    RESERVE(h->upper_ends, g->link_count);
    double triangles = 0, affordable = DIJKSTRA_STEP * origin_count * g->link_count;
    for (int v = 0; v < h->junction_count && triangles <= affordable; v++) {
        for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++)
            mark_if_higher(h, v, g->tail[a]);
        for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++)
            mark_if_higher(h, v, g->head[g->out_link[i]]);
        for (int c = child[v]; c; c = sibling[c - 1])
            for (int i = h->up.first[c - 1]; i < h->up.first[c]; i++)
                mark_if_higher(h, v, h->upper_ends.at[i]);

        int degree = marks_drain(&h->ancestors, h->climb);
        RESIZE(h->upper_ends, h->up.first[v] + degree);
        COPY(h->upper_ends.at + h->up.first[v], h->climb, degree);
        h->up.first[v + 1] = h->up.first[v] + degree;
        triangles += 0.5 * degree * degree;
        if (degree) {
            sibling[v] = child[h->climb[0]];
            child[h->climb[0]] = v + 1;
        }
    }
    h->up.other = h->upper_ends.at;
    *built = triangles <= affordable;
    return NULL;
}

static void match_links_to_arcs(hierarchy *h)
{
    const graph *g = h->graph;
    for (int a = 0; a < g->link_count; a++) {
        int low = g->tail[a] < g->head[a] ? g->tail[a] : g->head[a];
        int high = g->tail[a] + g->head[a] - low, arc = -1;
        if (low < high && high < h->junction_count)
            for (arc = h->up.first[low]; h->up.other[arc] != high;)
                arc++;
        h->arc_of_link[a] = arc;
    }
}

static void list_lower_arcs(hierarchy *h)
{
    for (size_t i = 0; i < h->upper_ends.count; i++)
        h->first_lower[h->up.other[i]]++;
    for (int x = 0; x < h->junction_count; x++)
        h->first_lower[x + 1] += h->first_lower[x];
    for (int v = 0; v < h->junction_count; v++)
        for (int i = h->up.first[v]; i < h->up.first[v + 1]; i++)
            h->lower[--h->first_lower[h->up.other[i]]] = (lower_arc){i, h->up.first[v + 1]};
}

failure *hierarchy_create(hierarchy *h, arena *owner, const graph *g, int origin_count, bool *built)
{
    *h = (hierarchy){.graph = g};
    for (int v = 0; v < g->node_count; v++)
        if (graph_is_junction(g, v))
            h->junction_count = v + 1;
    NEW(owner, h->up.first, h->junction_count + 1);
    NEW(owner, h->climb, h->junction_count);
    TRY(marks_create(&h->ancestors, owner, h->junction_count));
    TRY(eliminate(h, owner, origin_count, built));
    if (!*built)
        return NULL;

    size_t arcs = h->upper_ends.count;
    NEW(owner, h->up.weight, arcs);
    NEW(owner, h->weight, arcs);
    NEW(owner, h->lower, arcs);
    NEW(owner, h->first_lower, h->junction_count + 1);
    NEW(owner, h->toward, h->junction_count);
    h->down = h->up;
    NEW(owner, h->down.weight, arcs);
    NEW(owner, h->arc_of_link, g->link_count);
    NEW(owner, h->seeded, g->node_count);
    match_links_to_arcs(h);
    list_lower_arcs(h);
    return NULL;
}

void hierarchy_free(hierarchy *h)
{
    free(h->upper_ends.at);
    h->upper_ends = (int_list){0};
}

/* Gives each arc from x to y the ways through every v below both, whose own arcs are final by now.
 * Arcs l and j leave v for x and y. */
static void weigh_shortcuts(hierarchy *h, int x)
{
    const int *to = h->up.other;
    two_way *weight = h->weight, *toward = h->toward;
    for (int k = h->up.first[x]; k < h->up.first[x + 1]; k++)
        toward[to[k]] = weight[k];
    for (int i = h->first_lower[x]; i < h->first_lower[x + 1]; i++) {
        const lower_arc l = h->lower[i];
        const two_way over_v = {weight[l.arc][DOWN], weight[l.arc][UP]};
        for (int j = l.arc + 1; j < l.end; j++)
            toward[to[j]] = lesser_each(toward[to[j]], weight[j] + over_v);
    }
    for (int k = h->up.first[x]; k < h->up.first[x + 1]; k++) {
        weight[k] = toward[to[k]];
        h->up.weight[k] = weight[k][UP];
        h->down.weight[k] = weight[k][DOWN];
    }
}

void hierarchy_weigh(hierarchy *h, const double *price)
{
    const graph *g = h->graph;
    h->price = price;
    for (size_t i = 0; i < h->upper_ends.count; i++)
        h->weight[i] = (two_way){INFINITY, INFINITY};
    for (int a = 0; a < g->link_count; a++) {
        int arc = h->arc_of_link[a], way = g->tail[a] < g->head[a] ? UP : DOWN;
        if (arc >= 0)
            h->weight[arc][way] = lesser(h->weight[arc][way], price[a]);
    }
    for (int x = 0; x < h->junction_count; x++)
        weigh_shortcuts(h, x);
}

static void make_unreached(lanes *distance)
{
    for (int lane = 0; lane < LANES; lane++)
        distance->at[lane] = INFINITY;
}

/* Upward arcs from v lead only to its ancestors in the elimination tree. */
static void seed(hierarchy *h, lanes *distance, int v, int lane, double length)
{
    for (int w = v; !h->seeded[w];) {
        h->seeded[w] = true;
        marks_add(&h->ancestors, w);
        make_unreached(&distance[w]);
        if (h->up.first[w] < h->up.first[w + 1])
            w = h->up.other[h->up.first[w]];
    }
    distance[v].at[lane] = lesser(distance[v].at[lane], length);
}

void hierarchy_sweep(hierarchy *h, const lane_kernels *kernels, const int *origins, int count,
                     lanes *distance)
{
    const graph *g = h->graph;
    int junctions = h->junction_count;
    for (int lane = 0; lane < h->earlier_count; lane++)
        make_unreached(&distance[h->earlier_origins[lane]]);
    COPY(h->earlier_origins, origins, count);
    h->earlier_count = count;

    for (int lane = 0; lane < count; lane++) {
        int origin = origins[lane];
        if (origin < junctions) {
            seed(h, distance, origin, lane, 0);
            continue;
        }
        distance[origin].at[lane] = 0;
        for (int i = g->first_out[origin]; i < g->first_out[origin + 1]; i++)
            if (g->head[g->out_link[i]] < junctions)
                seed(h, distance, g->head[g->out_link[i]], lane, h->price[g->out_link[i]]);
    }
    kernels->push(distance, &h->up, h->climb, marks_drain(&h->ancestors, h->climb));
    kernels->pull(distance, &h->down, h->seeded, junctions);
    kernels->arrive(g, h->price, distance, junctions);
    for (int lane = 0; lane < count; lane++)
        distance[origins[lane]].at[lane] = 0;
}
