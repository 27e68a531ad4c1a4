/* A pass is one evaluation of all groups. This takes its answers into the cuts and the bounds. */
#ifndef WALRAS_DUAL_PASS_H
#define WALRAS_DUAL_PASS_H

#include "master/dual/dual.h"

enum { TASK_ADD_CUTS = CUT_TASKS_END, PASS_TASKS_END };

/* All that follows a pass. The proximal centre moves only for a gain of `least_gain` or more. */
failure *pass_absorb(dual *d, double least_gain);
/* Only its first part, for a method that finds its bounds in its own way. */
failure *pass_add_cuts(dual *d);
/* After either: a gain above the gap asked for over `divisor` is progress. The upper bound may
 * lag far behind, or be missing. */
void pass_note_gain(dual *d, double divisor);

/* These serve as a method's operations, if its state begins with its `dual`. */
method_standing pass_standing(const void *state);
failure *pass_update_outcome(void *state);
failure *pass_serve(void *state, int task);

#endif
