/* The format of BPPLIB: the number of rows; the stock's length; and the rows, each a length with or
 * without a demand. The stock's line may instead hold pairs of a length and a cost.
 * OBOE's format lists all the lengths, and then all the demands, one on a line. */
#ifndef WALRAS_BPPLIB_H
#define WALRAS_BPPLIB_H

#include "common/io/scanner.h"

typedef struct bpplib_file {
    double_list stock, cost; /* by stock: its length, and its cost */
    double_list length;      /* by row */
    int_list demand;
    decimal_scale scale; /* makes all lengths whole numbers */
} bpplib_file;

/* Fails as infeasible if an item is longer than every stock. Free the file after a failure too. */
failure *bpplib_read(scanner *text, bpplib_file *f);
void bpplib_free(bpplib_file *f);

#endif
