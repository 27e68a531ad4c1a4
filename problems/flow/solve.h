/* Solves a model. Fill in the solver's `problem` and `cost`, and call flow_classify. If that
 * finds pairs, build `routing` on the open links. Then call flow_decompose, master_solve and
 * flow_conclude, in that order. */
#ifndef WALRAS_FLOW_SOLVE_H
#define WALRAS_FLOW_SOLVE_H

#include "problems/flow/solver.h"

/* Sets `pairs`, and lists the open links and the commodities that have something to send. */
failure *flow_classify(flow_solver *t);
/* With `refine`, a delay is solved by origin, and the groups refine their own flows. */
failure *flow_decompose(flow_solver *t, bool refine, decomposition *d);
/* Collective. Takes the failure of master_solve. Leaves the solution on rank 0, or returns the
 * failure that says why there is none. */
failure *flow_conclude(flow_solver *t, const comm *all, const settings *s, outcome *result,
                       failure *verdict);
void flow_solver_free(flow_solver *t);

#endif
