/* Solves a model: the knapsack relaxation for the bound, and then branch and bound.
 *
 * Call gap_solver_create, gap_prepare, master_solve and gap_search, in that order. The solution
 * of the search's tree then lists each job's agent. */
#ifndef WALRAS_GAP_SOLVE_H
#define WALRAS_GAP_SOLVE_H

#include "problems/gap/agents.h"
#include "problems/search/search.h"

typedef struct gap_solver {
    search search; /* first, for search_summarise */
    const gap_model *model;
    agent_oracle oracle;
    double *start; /* by job */
} gap_solver;

/* The model must outlive the solver. Free the solver after a failure too. */
failure *gap_solver_create(gap_solver *t, const gap_model *w, decomposition *d);
void gap_solver_free(gap_solver *t);

/* Collective. Finds the capacity prices, and the jobs' prices to start from. The search needs the
 * former, so a resumed run calls this too. */
failure *gap_prepare(gap_solver *t, const comm *all, settings *s, decomposition *d);
/* Collective. `result` comes from master_solve, and ends with the bounds of the integer problem. */
failure *gap_search(gap_solver *t, const comm *all, search_options asked, const settings *s,
                    outcome *result);

#endif
