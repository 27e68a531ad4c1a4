/* L D L' factors of a sparse symmetric matrix, without pivoting, and the only place that calls
 * SuiteSparse. The pattern is ordered and analysed once. In a build without the library, the
 * analysis fails with a message that says so. */
#ifndef WALRAS_FACTOR_H
#define WALRAS_FACTOR_H

#include "common/base/memory.h"

/* Each entry from either triangle; they may repeat. The diagonal need not be listed. */
typedef struct factor_pattern {
    int size, count;
    const int *row, *column;
    const int *stage; /* optional: indices of stage 0 are eliminated before those of stage 1 */
} factor_pattern;

typedef struct sparse_factors {
    int size;
    double *value;         /* the matrix, for the caller to fill */
    int *place, *diagonal; /* where each listed entry, and each diagonal one, is in `value` */
    double operations;     /* of one factorisation, over those of one solve */

    int *first, *index; /* the upper triangle by columns, in the order of elimination */
    int *order, *parent, *lower_first, *lower_count, *lower_index, *pattern, *flag;
    double *lower_value, *pivot, *work, *product;
} sparse_factors;

failure *factor_analyse(sparse_factors *f, arena *owner, factor_pattern pattern);
void factor_clear(sparse_factors *f);

/* The first `positive` indices should have positive pivots, and the others negative ones. Returns
 * the first that has not, or -1. */
int factor_compute(sparse_factors *f, int positive);
/* In place. */
void factor_solve(const sparse_factors *f, double *x);
/* residual -= (the matrix in `value`) x */
void factor_subtract_product(const sparse_factors *f, const double *x, double *residual);

#endif
