/* A dense symmetric positive definite system that a communicator solves together: on rank 0 by
 * LAPACK, or laid out block-cyclically over all ranks by ScaLAPACK, so that none holds the whole
 * matrix. Only the lower triangle counts. All but symmetric_create are collective. */
#ifndef WALRAS_SYMMETRIC_H
#define WALRAS_SYMMETRIC_H

#include "common/comm/block_cyclic.h"

/* One BLAS thread per rank unless the environment asks for more: ranks already fill the cores. */
void symmetric_limit_threads(void);
/* Likewise in another's process, from a call with true until every such call has had one with
 * false.
 */
void symmetric_hold_threads(bool begins);

failure *symmetric_create(symmetric *s, arena *owner, const comm *t, int order, bool distributed);
/* Call it before the owner is freed. */
void symmetric_close(symmetric *s);

/* Sets a block of columns to the sum of all ranks' panels. `first` is a multiple of the block size,
 * and a panel has the rows from `first` down, column after column. */
void symmetric_set_panel(symmetric *s, int first, const double *panel);

/* For a communicator of one: matrix += panel panel^T, for a panel of `order` rows and `width`
 * columns. */
void symmetric_add_outer(symmetric *s, const double *panel, int width);

/* Cholesky's factor, in place. False if the matrix is not positive definite. */
bool symmetric_factor(symmetric *s);

/* Every rank gives the right side, and gets the solution. */
void symmetric_solve(symmetric *s, double *x);

#endif
