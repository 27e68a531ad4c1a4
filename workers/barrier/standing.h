/* Where the barrier method stands: near its goal, on its way, or in trouble. */
#ifndef WALRAS_BARRIER_STANDING_H
#define WALRAS_BARRIER_STANDING_H

#include "workers/barrier/state.h"

/* After an iteration, whose shorter step had this length. */
void standing_note(barrier *b, double step);

bool standing_is_near(const barrier *b);
/* Whether the steps stay short because the start was too small. */
bool standing_is_jammed(const barrier *b);
/* Why further steps will not help, or NULL. */
const char *standing_trouble(const barrier *b);

#endif
