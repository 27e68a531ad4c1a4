/* What the driver asks of a method: a table of operations on state that is private to the method.
 *
 * A method that calls prices runs on rank 0. In each iteration the driver calls `next_point`
 * (except in the first), `write_query`, the workers, and `absorb`. A method that calls no prices
 * runs on all ranks, and has only its name, `start`, `step` and `save_or_load`, which are
 * collective.
 *
 * An outer method runs on all ranks too, but its steps are not iterations: they may hold whole runs
 * of other methods. So it writes the history itself, and has `judge` and `pack` in place of
 * `save_or_load`. */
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

/* An outer method's part of a checkpoint. The method keeps the records. */
typedef struct packed_sections {
    const record *problem, *master;
} packed_sections;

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
     * gap and Newton steps, and the status once there is one. An outer method sets no row. */
    failure *(*step)(void *state, int last, progress *row, walras_status *status);

    /* The rest is for outer methods, and is collective but for `pack`. */
    /* Before each step: sets the status if the run is to end. `limit` is WALRAS_INTERRUPTED after a
     * signal, or else WALRAS_LIMIT if the time is up, or else WALRAS_OK. */
    failure *(*judge)(void *state, walras_status limit, walras_status *status);
    /* On rank 0: gives the state as it was at the last call of `judge`. */
    failure *(*pack)(void *state, packed_sections *sections);
    /* Optional: follows the last step, and returns what remains of the failure that ended the run.
     */
    failure *(*finish)(void *state, failure *failed);
    /* Optional: puts into the checkpoints' folder a journal, from which a resumed run can replay
     * the step under way. With this, a checkpoint precedes every step, and follows a system error.
     */
    failure *(*keep_journal)(void *state);
};

#endif
