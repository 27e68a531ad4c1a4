/* Solves a model by its plan. Fill in the state's model, `asked` and `plan` and, if the method
 * scales, its `units`. Then call the three steps below, which are collective. */
#ifndef WALRAS_SOLVE_METHODS_H
#define WALRAS_SOLVE_METHODS_H

#include "problems/solve/state.h"

/* What the plan's method needs and takes. */
const method_table *solve_table_of(const solve_plan *plan);
/* The feasibility tolerance of a plan's answers, unless the user gives one. */
double solve_default_tolerance(const solve_plan *plan, double gap);

/* Collective. Gives the other ranks the model, unless they have it. */
failure *solve_share_model(solve_state *t);

/* Free the state after a failure too. */
failure *solve_set_up(solve_state *t, decomposition *d);
failure *solve_run(solve_state *t, const decomposition *d, const settings *s, outcome *result);
/* Takes the failure of solve_run, and returns the one that stands. Another method may take over. */
failure *solve_conclude(solve_state *t, const settings *s, outcome *result, failure *verdict);

void solve_free(solve_state *t);

#endif
