/* A sparse matrix in sliced ELLPACK form, for products with vectors. Four rows of similar length
 * form a slice. Its entries are stored across the slice, so its rows are summed side by side. */
#ifndef WALRAS_SLICED_H
#define WALRAS_SLICED_H

#include "common/base/memory.h"
#include "workers/saddle/part.h"

/* Compressed rows. */
typedef struct sparse_rows {
    int rows, columns;
    const int *first, *column;
    const double *value;
} sparse_rows;

typedef struct sliced {
    int rows, slices;
    int *row;   /* by lane of each slice */
    int *width; /* by slice */
    int *column;
    double *value;
} sliced;

/* Lays out the matrix and its transpose. Entries of zero are left out. */
failure *sliced_create(sliced *plain, sliced *transposed, arena *owner, sparse_rows matrix);
/* Each row is summed in the order of its entries, whatever the processor. */
void sliced_multiply(const sliced *a, matrix_view view, const double *x, double *by_row);

#endif
