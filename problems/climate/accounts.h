/* The consumption, carbon prices and welfare of the final plans. */
#ifndef WALRAS_CLIMATE_ACCOUNTS_H
#define WALRAS_CLIMATE_ACCOUNTS_H

#include "common/comm/comm.h"
#include "problems/climate/markets.h"

typedef struct accounts {
    double *consumption, *carbon_price; /* by cell; the price is per tonne of CO2 */
    double *negishi;                    /* by region */
    double welfare;
    arena memory;
} accounts;

/* Collective. Gathers the plans for these prices, and simulates them. */
failure *accounts_compute(accounts *a, markets *m, const comm *t, const double *price);

#endif
