/* Shortest paths from up to LANES origins at a time, by hierarchy or by Dijkstra's algorithm. Only
 * distances are computed; paths are traced back from them where they are wanted. */
#ifndef WALRAS_ROUTER_H
#define WALRAS_ROUTER_H

#include "workers/solvers/paths/dijkstra.h"
#include "workers/solvers/paths/hierarchy.h"

#include <math.h>

typedef struct path_method {
    const lane_kernels *kernels;
    bool dijkstra; /* never the hierarchy */
} path_method;

typedef struct router {
    const graph *graph;
    const lane_kernels *kernels;
    const double *price;
    bool *may_circle; /* by link: it joins two junctions, and may be free */
    lanes *distance;  /* by node */
    int origins[LANES];
    int (*tree)[LANES]; /* by node: its shortest link in, if `has_tree` */
    bool has_tree;

    bool has_hierarchy;
    hierarchy hierarchy;
    dijkstra dijkstra;
    int *queue, *first_step; /* for crossing free links */
    arena memory;
} router;

/* The graph must be numbered by graph_dissect. `origin_count` is how many origins each set of
 * prices will serve: the hierarchy is used where it pays for that many. */
failure *router_create(router *r, const graph *g, path_method method, int origin_count);
void router_free(router *r);

/* The prices are not negative, and must stay as they are while they are in use. */
failure *router_set_prices(router *r, const double *price);
/* Adds a surcharge, unless that is NULL, and keeps the sums in `cost`. An infinite one closes its
 * link. */
failure *router_set_costs(router *r, const double *price, const double *surcharge, double *cost);
void router_search(router *r, const int *origins, int count);

/* Makes router_link_into cheaper, for a caller that will ask about most nodes. */
void router_grow_trees(router *r);

int router_cross_free_links(router *r, int lane, int v);

/* The last link of a shortest path to v, which is reachable and not the lane's origin. Following
 * these links back always ends at the origin, even where free links form cycles. */
static inline int router_link_into(router *r, int lane, int v)
{
    const graph *g = r->graph;
    int link = g->first_in[v];
    if (r->has_tree) {
        link = r->tree[v][lane];
    } else {
        double best = INFINITY;
        for (int a = link; a < g->first_in[v + 1]; a++) {
            double way = r->distance[g->tail[a]].at[lane] + r->price[a];
            link = way < best ? a : link;
            best = way < best ? way : best;
        }
    }
    return r->may_circle[link] ? router_cross_free_links(r, lane, v) : link;
}

#endif
