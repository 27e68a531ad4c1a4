/* The linear system of one Newton step, for the changes du in prices and dl in cut weights:
 *
 *     du = G (r + A dl),      dl = P (q - A^T du).
 *
 * A holds the model's cuts, and the diagonal G says how far each price gives way to quantity. P is
 * what remains of W = diag(weight / slack) once each group's epigraph variable is eliminated:
 * W - w w^T / sum(w) within a group. With P = L L^T and B = G^(1/2) A L, one solves with
 *
 *     I + B B^T   in price space,   or   I + B^T B   in cut space.
 *
 * L is Welford's update of a weighted mean: column j compares cut j with the mean of the cuts
 * before it. That subtracts no large terms, however far the w are apart.
 *
 * Where the model is spread over a communicator, all but newton_create are collective. */
#ifndef WALRAS_NEWTON_H
#define WALRAS_NEWTON_H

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

/* The system serves this model until that changes. */
failure *newton_create(newton_system *n, arena *owner, model *m, newton_form form);
void newton_close(newton_system *n);

/* If rounding has made the matrix indefinite, its diagonal is raised until it factors. */
failure *newton_factor(newton_system *n, const double *give, const double *w);

void newton_solve(newton_system *n, const double *r, const double *q, double *du, double *dl);

/* Column j of the bundle's part of B, on the bundle's rows. Call it for j = 0, 1, ... in turn. */
void newton_next_column(newton_system *n, const bundle *b, int j, double *column);

/* Each fills the matrix, with its diagonal raised by the share `lift`. */
failure *dense_create(newton_system *n, arena *owner);
void dense_assemble(newton_system *n, double lift);
failure *sparse_create(newton_system *n, arena *owner);
void sparse_assemble(newton_system *n, double lift);
double banded_work(const band *b, const model *m); /* to fill and factor, as band_work counts */
failure *banded_create(newton_system *n, arena *owner);
bool banded_factor(newton_system *n, double lift); /* fills it first */
void banded_solve(newton_system *n, double *x);

#endif
