/* From a program on rank 0 to the blocks on their ranks. */
#ifndef WALRAS_BARRIER_DISTRIBUTE_H
#define WALRAS_BARRIER_DISTRIBUTE_H

#include "workers/barrier/state.h"

/* Collective. Gives the barrier its blocks, its tree and its counts. */
failure *distribute_program(barrier *b, const linear_program *p, const entry_list *quadratic);

#endif
