/* What the driver asks of a method: a table of operations on state that is private to the method.
 *
 * A method that calls prices runs on rank 0. In each iteration the driver calls `next_point`
 * (except in the first), `write_query`, the workers, and `absorb`. A method that calls no prices
 * runs on all ranks, and has only its name, `start`, `step` and `save_or_load`, which are
 * collective. */
#ifndef WALRAS_DRIVER_METHOD_H
#define WALRAS_DRIVER_METHOD_H

#include "master/driver/run.h"
#include "master/driver/stored_state.h"

/* What the driver's stopping tests need to know besides the bounds. */
typedef struct method_standing {
    double patience;       /* the run stalls after so many iterations without progress */
    double inexact_passes; /* in a row, that were asked to be exact */
    bool lacks_solution;   /* a small gap does not end the run yet */
    bool testing_estimate; /* only a proven gap ends the run, and it does not stall */
} method_standing;

struct master_method {
    const char *name;  /* as in --master and in the summary */
    size_t state_size; /* the driver allocates the state, and zeroes it */

    /* Optional: whether the problem needs this method, whichever was asked for. */
    bool (*claims)(const decomposition *d);
    /* Optional: a failure says why the method cannot solve this problem. */
    failure *(*accepts)(const decomposition *d);

    /* `destroy` follows, after a failure too. */
    failure *(*create)(void *state, master_run *run);
    void (*destroy)(void *state);
    /* Finds the first point. A resumed run loads its state instead. */
    failure *(*start)(void *state);
    failure *(*save_or_load)(void *state, stored_state *stored);

    /* Moves to the next point. A failure with WALRAS_STALLED ends the run with its bounds intact.
     */
    failure *(*next_point)(void *state);
    /* Writes the prices at the point into the workers' query, and may add to the request. */
    failure *(*write_query)(void *state, request *evaluation);
    /* Takes in the workers' answers, and updates the bounds. */
    failure *(*absorb)(void *state);
    method_standing (*standing)(const void *state);
    /* Optional: brings the solution in the outcome up to date. */
    failure *(*update_outcome)(void *state);
    /* Optional: another rank's part in a task to which rank 0 has summoned it. With this, the state
     * is created on every rank. */
    failure *(*serve)(void *state, int task);

    /* Goes on for at least one iteration and at most to `last`. Sets the row's iteration, bounds,
     * gap and Newton steps, and the status once there is one. */
    failure *(*step)(void *state, int last, progress *row, walras_status *status);
};

#endif
