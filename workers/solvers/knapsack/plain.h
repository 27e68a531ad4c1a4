/* The reference for knapsack_solve, which shares no code with it: for tests, and for `verify`. */
#ifndef WALRAS_KNAPSACK_PLAIN_H
#define WALRAS_KNAPSACK_PLAIN_H

#include "workers/solvers/knapsack/knapsack.h"

failure *knapsack_plain_profit(const knapsack *k, double *profit);

#endif
