/* Linear, convex quadratic and integer models, by the methods of `walras solve`:
 *
 *     minimise or maximise    cost . x + x'Qx / 2 + constant,
 *     subject to              row_lower <= A x <= row_upper,    lower <= x <= upper.
 *
 * A bound of 1e20 or more in size is missing. Anything but the numbers of columns and rows may be
 * changed between solves. With a communicator, only the arrays of rank 0 are used.
 *
 * The result has these arrays, if there is a solution:
 *
 *     "x", "reduced_costs"    by column
 *     "rows", "prices"        by row: A x, and how the optimum changes as the row's bounds rise
 *
 * An integer model's prices are those of the LP in which its integer columns are fixed. They and
 * the reduced costs are left out if that LP has no proven optimum.
 *
 * Without an optimum there may be a "certificate": if infeasible, a multiplier for each row, which
 * is positive where the lower side counts; if unbounded, a ray. */
#ifndef WALRAS_PUBLIC_LINEAR_H
#define WALRAS_PUBLIC_LINEAR_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_linear_create(void);

/* Begins the model anew: no costs, no entries, free rows, and continuous columns from 0 up. */
walras_status walras_linear_set_size(walras_model *m, int columns, int rows);
/* Row i of A has the entries from row_start[i] up to row_start[i + 1]. Repeats add up. */
walras_status walras_linear_set_matrix(walras_model *m, const int *row_start, const int *column,
                                       const double *value);
/* The entries of Q. Only its symmetric part counts, so give both triangles. Repeats add up. */
walras_status walras_linear_set_quadratic(walras_model *m, int count, const int *row,
                                          const int *column, const double *value);
walras_status walras_linear_set_objective(walras_model *m, int maximises, double constant);
/* By column: "cost", "lower", "upper", "integer" (0 or 1), and "start" (NaN where there is none).
 * By row: "row_lower" and "row_upper". A NULL start takes the start away. */
walras_status walras_linear_set_vector(walras_model *m, const char *name, const double *values,
                                       int count);
/* For messages: `which` is "columns" or "rows". Otherwise they are named by their indices. */
walras_status walras_linear_set_names(walras_model *m, const char *which, const char *const *names,
                                      int count);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
