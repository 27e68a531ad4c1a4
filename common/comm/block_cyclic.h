/* A dense symmetric matrix whose square blocks are dealt in turn to the rows and the columns of a
 * grid of ranks. On a grid of one, rank 0 holds the whole matrix, by columns. */
#ifndef WALRAS_BLOCK_CYCLIC_H
#define WALRAS_BLOCK_CYCLIC_H

#include "common/comm/comm.h"
#include "common/contract/linear_system.h"

/* The width of a panel, and ScaLAPACK's block size. */
enum { SYMMETRIC_BLOCK = 64 };

typedef struct symmetric {
    const comm *comm;
    int order;
    int grid_rows, grid_columns, row, column; /* the grid of ranks, and this rank's place in it */
    int local_rows, local_columns;
    double *local;  /* this rank's part, by columns */
    double *packed; /* room for one rank's rows of a panel, or of a vector */
    const linear_system *backend;
    void *backend_state;
} symmetric;

/* The number of rows in a block. Only the last block may be short. */
static inline int block_cyclic_size(const symmetric *s, int number)
{
    int left = s->order - number * SYMMETRIC_BLOCK;
    return left < SYMMETRIC_BLOCK ? left : SYMMETRIC_BLOCK;
}

/* How many of `order` rows or columns fall to `place` when the blocks are dealt in turn to
 * `places`. */
int block_cyclic_share(int order, int place, int places);

/* Lays the matrix out on a grid of the first ranks, and allocates this rank's part. */
failure *block_cyclic_allocate(symmetric *s, arena *owner, int grid_rows, int grid_columns);

/* After Cholesky's method: whether it has succeeded on all ranks. `info` is this rank's code from
 * LAPACK or ScaLAPACK. It is collective. */
bool block_cyclic_factored(const symmetric *s, int info);

#endif
