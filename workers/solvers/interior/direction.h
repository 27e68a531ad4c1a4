/* The search direction of one iteration of the interior point method. */
#ifndef WALRAS_INTERIOR_DIRECTION_H
#define WALRAS_INTERIOR_DIRECTION_H

#include "workers/solvers/interior/state.h"

/* Leaves the direction, and returns how far the walls allow it. A cautious one only centres. */
failure *direction_find(interior *s, bool cautious, step_lengths *steps);

#endif
