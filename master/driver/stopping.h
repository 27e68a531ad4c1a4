/* The tests that end a run. Each sets the outcome's status if it is met. */
#ifndef WALRAS_DRIVER_STOPPING_H
#define WALRAS_DRIVER_STOPPING_H

#include "master/driver/method.h"

/* Whether the gap is closed. */
void stop_if_converged(master_run *run, const method_standing *standing);
/* Collective over `deciders`: a signal on any of them, the iteration limit, or rank 0's clock. */
void stop_at_limits(master_run *run, const comm *deciders);
void stop_if_stalled(master_run *run, const method_standing *standing);

/* Collective: the `limit` for an outer method's `judge`. */
walras_status stop_limit_reached(const master_run *run);

#endif
