/* A basis of  A x - a = 0,  held as its dense inverse. The variables are the columns x, and then
 * the rows' activities a. The inverse is mostly zeros, and the work of a pivot grows with the
 * number of its other entries. */
#ifndef WALRAS_INVERSE_H
#define WALRAS_INVERSE_H

#include "common/base/marks.h"
#include "common/data/packed_matrix.h"

/* Dense values, with a list of where they may not be zero. */
typedef struct scattered {
    double *value;
    int *index, count;
} scattered;

typedef struct inverse {
    int rows, columns;
    const packed_matrix *by_columns, *by_rows;
    int *basic;     /* by position in the basis: its variable */
    int *position;  /* by variable; -1 if it is not basic */
    double *matrix; /* by columns; a row for each position */
    marks *pattern; /* by position: at least the columns where its row is not zero */
    double *weight; /* by position: the square of its row's length */
    int pivots;     /* since the last reset */

    scattered column;  /* by position: a variable in terms of the basis */
    scattered row;     /* by row of A: one row of the inverse */
    scattered tableau; /* by variable: that row times [A -I] */
    bool *listed;
} inverse;

failure *inverse_create(inverse *b, arena *owner, const packed_matrix *by_columns,
                        const packed_matrix *by_rows, int rows, int columns);
/* Makes the activities the basis. */
void inverse_reset(inverse *b);
/* Rebuilds `pattern`, after the caller has filled in the matrix. */
void inverse_find_pattern(inverse *b);

/* Each of these fills in the member of its name. The tableau is that of the row found last. */
void inverse_find_column(inverse *b, int variable);
void inverse_find_row(inverse *b, int position);
void inverse_find_tableau(inverse *b);

/* Pivots the variable into the basis. Its column and the position's row must have been found. */
void inverse_pivot(inverse *b, int position, int variable);

/* sum += factor (column i of the inverse) */
void inverse_add_column(const inverse *b, int i, double factor, double *sum);

#endif
