/* Brings the routes to rank 0, and computes the link flows, costs and prices that follow from
 * them. */
#ifndef WALRAS_FLOW_SOLUTION_H
#define WALRAS_FLOW_SOLUTION_H

#include "problems/flow/solver.h"

/* Collective. An optimal run whose routes miss `gap` becomes stalled. */
failure *flow_collect_solution(flow_solver *t, const comm *all, double gap, outcome *result);

#endif
