/* The last front of the tree, on all ranks by ScaLAPACK. Once every row is eliminated, the linking
 * columns are left with a dense matrix that is negative definite. */
#ifndef WALRAS_BARRIER_SPREAD_ROOT_H
#define WALRAS_BARRIER_SPREAD_ROOT_H

#include "common/comm/symmetric.h"

/* With an order of 0 it does nothing. */
typedef struct spread_root {
    symmetric matrix;
    double *panel, *vector;
} spread_root;

/* All are collective, and read their arrays on rank 0 only. Close it after a failure too. */
failure *spread_root_create(spread_root *r, arena *owner, const comm *t, int order);
/* `update` is a front's, and is followed by the sizes of its diagonal entries. */
void spread_root_factor(spread_root *r, const double *update);
void spread_root_solve(spread_root *r, double *x);
void spread_root_close(spread_root *r);

#endif
