/* The data of the Newton system, in the notation of newton.h, for all of its forms. */
#ifndef WALRAS_CENTRE_NEWTON_SYSTEM_H
#define WALRAS_CENTRE_NEWTON_SYSTEM_H

#include "common/comm/symmetric.h"
#include "master/centre/band.h"

typedef enum newton_form {
    NEWTON_CHEAPEST, /* of the next three; all four need the whole model on one rank */
    NEWTON_DENSE_PRICES,
    NEWTON_DENSE_CUTS,
    NEWTON_BANDED,     /* price space, in the order of band.h */
    NEWTON_SPARSE,     /* price space: each rank adds its own cuts, and LAPACK factors the sum */
    NEWTON_DISTRIBUTED /* likewise, and ScaLAPACK factors it */
} newton_form;

typedef struct newton_system {
    model *model;
    newton_form form;
    symmetric matrix;
    /* Optional, with NEWTON_DENSE_PRICES: a matrix on all the problem's prices, added to G^-1. */
    const double *hessian;
    int hessian_order;
    /* Optional: a sparse matrix leaves out the cuts whose weight is below this, and is then
     * inexact. */
    const double *weight, *w;
    double least_weight;
    double *root_give;    /* G^(1/2) */
    double *balance;      /* by price: the matrix is scaled by these on both sides */
    double *scale, *pull; /* by column: L's diagonal, and the cut's share of the running mean */
    double *by_price, *by_cut, *by_column, *panel;

    int *cursor; /* dense: by bundle */
    band band;
    double *diagonals, *coupling;
    struct ranked *rows_by_place; /* banded: each bundle's rows, sorted */
    /* Sparse: B in a piece for each bundle, and which pieces cross each panel. */
    double *factors, *squares;
    int *factor_rows;
    struct kept_column *kept;
    struct piece *pieces;
    struct crossing *crossings;
    size_t *first_crossing;
} newton_system;

/* Column j of the bundle's part of B, on the bundle's rows. Call it for j = 0, 1, ... in turn. */
void newton_next_column(newton_system *n, const bundle *b, int j, double *column);

#endif
