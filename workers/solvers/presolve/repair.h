/* A reduced cost that points to a missing bound spoils the bound that the prices prove, unless it
 * is a tiny share of its own terms. Such a stray cost can often be passed to one of the column's
 * rows, whose other columns have bounds or larger terms. */
#ifndef WALRAS_PRESOLVE_REPAIR_H
#define WALRAS_PRESOLVE_REPAIR_H

#include "common/base/term_sum.h"
#include "workers/solvers/presolve/stack.h"

/* Changes prices, and the reduced costs with them, so that fewer of those stray. The singleton rows
 * in `sources` count as bounds, and have no price yet. */
failure *repair_reduced_costs(const linear_program *p, const bound_source *sources,
                              term_sum *reduced_cost, double *price);

#endif
