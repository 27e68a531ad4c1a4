/* Solves a model: column generation for the bound, and then dives for a plan.
 *
 * Call cutstock_solver_create, master_solve and cutstock_search, in that order. The plan is then
 * the solution of the search's tree. */
#ifndef WALRAS_CUTSTOCK_SOLVE_H
#define WALRAS_CUTSTOCK_SOLVE_H

#include "problems/cutstock/patterns.h"
#include "problems/cutstock/plan.h"
#include "problems/search/search.h"

typedef struct cutstock_solver {
    pattern_oracle oracle;
    search search;
} cutstock_solver;

/* With `any_pattern`, the bound's patterns may hold more of an item than is ordered. The model must
 * outlive the solver. Free the solver after a failure too. */
failure *cutstock_solver_create(cutstock_solver *t, const cutstock_model *orders, bool any_pattern,
                                decomposition *d);
void cutstock_solver_free(cutstock_solver *t);

/* Collective. `result` comes from master_solve, and ends with the bounds of the integer problem. */
failure *cutstock_search(cutstock_solver *t, const comm *all, search_options asked,
                         const settings *s, outcome *result);

#endif
