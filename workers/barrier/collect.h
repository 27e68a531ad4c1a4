/* Brings the blocks' points together on rank 0, as a solution or for a checkpoint. */
#ifndef WALRAS_BARRIER_COLLECT_H
#define WALRAS_BARRIER_COLLECT_H

#include "workers/barrier/state.h"

/* Collective. On rank 0, fills in the program's values and prices. */
failure *collect_solution(barrier *b, double *x, double *price);

/* Collective. Rank 0 gets a field for each block. */
failure *collect_points(barrier *b, record *to);
/* Collective, on a record that every rank has: whether its points are of the same blocks. */
bool points_fit(const barrier *b, const record *from);
failure *restore_points(barrier *b, const record *from);

#endif
