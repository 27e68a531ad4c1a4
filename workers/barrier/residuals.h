/* The residuals of the present point, and how far it is from the goal. */
#ifndef WALRAS_BARRIER_RESIDUALS_H
#define WALRAS_BARRIER_RESIDUALS_H

#include "workers/barrier/state.h"

typedef void block_mover(block *b, const void *context);

/* Collective: fills in each block's residuals, and `now`. `move` is optional, and comes first. */
void residuals_measure(barrier *b, block_mover *move, const void *context);

/* Collective: the largest relative errors that the direction leaves in the rows and in the kept
 * columns. Each block's `right` gets the errors themselves. */
void residuals_of_direction(barrier *b, double errors[SIDES]);

#endif
