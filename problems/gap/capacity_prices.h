/* The linear relaxation, with a price on each agent's capacity. It has few prices, and gives the
 * knapsack relaxation a point to start from. */
#ifndef WALRAS_GAP_CAPACITY_PRICES_H
#define WALRAS_GAP_CAPACITY_PRICES_H

#include "master/master.h"
#include "problems/gap/model.h"

/* Collective. Solves the relaxation, and leaves its prices in `capacity_price`. */
failure *capacity_prices_find(const gap_model *w, const comm *t, const settings *given,
                              double *capacity_price);
/* Sets the jobs' prices that go with those capacity prices. Returns an estimate of their
 * distance from the best prices. */
double capacity_prices_for_jobs(const gap_model *w, const double *capacity_price, double *price);

#endif
