/* Solves a model. Fill in the solver's `problem` and `cost` on every rank, and then call
 * flow_set_up, master_solve and flow_conclude, in that order. */
#ifndef WALRAS_FLOW_SOLVE_H
#define WALRAS_FLOW_SOLVE_H

#include "problems/flow/solver.h"

/* Collective. With `refine`, a delay is solved by origin, and the groups refine their own flows. */
failure *flow_set_up(flow_solver *t, const comm *all, routing_options paths, bool refine,
                     decomposition *d);
/* After it: makes the decomposition's `count` values to start from. `stored` is an earlier
 * solution's `resource_price` or, with a delay, its `link_flow`. */
void flow_start_from(const flow_solver *t, const double *stored, double *start, int count);
/* Collective. Takes the failure of master_solve. Leaves the solution on rank 0, or returns the
 * failure that says why there is none. */
failure *flow_conclude(flow_solver *t, const comm *all, const settings *s, outcome *result,
                       failure *verdict);
void flow_solver_free(flow_solver *t);

#endif
