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

#include "master/centre/newton_system.h"

/* The system serves this model until that changes. */
failure *newton_create(newton_system *n, arena *owner, model *m, newton_form form);
void newton_close(newton_system *n);

/* If rounding has made the matrix indefinite, its diagonal is raised until it factors. */
failure *newton_factor(newton_system *n, const double *give, const double *w);

void newton_solve(newton_system *n, const double *r, const double *q, double *du, double *dl);

#endif
