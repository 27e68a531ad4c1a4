/* The demand between pairs of nodes of a graph, grouped by origin. */
#ifndef WALRAS_DEMAND_H
#define WALRAS_DEMAND_H

#include "workers/solvers/paths/router.h"

/* Every destination can be reached from its origin, and is another node. */
typedef struct demand {
    int origin_count;
    int *origin;
    int *first; /* origin o has pairs first[o] .. first[o + 1] - 1 */
    int *destination;
    double *volume;
    int *given_pair; /* each pair's position in the arrays it was made from */
} demand;

/* Sorts the origins so that neighbours are near each other: they then share most of their paths,
 * within the lanes of a batch and within a group. `node` maps the given ends to the graph. */
failure *demand_create(demand *d, arena *owner, const graph *g, int pair_count, const int *from,
                       const int *to, const double *volume, const int *node);

/* Selects the pairs that are `wanted`, with their volumes times `scale`. The origins stay the
 * same. */
failure *demand_select(demand *d, arena *owner, const demand *from, const bool *wanted,
                       double scale);

/* Estimates the relative work of each origin. */
void demand_expected_work(const demand *d, double *work);

/* Tells for each pair whether there is a path. Pairs with one origin should be listed together. */
failure *demand_check_paths(const graph *g, int pair_count, const int *from, const int *to,
                            bool *connected);

#endif
