/* The bounds that a pass gives. Bounds are proofs: the lower one is the objective at prices where
 * every group answered exactly. */
#ifndef WALRAS_DUAL_BOUNDS_H
#define WALRAS_DUAL_BOUNDS_H

#include "master/dual/dual.h"

#include <float.h>

/* A bound gives up this share of the terms behind it, for the oracles' rounding. */
#define BOUND_ROUNDING (16 * DBL_EPSILON)

/* Takes in the groups' values, with `smooth` for h at their prices. The proximal centre jumps to
 * those prices if they gain, and by `least_gain` or more. */
void bounds_take_values(dual *d, double smooth, bool exact, double least_gain);

/* With the smooth term as a cost, the prices of a pass are the marginal costs of the recovered
 * solution. The pass then gives that solution's relative gap. `slack` adds to its excess. */
void bounds_appraise_solution(dual *d, double slack);
/* Its cost, which is infinite where the smooth term only underestimates it. */
double bounds_cost_of_solution(const dual *d);
/* Makes it the best solution, and its cost the upper bound. */
void bounds_keep_solution(dual *d, double cost);

/* Sets the gaps after a pass. Fails if the lower bound proves the objective unbounded. */
failure *bounds_conclude_pass(dual *d);

#endif
