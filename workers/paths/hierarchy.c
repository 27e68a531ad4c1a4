#include "workers/paths/hierarchy.h"

#include <math.h>

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static void mark_if_higher(hierarchy *h, int v, int w)
{
    if (w > v && w < h->junction_count)
        marks_add(&h->ancestors, w);
}

/* A node's higher neighbours are its own, and those of its children in the elimination tree. */
static failure *eliminate(hierarchy *h, arena *owner, double work_limit, bool *built)
{
    const graph *g = h->graph;
    int *child = NULL, *sibling = NULL; /* as node + 1, with 0 for none */
    NEW(owner, child, h->junction_count);
    NEW(owner, sibling, h->junction_count);
    RESERVE(h->upper_ends, g->link_count);
    double work = 0;
    for (int v = 0; v < h->junction_count && work <= work_limit; v++) {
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
        work += 0.5 * degree * degree;
        if (degree) {
            sibling[v] = child[h->climb[0]];
            child[h->climb[0]] = v + 1;
        }
    }
    h->up.other = h->upper_ends.at;
    *built = work <= work_limit;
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

failure *hierarchy_create(hierarchy *h, arena *owner, const graph *g, double work_limit,
                          bool *built)
{
    *h = (hierarchy){.graph = g};
    for (int v = 0; v < g->node_count; v++)
        if (graph_is_junction(g, v))
            h->junction_count = v + 1;
    NEW(owner, h->up.first, h->junction_count + 1);
    NEW(owner, h->climb, h->junction_count);
    TRY(marks_create(&h->ancestors, owner, h->junction_count));
    TRY(eliminate(h, owner, work_limit, built));
    if (!*built)
        return NULL;

    size_t arcs = h->upper_ends.count;
    NEW(owner, h->up.weight, arcs);
    NEW(owner, h->down_weight, arcs);
    NEW(owner, h->bypass, arcs);
    NEW(owner, h->lower, arcs);
    NEW(owner, h->first_lower, h->junction_count + 1);
    NEW(owner, h->arc_to, h->junction_count);
    NEW(owner, h->down.first, h->junction_count + 1);
    NEW(owner, h->down.other, arcs + 1);
    NEW(owner, h->down.weight, arcs + 1);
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

/* The loops below visit the triangles v < x < y of one x: arcs i and j leave v for x and y, and arc
 * k joins x to y. */

/* Gives each k the way through v, whose own arcs are final by now. */
static void weigh_shortcuts(hierarchy *h, int x)
{
    const int *to = h->up.other, *arc_to = h->arc_to;
    double *up = h->up.weight, *down = h->down_weight;
    for (const lower_arc *l = h->lower + h->first_lower[x]; l < h->lower + h->first_lower[x + 1];
         l++) {
        double from_x = down[l->arc], to_x = up[l->arc];
        for (int j = l->arc + 1; j < l->end; j++) {
            int k = arc_to[to[j]];
            up[k] = lesser(up[k], from_x + up[j]);
            down[k] = lesser(down[k], down[j] + to_x);
        }
    }
}

/* Notes the ways down to v from x over y, and from y over x. */
static void weigh_bypasses(hierarchy *h, int x)
{
    const int *to = h->up.other, *arc_to = h->arc_to;
    const double *up = h->up.weight, *down = h->down_weight;
    double *bypass = h->bypass;
    for (const lower_arc *l = h->lower + h->first_lower[x]; l < h->lower + h->first_lower[x + 1];
         l++) {
        double from_x = down[l->arc], best = bypass[l->arc];
        for (int j = l->arc + 1; j < l->end; j++) {
            int k = arc_to[to[j]];
            best = lesser(best, up[k] + down[j]);
            bypass[j] = lesser(bypass[j], down[k] + from_x);
        }
        bypass[l->arc] = best;
    }
}

/* A downward arc is not needed if a bypass is shorter. That spares each sweep a quarter of them. */
static void keep_needed_arcs(hierarchy *h)
{
    int kept = 0;
    for (int v = 0; v < h->junction_count; v++) {
        for (int i = h->up.first[v]; i < h->up.first[v + 1]; i++) {
            double weight = h->down.weight[kept] = h->down_weight[i];
            h->down.other[kept] = h->up.other[i];
            kept += (weight <= h->bypass[i]) & (weight < INFINITY);
        }
        h->down.first[v + 1] = kept;
    }
}

void hierarchy_weigh(hierarchy *h, const double *price)
{
    const graph *g = h->graph;
    h->price = price;
    for (size_t i = 0; i < h->upper_ends.count; i++)
        h->up.weight[i] = h->down_weight[i] = h->bypass[i] = INFINITY;
    for (int a = 0; a < g->link_count; a++) {
        double *weight = g->tail[a] < g->head[a] ? h->up.weight : h->down_weight;
        if (h->arc_of_link[a] >= 0)
            weight[h->arc_of_link[a]] = lesser(weight[h->arc_of_link[a]], price[a]);
    }
    for (int x = 0; x < h->junction_count; x++) {
        for (int k = h->up.first[x]; k < h->up.first[x + 1]; k++)
            h->arc_to[h->up.other[k]] = k;
        weigh_shortcuts(h, x);
        weigh_bypasses(h, x);
    }
    keep_needed_arcs(h);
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
