/* The first point. */
#ifndef WALRAS_BARRIER_START_H
#define WALRAS_BARRIER_START_H

#include "workers/barrier/state.h"

/* Collective. Leaves the point measured. */
failure *start_find(barrier *b);

#endif
