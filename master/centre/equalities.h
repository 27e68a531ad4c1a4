/* Linear equalities  constant + row . u = 0  on the prices, in a Newton step. Each has a multiplier
 * of either sign, which a small system of its own gives (the Schur complement). */
#ifndef WALRAS_EQUALITIES_H
#define WALRAS_EQUALITIES_H

#include "master/centre/newton.h"

typedef struct equalities {
    int count, price_count, cut_count;
    double *rows, *constant;           /* on the model's prices */
    double *price_change, *cut_change; /* the step that a unit of each multiplier makes */
    double *known;                     /* the multipliers of the step before */
    double *miss, *nothing;
    comm alone;
    symmetric complement;
} equalities;

/* `given` may be NULL. `price` has the values of the prices held fixed. */
failure *equalities_create(equalities *e, arena *owner, const model *m, const cut_list *given,
                           const double *price);

/* After each newton_factor, with the last step's multipliers. */
failure *equalities_factor(equalities *e, newton_system *n, const double *multipliers);

/* Adds their force to a Newton residual. The step is the same, with far less to cancel. */
void equalities_push(const equalities *e, double *residual);

/* Corrects a step from `price` so that it ends on the equalities, and gives their multipliers. */
void equalities_enforce(equalities *e, const double *price, double *du, double *dl,
                        double *multipliers);

#endif
