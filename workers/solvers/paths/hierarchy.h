/* Shortest paths from many origins at once, on a customisable contraction hierarchy.
 *
 * Junctions are eliminated in the order of their numbers (see graph_dissect), each joining its
 * higher neighbours by arcs. Which arcs exist depends on the graph alone; their weights are
 * computed anew for each set of prices. Every shortest path then has a twin that goes up arcs and
 * then down, so distances take a short upward search and one sweep down, with no queue. */
#ifndef WALRAS_HIERARCHY_H
#define WALRAS_HIERARCHY_H

#include "common/base/marks.h"
#include "workers/solvers/paths/lanes.h"

/* An arc that arrives from a lower node, and the end of the list of arcs that leave that node. */
typedef struct lower_arc {
    int arc, end;
} lower_arc;

/* An arc's weights, up and down. */
typedef double two_way __attribute__((vector_size(16)));

typedef struct hierarchy {
    const graph *graph;
    int junction_count;
    arc_list up;         /* to higher junctions, rising; the first is the node's parent */
    arc_list down;       /* the same arcs, weighed against their direction */
    two_way *weight;     /* of each arc, while they are weighed */
    two_way *toward;     /* those of one junction, by upper end */
    int *arc_of_link;    /* -1 unless it joins two junctions */
    int_list upper_ends; /* the storage behind up.other */
    lower_arc *lower;    /* by upper end, from first_lower */
    int *first_lower;
    const double *price;
    bool *seeded;
    marks ancestors;
    int *climb;
    int earlier_origins[LANES], earlier_count;
} hierarchy;

/* Junctions must have the lowest numbers. Sets `built` to false, and builds nothing, if it would
 * not pay for `origin_count` origins at each set of prices, as on graphs without small separators.
 */
failure *hierarchy_create(hierarchy *h, arena *owner, const graph *g, int origin_count,
                          bool *built);
void hierarchy_free(hierarchy *h);

/* The prices must stay as they are while they are in use. */
void hierarchy_weigh(hierarchy *h, const double *price);

/* `distance` is the same array in every call, and infinite before the first. */
void hierarchy_sweep(hierarchy *h, const lane_kernels *kernels, const int *origins, int count,
                     lanes *distance);

#endif
