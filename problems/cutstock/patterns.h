/* The relaxation of Gilmore and Gomory. */
#ifndef WALRAS_CUTSTOCK_PATTERNS_H
#define WALRAS_CUTSTOCK_PATTERNS_H

#include "common/contract/decomposition.h"
#include "problems/cutstock/model.h"
#include "workers/solvers/knapsack/knapsack.h"

/* A price is the value of a piece, and a block is a stock. A pattern is the feasibility cut cost
 * - copies . u >= 0, and its weight is the number of rolls that are cut that way. */
typedef struct pattern_oracle {
    const cutstock_model *orders;
    bool any_pattern; /* may hold more of an item than is left to cut */
    int *left, *copies, *items;
    double *demand, *lower, *upper, *start, *values;
    cut_list first_patterns;
    packer packer;
    arena memory;
} pattern_oracle;

failure *patterns_create(pattern_oracle *m, const cutstock_model *orders);
/* For the demand in `left`. Starts from prices in proportion to length. */
void patterns_decompose(pattern_oracle *m, decomposition *d);
void patterns_free(pattern_oracle *m);

#endif
