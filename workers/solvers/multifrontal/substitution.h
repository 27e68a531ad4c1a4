/* The two triangular solves with the factor of front.h:  L S w = r,  and then  L' x = w. */
#ifndef WALRAS_MULTIFRONTAL_SUBSTITUTION_H
#define WALRAS_MULTIFRONTAL_SUBSTITUTION_H

#include "workers/solvers/multifrontal/front.h"

/* One front's steps, on a vector of its height that is zero in the padding. */
void front_forward(front f, const double *panel, const double *diagonal, double *vector);
void front_backward(front f, const double *panel, const double *diagonal, double *vector);

/* Fronts whose panels, pivots and rests each follow one another. */
typedef struct front_run {
    const front *fronts;
    int count, pivots;
    const double *panels, *diagonal;
    const int *rests; /* as places in x */
    size_t rests_size, panels_size;
    double *vector; /* scratch: a front's height, and QUAD more */
} front_run;

/* x starts with the pivots. */
void fronts_forward(front_run run, double *x);
void fronts_backward(front_run run, double *x);

#endif
