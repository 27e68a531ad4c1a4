/* Minimum-cost flow, by successive shortest paths. Each search starts from all nodes with a
 * surplus, and is followed by as many augmentations as its tree allows. */
#ifndef WALRAS_MINCOST_H
#define WALRAS_MINCOST_H

#include "workers/solvers/paths/dijkstra.h"

typedef struct mincost {
    const graph *graph;
    /* The caller fills these three. Capacities may be infinite, and supplies sum to zero. */
    double *cost, *capacity, *supply;
    double *flow;
    double *potential; /* cost + potential[tail] - potential[head] is not negative where there is
                          room */

    graph residual; /* each link, its reverse, and one from a root to each node */
    dijkstra search;
    double *surplus, *limit, *reduced;
} mincost;

typedef enum { MINCOST_OPTIMAL, MINCOST_INFEASIBLE, MINCOST_UNBOUNDED } mincost_verdict;

failure *mincost_create(mincost *m, arena *owner, const graph *g);
mincost_verdict mincost_solve(mincost *m);

#endif
