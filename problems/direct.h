/* Runs a method that solves a problem whole, without prices to call: its history, limits,
 * checkpoints and resumption, as the master has them for a decomposition. */
#ifndef WALRAS_DIRECT_H
#define WALRAS_DIRECT_H

#include "master/master.h"

typedef struct direct_method {
    /* All are collective. The record is NULL for a fresh start, and is filled on rank 0 only. */
    failure *(*begin)(void *state, const record *saved);
    /* Goes on for at least one iteration and at most to `last`. Sets the row's iteration, bounds,
     * gap and Newton steps, and the status once there is one. For the cause of a stall, it may
     * call outcome_stall on the outcome that direct_solve was given. */
    failure *(*advance)(void *state, int last, progress *row, walras_status *status);
    failure *(*save)(void *state, record *to);
    const char *name; /* the outcome's `method` */
} direct_method;

/* Collective. Fills in the outcome's status, history and times on every rank. */
failure *direct_solve(const comm *t, const direct_method *method, void *state, int groups,
                      const settings *s, outcome *result);

#endif
