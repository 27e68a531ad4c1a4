/* The methods among which knapsack_solve chooses: core.c, table.c and branch.c. */
#ifndef WALRAS_KNAPSACK_METHODS_H
#define WALRAS_KNAPSACK_METHODS_H

#include "workers/solvers/knapsack/pieces.h"

/* `capacity` is in the pieces' units. core_solve gives up after `most_work`, and then adds no
 * packing. */
failure *core_solve(packer *p, const knapsack *k, int64_t capacity, double most_work);
double table_work(const packer *p, int64_t capacity); /* infinite if it needs too much memory */
failure *table_solve(packer *p, const knapsack *k, int64_t capacity);
failure *branch_solve(packer *p, const knapsack *k, int64_t capacity);

#endif
