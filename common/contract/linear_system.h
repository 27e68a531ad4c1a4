/* The interface of a direct solver for a symmetric system A x = b.
 *
 * Each back end is for one kind of matrix, which `matrix` points to: LAPACK and ScaLAPACK take a
 * dense `symmetric`, and LDL takes a `sparse_symmetric`. The caller owns the matrix and fills in
 * its values. `state` is the back end's own. For a matrix that is spread over ranks, all operations
 * but `analyse` are collective. */
#ifndef WALRAS_LINEAR_SYSTEM_H
#define WALRAS_LINEAR_SYSTEM_H

#include "common/base/memory.h"

typedef struct linear_system {
    /* Is called once, when the size and the pattern are known. It chooses where the values are
     * stored, and allocates them and the state from `owner`. */
    failure *(*analyse)(void *matrix, arena *owner, void **state);
    /* Factors the present values. Returns false if a pivot is zero or has the wrong sign. */
    bool (*factor)(void *matrix, void *state);
    /* Replaces the right-hand side in x by the solution. */
    void (*solve)(const void *matrix, void *state, double *x);
    /* Optional. Releases what is not memory, and must be called before `owner` is freed. */
    void (*close)(void *state);
} linear_system;

#endif
