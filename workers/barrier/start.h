/* The first point. */
#ifndef WALRAS_BARRIER_START_H
#define WALRAS_BARRIER_START_H

#include "workers/barrier/state.h"

/* Collective. Leaves the point measured. */
failure *start_find(barrier *b);
/* Collective, for a point that has come too near its bounds while it is far from feasible. Moves
 * the slacks and the multipliers further inside than any of them has yet been. */
void start_again(barrier *b);

#endif
