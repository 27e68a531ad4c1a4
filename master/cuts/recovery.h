/* Primal recovery. The cuts' weights mix the groups' answers into a solution of the original
 * problem.
 *
 * The master has only the quantities of those answers. How it gets the solution in full
 * depends on the problem's `primal_form`. In a replay, it calls the prices of the earlier passes
 * again at the end, and tells each group that pass's share. */
#ifndef WALRAS_CUTS_RECOVERY_H
#define WALRAS_CUTS_RECOVERY_H

#include "master/cuts/distributed_cuts.h"

typedef struct recovery_scheme recovery_scheme;

typedef struct recovery {
    master_run *run;
    const recovery_scheme *scheme;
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

/* The `pass` that pool_add is to give the cuts of the pass under way. */
int recovery_label(const recovery *r);
/* Whether cuts may be replaced by their mean. If not, they can only be dropped. */
bool recovery_allows_merging(const recovery *r);

/* Remembers the query's prices, if they will be called again. */
failure *recovery_note_pass(recovery *r);
/* Collective over the holders: finds the solution under the cuts' present weights. */
failure *recovery_weigh(recovery *r, distributed_cuts *cuts);
/* Makes that solution the best one. */
void recovery_keep(recovery *r);

/* Rank 0: puts the best solution into the outcome or, at the end, has the groups build it. */
failure *recovery_update_outcome(recovery *r, distributed_cuts *cuts);

failure *recovery_save_or_load(recovery *r, stored_state *stored);

#endif
