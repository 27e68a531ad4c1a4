/* Turns a rough certificate into a small and exact one. The simplex method gets only the rows, or
 * the columns, that carry weight in it. What it finds is checked on the whole program. */
#ifndef WALRAS_CONVEX_EXPLAIN_SUPPORT_H
#define WALRAS_CONVEX_EXPLAIN_SUPPORT_H

#include "common/data/linear_program.h"

/* `rough` is NULL to take all rows or columns. `deadline` is on clock_seconds. `found` tells
 * whether the result has been filled in. */

/* Seeks multipliers that prove the program infeasible. */
failure *support_find_conflict(const linear_program *p, const double *rough, double deadline,
                               double *multipliers, bool *found);
/* Seeks a ray of falling cost in a program whose sides and bounds are all zero or missing. */
failure *support_find_ray(const linear_program *cone, const double *rough, double deadline,
                          double *ray, bool *found);

#endif
