/* The symmetric travelling salesman: Held and Karp's bound, and a good tour. */
#ifndef WALRAS_TOUR_H
#define WALRAS_TOUR_H

#include "problems/places/places.h"
#include "problems/search/search.h"
#include "workers/solvers/places/one_tree.h"

extern const family TOUR;

#define TOUR_FILE "tour.csv"
#define TOUR_HEADER "place,distance_to_next"

/* ---- improve.c ---- */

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

/* Goes on to the nearest place each time, at these prices. Returns the length. */
double improver_start(tour_improver *v, const double *price);
/* After that: lists each place's candidates for a neighbour, the edges of this 1-tree among them.
 */
failure *improver_list_candidates(tour_improver *v, const int (*edges)[2]);
/* Improves the best tour, or else its own, with so much work. */
failure *improver_run(tour_improver *v, double work, uint64_t seed, tree *t);

/* ---- edges.c ---- */

typedef struct edge_task {
    one_tree *tree;
    const tour_improver *improver; /* with a tour, and candidates */
    double reach;
    double *price;     /* by place: to start from, and the result */
    cut_list *mixture; /* gets a cut that shows those prices to be optimal, if they are */
} edge_task;

/* Collective. */
failure *edges_refine(const comm *t, const settings *given, edge_task *task);

#endif
