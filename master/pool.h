/* The cuts that the master keeps, sorted by group. */
#ifndef WALRAS_POOL_H
#define WALRAS_POOL_H

#include "master/model.h"

typedef struct pool {
    cut_list cuts;
    cut_list spare; /* each change is built here, and then the two swap */
} pool;

void pool_free(pool *p);

/* Merges in cuts that are sorted by group. Of two with the same slope, only the deeper stays. */
failure *pool_add(pool *p, const cut_list *fresh);

/* Takes the weights that centring left in a model of these cuts. */
void pool_weigh(pool *p, const model *m);

/* The weighted sum of the cuts: fills `quantity`, and returns the constant. */
double pool_recover(const pool *p, double *quantity, int price_count);

/* Where a group has more than `most` cuts of a kind, the lightest are replaced by their weighted
 * mean. The weighted sum of all cuts stays as it is. `scratch` takes one number per price. */
failure *pool_prune(pool *p, int most, double *scratch, int price_count);

#endif
