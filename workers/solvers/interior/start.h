/* The first iterate of a solve. start_cold and start_warm leave `now` evaluated. */
#ifndef WALRAS_INTERIOR_START_H
#define WALRAS_INTERIOR_START_H

#include "workers/solvers/interior/state.h"

failure *start_cold(interior *s);
bool start_warm(interior *s);
/* Gives each inequality the multiplier that the bounds of its slack have. */
void start_tie_multipliers(const interior *s, iterate *it);

#endif
