/* The step along the search direction. */
#ifndef WALRAS_INTERIOR_STEP_H
#define WALRAS_INTERIOR_STEP_H

#include "workers/solvers/interior/state.h"

/* Moves `now`, by less than `steps` where the curvature demands it. Returns the primal step taken.
 */
double step_take(interior *s, step_lengths steps);

#endif
