/* The linear system of one Newton step, for the changes du in prices and dl in cut weights:
 *
 *     du = G (r + A dl),      dl = P (q - A^T du).
 *
 * A holds the model's cuts, and the diagonal G says how far each price gives way to quantity. P is
 * what remains of W = diag(weight / slack) once each group's epigraph variable is eliminated:
 * W - w w^T / sum(w) within a group. With P = L L^T and B = G^(1/2) A L, one solves with
 *
 *     I + B B^T   in price space,   or   I + B^T B   in cut space,
 *
 * whichever is smaller. L is Welford's update of a weighted mean: column j compares cut j with the
 * mean of the cuts before it. That subtracts no large terms, however far the w are apart. */
#ifndef WALRAS_NEWTON_H
#define WALRAS_NEWTON_H

#include "master/model.h"

typedef enum { SPACE_SMALLER, SPACE_OF_PRICES, SPACE_OF_CUTS } newton_space;

typedef struct newton_system {
    const model *model;
    bool in_cut_space;
    int order;
    double *matrix;
    double *root_give;    /* G^(1/2) */
    double *scale, *pull; /* by column: L's diagonal, and the cut's share of the running mean */
    double *by_price, *by_cut, *by_column, *mean, *panel;
    int *cursor;
} newton_system;

/* The system serves this model until either changes size. */
failure *newton_create(newton_system *n, arena *owner, const model *m, newton_space space);

failure *newton_factor(newton_system *n, const double *give, const double *w);

void newton_solve(newton_system *n, const double *r, const double *q, double *du, double *dl);

#endif
