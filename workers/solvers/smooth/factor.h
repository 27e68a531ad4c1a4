/* Factors a sparse symmetric matrix by the back end that this build has. The pattern is ordered and
 * analysed once. In a build without a back end, the analysis fails with a message that says so. */
#ifndef WALRAS_FACTOR_H
#define WALRAS_FACTOR_H

#include "workers/solvers/smooth/sparse_symmetric.h"

failure *factor_analyse(sparse_symmetric *f, arena *owner, sparse_pattern pattern);

/* The first `positive` indices should have positive pivots, and the others negative ones. Returns
 * the first index whose pivot has the wrong sign, or -1. */
int factor_compute(sparse_symmetric *f, int positive);

/* Replaces the right-hand side in x by the solution. */
void factor_solve(const sparse_symmetric *f, double *x);

#endif
