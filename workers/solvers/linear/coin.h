/* What the files of this folder share. */
#ifndef WALRAS_COIN_H
#define WALRAS_COIN_H

#include "workers/solvers/linear/linear.h"

#include <float.h>

/* How far an integer column may be from a whole number. */
static const double WHOLE_ENOUGH = 1e-7;

static inline double coin_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

/* Sets the places of all columns and rows from a basis, or for a cold start if it does not fit. */
void basis_fill(unsigned char *place, const linear_basis *basis, const linear_program *p);

failure *packed_fill(packed_matrix *m, const linear_program *p, bool by_rows);
void packed_free(packed_matrix *m);

/* A quick solver's entries below this share of their vector's largest are taken for rounding. */
static const double SOLVER_NOISE = 1e-12;

bool linear_proves_optimum(linear_solver *s, const linear_program *p, const double *x,
                           const double *price);
bool linear_proves_ray(linear_solver *s, const linear_program *p, const double *x,
                       const double *ray);
/* With either sign. */
bool linear_proves_conflict(linear_solver *s, const linear_program *p, const double *multipliers);

/* The solver's certificate holds the proof of the status, unless that is LINEAR_LIMIT. `last` gets
 * Clp's last basis. */
failure *clp_solve(linear_solver *s, const linear_program *p, const linear_basis *basis,
                   linear_status *status, linear_basis *last, int *pivots);
/* After that: whether Clp ended at prices that prove a bound. The certificate then holds it. */
bool clp_proves_bound(linear_solver *s, const linear_program *p);
void clp_close(linear_solver *s);

/* Hands the loaded program to Cbc. A solution goes into s->best. */
failure *cbc_solve(linear_solver *s, const linear_program *p, integer_limits limits,
                   linear_answer *out);

/* Copies x to s->best, with integer columns rounded, and makes it the answer's solution. */
failure *linear_keep(linear_solver *s, const linear_program *p, const double *x,
                     linear_answer *out);

#endif
