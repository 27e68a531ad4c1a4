/* Primal recovery. The cuts' weights mix the groups' answers into a solution of the original
 * problem.
 *
 * The master has only the quantities of those answers. To get the solution in full, it calls the
 * prices of the earlier passes again at the end, and tells each group that pass's share. */
#ifndef WALRAS_CUTS_RECOVERY_H
#define WALRAS_CUTS_RECOVERY_H

#include "master/cuts/distributed_cuts.h"

typedef struct recovery {
    master_run *run;
    /* The weighted sums of the cuts' slopes and of their constants. */
    double *quantity, constant;
    /* On rank 0: the cuts' weights and primal combinations, now and in the best solution. */
    cut_list mixture, best_mixture;
    double_list past_prices;
    double *share; /* by group, in a replay */
    reproducible_sum sums;
    arena memory;
} recovery;

failure *recovery_create(recovery *r, const distributed_cuts *cuts);
void recovery_free(recovery *r);

/* Remembers the query's prices, if they will be called again. */
failure *recovery_note_prices(recovery *r);
/* Collective over the holders: finds the solution under the cuts' present weights. */
failure *recovery_weigh(recovery *r, distributed_cuts *cuts);
/* Makes that solution the best one. */
void recovery_keep(recovery *r);

/* Has the groups build the best solution in full. */
failure *recovery_replay(recovery *r);
/* Fills the outcome's `mixed`. */
failure *recovery_mix(const recovery *r);

failure *recovery_save_or_load(recovery *r, stored_state *stored);

#endif
