/* Solves the knapsack problem exactly, for real profits: it finds the most profitable copies of
 * items that fit. */
#ifndef WALRAS_KNAPSACK_H
#define WALRAS_KNAPSACK_H

#include "workers/solvers/knapsack/instance.h"

failure *knapsack_solve(packer *p, const knapsack *k);
void packer_free(packer *p);

#endif
