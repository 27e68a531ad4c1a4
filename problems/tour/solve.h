/* Finds Held and Karp's bound and a good tour. The model is a metric on at least three places.
 * Each place has a price on its degree, and the one block is the cheapest 1-tree.
 *
 * Call tour_solver_create, tour_prepare, master_solve and tour_search, in that order. The
 * solution of the search's tree then lists the places in the order of the tour. */
#ifndef WALRAS_TOUR_SOLVE_H
#define WALRAS_TOUR_SOLVE_H

#include "problems/tour/improve.h"
#include "workers/solvers/places/one_tree.h"

typedef struct tour_solver {
    search search; /* first, for search_summarise */
    const metric *metric;
    one_tree tree;
    tour_improver improver;
    double *slope, *start, first_radius;
    cut_list mixture;
    arena memory;
} tour_solver;

/* The model must outlive the solver. Free the solver after a failure too. */
failure *tour_solver_create(tour_solver *t, const metric *m, decomposition *d);
void tour_solver_free(tour_solver *t);

/* Collective. Finds a first tour, and prices to start from. A resumed run does not call this. */
failure *tour_prepare(tour_solver *t, const comm *all, const settings *s, decomposition *d);
/* Collective. `result` comes from master_solve, and ends with the bounds of the integer problem. */
failure *tour_search(tour_solver *t, const comm *all, search_options asked, const settings *s,
                     outcome *result);

#endif
