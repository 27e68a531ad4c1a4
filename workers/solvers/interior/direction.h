/* The search direction of one iteration of the interior point method. */
#ifndef WALRAS_INTERIOR_DIRECTION_H
#define WALRAS_INTERIOR_DIRECTION_H

#include "workers/solvers/interior/state.h"

/* Fills in `direction`, and sets `steps` to the longest steps that the bounds allow. A cautious
 * direction only centres. */
failure *direction_find(interior *s, bool cautious, step_lengths *steps);

#endif
