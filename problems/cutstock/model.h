/* Cutting stock: cut the pieces that are ordered from rolls of stock, at the least cost. Bin
 * packing is the case of one stock at a cost of 1. */
#ifndef WALRAS_CUTSTOCK_MODEL_H
#define WALRAS_CUTSTOCK_MODEL_H

#include "common/data/record.h"

/* Lengths are whole numbers of 1 / `scale`. Items are distinct, and go from the longest down. */
typedef struct cutstock_model {
    int item_count, stock_count;
    const int64_t *length, *stock_length;
    const int *demand;
    const double *stock_cost;
    double scale;
    record storage; /* owns the arrays of a model that was read; otherwise empty */
} cutstock_model;

#endif
