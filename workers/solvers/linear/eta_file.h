/* A sparse basis of  a - A x = 0  in quadruple precision, held as the product form of its inverse.
 * The variables are the columns x, and then the rows' activities a. */
#ifndef WALRAS_ETA_FILE_H
#define WALRAS_ETA_FILE_H

#include "common/contract/lp_backend.h"

/* Where the compiler has no such type, as on Arm, long double has as many digits. */
#ifdef __SIZEOF_FLOAT128__
typedef __float128 binary128;
#else
typedef long double binary128;
#endif

/* The program's numbers are decimals that were rounded to binary. Where they cancel to within this
 * share, they were meant to cancel. */
static const double MEANT_TO_CANCEL = 1e-13;

static inline binary128 difference_or_zero(binary128 a, binary128 b, double cancelling)
{
    binary128 difference = a - b;
    return fabs((double)difference) <= cancelling * fabs((double)b) ? 0 : difference;
}

typedef struct eta_entry {
    binary128 value;
    int row;
} eta_entry;

typedef struct eta_file {
    int rows, columns;
    const packed_matrix *by_columns, *by_rows;
    int *basic;              /* by row: the variable that was pivoted on it */
    binary128 *column;       /* by row: the last variable that was put in terms of the basis */
    LIST(eta_entry) entries; /* of each eta in turn, with its pivot first */
    LIST(size_t) first;      /* by eta, and one more */
    int updates;             /* since the last factorisation */
    double work, most_work;  /* operations so far, and in all */
    int *waiting, *singletons;
    bool *pending;
} eta_file;

/* Close it after a failure too. */
failure *eta_open(eta_file *f, arena *owner, const packed_matrix *by_columns,
                  const packed_matrix *by_rows, double most_work);
void eta_close(eta_file *f);

/* Factors the variables whose place is basic. If they are not a basis, it changes places until they
 * are. Once `work` has passed `most_work` it gives up, and the factors are then of no use. */
failure *eta_factor(eta_file *f, unsigned char *place);

/* v += factor (the variable's column) */
void eta_add_column(eta_file *f, int variable, binary128 factor, binary128 *v);
/* Multiply v by the inverse, and by its transpose. */
void eta_solve(eta_file *f, binary128 *v);
void eta_solve_transposed(eta_file *f, binary128 *v, double cancelling);

void eta_find_column(eta_file *f, int variable);
/* Pivots the variable into the basis. eta_find_column must have been called for it. */
failure *eta_pivot(eta_file *f, int row, int variable);

#endif
