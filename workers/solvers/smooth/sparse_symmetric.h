/* A sparse symmetric matrix, stored in the order in which its back end eliminates the indices. */
#ifndef WALRAS_SPARSE_SYMMETRIC_H
#define WALRAS_SPARSE_SYMMETRIC_H

#include "common/contract/linear_system.h"

/* An entry may be listed in either triangle, and more than once. The diagonal need not be listed.
 */
typedef struct sparse_pattern {
    int size, count;
    const int *row, *column;
    const int *stage; /* optional: indices of stage 0 are eliminated before those of stage 1 */
} sparse_pattern;

typedef struct sparse_symmetric {
    int size;
    sparse_pattern pattern; /* its arrays are read only during the analysis */
    double *value;          /* the matrix, for the caller to fill */
    int *place, *diagonal;  /* where each listed entry, and each diagonal one, is in `value` */
    int positive; /* so many first indices should have positive pivots, and the others negative ones
                   */

    /* The back end sets these. */
    int *order;        /* the indices in the order of elimination */
    double operations; /* the work of one factorisation, over that of one solve */
    int bad_pivot;     /* after a failed factorisation, the index at which it failed */

    int *first, *index; /* the upper triangle by columns, in the order of elimination */
    double *work, *product;
    const linear_system *backend;
    void *backend_state;
} sparse_symmetric;

/* Allocates all but the values, whose number is known once the entries are laid out. */
failure *sparse_symmetric_create(sparse_symmetric *f, arena *owner, sparse_pattern pattern);

/* Lays out the upper triangle with index i at position[i]. `scratch` has room for a number for each
 * listed entry, two for each index, and one more. */
void sparse_symmetric_lay_out(sparse_symmetric *f, const int *position, int *scratch);

void sparse_symmetric_clear(sparse_symmetric *f);

/* residual -= (the matrix in `value`) x */
void sparse_symmetric_subtract_product(const sparse_symmetric *f, const double *x,
                                       double *residual);

#endif
