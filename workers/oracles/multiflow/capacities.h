/* Hard capacities on what the blocks of a decomposition take. */
#ifndef WALRAS_CAPACITIES_H
#define WALRAS_CAPACITIES_H

#include "common/contract/decomposition.h"

/* Makes the prices those of these capacities: h(u) = capacity . u, with u >= 0. An infinite
 * capacity has no price. The array must outlive `d`, and the caller sets `typical_price`. */
failure *capacities_impose(decomposition *d, arena *owner, const double *capacity);

/* A decomposition that finds the least share s by which all capacities must grow for the blocks to
 * fit. The blocks have no costs, and one more block imposes  capacity . u <= 1. */
typedef struct shortfall {
    decomposition blocks;
    double *slope;
    arena memory;
} shortfall;

/* Solve `d` with a group for each block. Free the shortfall's memory after a failure too. */
failure *shortfall_create(shortfall *s, const decomposition *blocks, const double *capacity,
                          decomposition *d);

#endif
