/* One step of the barrier method. */
#ifndef WALRAS_BARRIER_DIRECTION_H
#define WALRAS_BARRIER_DIRECTION_H

#include "workers/barrier/state.h"

/* Collective, on a measured point, with the Newton system factored. Moves the point, and measures
 * it again. Returns the shorter of the primal and the dual step. */
double direction_step(barrier *b);

#endif
