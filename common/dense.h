/* Dense symmetric positive definite systems on OpenBLAS. Matrices are stored by columns, and only
 * their lower triangles count. */
#ifndef WALRAS_DENSE_H
#define WALRAS_DENSE_H

#include "common/failure.h"

#include <stdbool.h>

/* One BLAS thread per rank unless the environment asks for more: ranks already fill the cores. */
void dense_limit_threads(void);

/* matrix += panel panel^T, for a panel of `order` rows and `width` columns. */
void dense_add_outer(double *matrix, int order, const double *panel, int width);

/* Cholesky's factor, in place. If rounding has made the matrix indefinite, its diagonal is raised
 * until the factorisation succeeds. `scratch` takes `order` numbers. */
failure *dense_factor(double *matrix, int order, double *scratch);

void dense_solve(const double *factor, int order, double *right_side);

#endif
