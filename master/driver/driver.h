/* The outer loop of every method: limits, signals, history, progress and checkpoints. */
#ifndef WALRAS_DRIVER_DRIVER_H
#define WALRAS_DRIVER_DRIVER_H

#include "common/contract/decomposition.h"
#include "master/driver/settings.h"

/* Collective, for a method that calls prices. Every rank returns the same failure. */
failure *driver_solve(const comm *t, const master_method *method, const decomposition *d,
                      const settings *s, outcome *result);

/* Collective, for a method that calls no prices, on a state that the caller has made. Fills in the
 * outcome's status, history and times on every rank. */
failure *driver_solve_by_steps(const comm *t, const master_method *method, void *state, int groups,
                               const settings *s, outcome *result);

/* Collective, for an outer method, on a state that the caller has made or restored; so `start` is
 * optional. Sets only the outcome's status, `unsaved`, and on rank 0 its checkpoint seconds. */
failure *driver_solve_outer(const comm *t, const master_method *method, void *state,
                            const settings *s, outcome *result);

/* The same as driver_solve, call by call on one rank. The oracle is called from
 * master_take_answers, and the outcome is up to date after each call. Close the master after a
 * failure too. */
typedef struct master master;
failure *driver_open(const master_method *method, const decomposition *d, const settings *s,
                     outcome *result, master **opened);
failure *master_next_point(master *m, const query **call); /* unless the outcome gets a status */
failure *master_take_answers(master *m);
failure *master_save(master *m, const char *folder);
void master_close(master *m);

#endif
