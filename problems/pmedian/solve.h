/* Solves a model: the relaxation for the bound, and then branching or semi-Lagrangian rounds.
 *
 * Call pmedian_solver_create, pmedian_prepare, master_solve and pmedian_search, in that order.
 * The solution of the search's tree then lists the open sites. */
#ifndef WALRAS_PMEDIAN_SOLVE_H
#define WALRAS_PMEDIAN_SOLVE_H

#include "problems/pmedian/solver.h"

/* The model must outlive the solver. Free the solver after a failure too. */
failure *pmedian_solver_create(pmedian_solver *s, pmedian_model problem, pmedian_method method,
                               decomposition *d);
void pmedian_solver_free(pmedian_solver *s);

/* Collective. Finds a first solution and, unless the run is resumed, prices to start from. */
failure *pmedian_prepare(pmedian_solver *s, const comm *all, bool resumed, settings *given,
                         decomposition *d);
/* Collective. `result` comes from master_solve, and ends with the bounds of the integer problem. */
failure *pmedian_search(pmedian_solver *s, const comm *all, search_options asked,
                        const settings *given, outcome *result);

#endif
