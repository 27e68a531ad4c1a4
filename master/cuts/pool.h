/* The cuts that the master keeps, sorted by group. */
#ifndef WALRAS_POOL_H
#define WALRAS_POOL_H

#include "common/contract/decomposition.h"
#include "master/centre/model.h"

typedef struct pool {
    cut_list cuts;
    cut_list spare; /* each change is built here, and then the two swap */
    double_list sum;
    int_list newest, older; /* chains of the cuts in `spare` that may have the same slope */
    bool keep_duplicates;
} pool;

void pool_free(pool *p);

/* Merges in cuts that are sorted by group. Of two with the same slope, only the deeper stays.
 * Unless `pass` is negative, it becomes their primal combination. */
failure *pool_add(pool *p, const cut_list *fresh, int pass);

/* Takes the weights that centring left in a model of these cuts. */
void pool_weigh(pool *p, const model *m);

/* Collective over the communicator of `sums`. The weighted sum of the cuts: fills `quantity`, and
 * returns the constant. */
double pool_recover(const pool *p, reproducible_sum *sums, double *quantity, int price_count);

/* Where a group has more than `most` cuts of a kind, the lightest are replaced by their weighted
 * mean. The weighted sum of all cuts stays as it is.  */
failure *pool_prune(pool *p, int most, int price_count);

/* Drops the optimality cuts below this weight. */
failure *pool_drop_light(pool *p, double least);

/* Collective over the holders. Drops the lightest cuts, down to about `most` on all of them, but
 * never a group's heaviest. */
failure *pool_keep_heaviest(pool *p, const comm *holders, int most);

failure *pool_keep_groups(pool *p, block_range groups);

/* For each group that has optimality cuts here, the least of them at these prices. */
void pool_least_values(const pool *p, const double *price, double *by_group);

#endif
