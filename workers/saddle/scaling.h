/* The step sizes of the saddle-point method. The first two functions need POINT to be evaluated. */
#ifndef WALRAS_SADDLE_SCALING_H
#define WALRAS_SADDLE_SCALING_H

#include "workers/saddle/state.h"

void scaling_begin(saddle *s);
void scaling_update(saddle *s);
void scaling_set_step_sizes(saddle *s);
void scaling_set_weights(saddle *s);

#endif
