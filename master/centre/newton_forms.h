/* The forms of the Newton system: newton_dense.c, newton_sparse.c and newton_band.c. */
#ifndef WALRAS_CENTRE_NEWTON_FORMS_H
#define WALRAS_CENTRE_NEWTON_FORMS_H

#include "master/centre/newton_system.h"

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
