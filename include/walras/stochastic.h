/* A two-stage stochastic program on arrays: minimises the expected  cost . x,  subject to
 * row_lower <= A x <= row_upper  and  lower <= x <= upper.  Rows and columns count from 0, and a
 * missing bound is infinite. A row is in the second stage if it has an entry there, or is random.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's decisions or prices, if there are as many.
 * With several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "decisions"   by column of the first stage, in their order */
#ifndef WALRAS_STOCHASTIC_PUBLIC_H
#define WALRAS_STOCHASTIC_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_stochastic_create(void);

/* Row i has the entries from row_start[i] to before row_start[i + 1], with rising columns. */
walras_status walras_stochastic_set_rows(walras_model *m, int rows, int columns,
                                         const int *row_start, const int *column,
                                         const double *value, const double *row_lower,
                                         const double *row_upper);
/* `second_stage` and `integer` hold 0 or 1. */
walras_status walras_stochastic_set_columns(walras_model *m, int columns, const int *second_stage,
                                            const double *cost, const double *lower,
                                            const double *upper, const int *integer);
/* `value` has a row for each scenario, with `count` random numbers. Number k is the entry of A at
 * row[k] and column[k]; or with a row of -1, the column's cost; or with a column of -1, the row's
 * upper bound, or its lower one if it has no other. A row's two bounds move together. */
walras_status walras_stochastic_set_scenarios(walras_model *m, int scenarios,
                                              const double *probability, int count, const int *row,
                                              const int *column, const double *value);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
