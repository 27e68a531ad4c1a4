/* The tests that end a run. Each sets the outcome's status if it is met. */
#ifndef WALRAS_DRIVER_STOPPING_H
#define WALRAS_DRIVER_STOPPING_H

#include "master/driver/method.h"

/* Whether the gap is closed. */
void stop_if_converged(master_run *run, const method_standing *standing);
/* Collective over `deciders`: a signal on any of them, the iteration limit, or rank 0's clock. */
void stop_at_limits(master_run *run, const comm *deciders);
void stop_if_stalled(master_run *run, const method_standing *standing);

/* Collective, for any outer loop: whether some rank was signalled, and whether time is up. */
bool limits_signalled(const comm *t, const settings *s);
bool limits_out_of_time(const comm *t, const settings *s);

#endif
