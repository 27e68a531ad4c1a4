/* Finds and improves tours. */
#ifndef WALRAS_TOUR_IMPROVE_H
#define WALRAS_TOUR_IMPROVE_H

#include "common/data/metric.h"
#include "problems/search/search.h"

enum { CANDIDATES = 8 };

typedef struct tour_improver {
    const metric *metric;
    const double *price; /* guides the moves; no tour's length depends on it */
    int (*candidates)[CANDIDATES];
    int *order, *position;
    int *queue, waiting; /* the places where a move may gain */
    bool *queued;
    int_list journal; /* the ends of each reversal since the last kick */
    double work;
    arena memory;
} tour_improver;

failure *improver_create(tour_improver *v, const metric *m);
void improver_free(tour_improver *v);

/* Builds the nearest-neighbour tour at these prices, and returns its length. */
double improver_start(tour_improver *v, const double *price);
/* Lists each place's candidates for a neighbour, which include the edges of this 1-tree. Call it
 * after improver_start. */
failure *improver_list_candidates(tour_improver *v, const int (*edges)[2]);
/* Spends this much work on improving the tree's best tour or, if it has none, the improver's
 * own. */
failure *improver_run(tour_improver *v, double work, uint64_t seed, tree *t);

#endif
