/* What the files of this folder share. */
#ifndef WALRAS_COIN_H
#define WALRAS_COIN_H

#include "workers/linear/linear.h"

#include <float.h>

static inline double coin_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

/* Hands the loaded program to Cbc. A solution goes into s->best. */
failure *cbc_solve(linear_solver *s, const linear_program *p, integer_limits limits,
                   linear_answer *out);

/* Copies x to s->best, with integer columns rounded, and makes it the answer's solution. */
failure *linear_keep(linear_solver *s, const linear_program *p, const double *x,
                     linear_answer *out);

#endif
