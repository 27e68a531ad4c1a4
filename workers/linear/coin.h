/* What the files of this folder share. */
#ifndef WALRAS_COIN_H
#define WALRAS_COIN_H

#include "workers/linear/linear.h"

#include <float.h>

/* How far an integer column may be from a whole number. */
static const double WHOLE_ENOUGH = 1e-7;

static inline double coin_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

/* Sets the places of all columns and rows from a basis, or for a cold start if it does not fit. */
void basis_fill(unsigned char *place, const linear_basis *basis, const linear_program *p);

failure *clp_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                   linear_answer *out, int *pivots);
void clp_close(linear_solver *s);

/* Hands the loaded program to Cbc. A solution goes into s->best. */
failure *cbc_solve(linear_solver *s, const linear_program *p, integer_limits limits,
                   linear_answer *out);

/* Copies x to s->best, with integer columns rounded, and makes it the answer's solution. */
failure *linear_keep(linear_solver *s, const linear_program *p, const double *x,
                     linear_answer *out);

#endif
