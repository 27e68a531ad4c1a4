/* Solves a coupling. Fill in the `coupling` of a zeroed state on every rank, and then call
 * couple_set_up and couple_solve. Both are collective. */
#ifndef WALRAS_COUPLE_SOLVE_H
#define WALRAS_COUPLE_SOLVE_H

#include "problems/couple/state.h"

/* `saved` is the section "problem" of the checkpoint to resume from. For a new run it is NULL or
 * empty. Free the state after a failure too. */
failure *couple_set_up(couple_state *t, const record *saved);
/* Leaves the solution in the `outer` state of rank 0. */
failure *couple_solve(couple_state *t, const notifier *warnings, const settings *s,
                      outcome *result);
void couple_free(couple_state *t);

#endif
