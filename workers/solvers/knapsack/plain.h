/* A plain solver that shares no code with knapsack_solve. The tests and `verify` use it as the
 * reference. */
#ifndef WALRAS_KNAPSACK_PLAIN_H
#define WALRAS_KNAPSACK_PLAIN_H

#include "workers/solvers/knapsack/knapsack.h"

failure *knapsack_plain_profit(const knapsack *k, double *profit);

#endif
