/* A model taken apart. Each block is a part, and so is each column that only linking rows use. A
 * column of several blocks is copied, and the copies are linked to the first. Parts that are alike
 * in every number are of one kind, which is solved once. */
#ifndef WALRAS_SPLIT_H
#define WALRAS_SPLIT_H

#include "problems/blocks/detect.h"
#include "workers/oracles/lagrangian/lagrangian.h"

typedef struct part {
    int number; /* the block's; LINKING for a column on its own */
    priced_block block;
    int_list rows, columns; /* in the model */
    int kind, next;         /* of that kind; -1 for the last */
} part;

/* A linking row has a price for each bound, or one for two that are equal. */
typedef struct price_origin {
    int row;    /* -1 for the link to a copy ... */
    int column; /* ... of this column ... */
    int block;  /* ... in the block of this number */
} price_origin;

typedef struct split {
    const linear_model *model;
    LIST(part) parts;
    int_list kinds; /* the first part of each, which has their number as its weight */
    int blocks, block_kinds, linking_rows, shared_columns;
    int recorded; /* the kinds' columns in all */
    LIST(price_origin) origins;
    double_list lower, upper, side; /* by price */
    lagrangian relaxation;
} split;

/* `columns` take the place of the model's own. Close it after a failure too. */
failure *split_open(split *s, const linear_model *m, const linear_column *columns,
                    const int *row_block);
void split_close(split *s);

labeller split_price_names(const split *s);

/* The model's columns under the cuts' weights. */
failure *split_mix(const split *s, const cut_list *cuts, double *x);

#endif
