/* The `cross_over` of the back end on Clp. It has a model of its own, and keeps no state. */
#ifndef WALRAS_CLP_CROSSOVER_H
#define WALRAS_CLP_CROSSOVER_H

#include "common/contract/lp_backend.h"

failure *clp_cross_over(const lp_request *r, const linear_program *narrowed, double *x,
                        double *price, bool *found);

#endif
