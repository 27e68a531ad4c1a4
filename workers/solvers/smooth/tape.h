/* Differentiates one term at a time: a sweep forward for the value, one back for the gradient, and
 * a pair of sweeps for each column of the Hessian. Derivatives are by the term's inputs, and leave
 * out its weight. */
#ifndef WALRAS_TAPE_H
#define WALRAS_TAPE_H

#include "common/data/terms.h"

/* A step's derivatives by its operands a and b. The second by a is `aa` less `root` squared: for
 * the logarithm of an exponential, that square itself would underflow. */
typedef struct partials {
    double a, b, aa, ab, bb, root;
} partials;

typedef struct tape {
    const term_list *terms;
    double *value;   /* by operand; the caller puts the inputs first */
    double *adjoint; /* likewise; the gradient comes first */
    double *hessian; /* inputs by inputs, once tape_allow_hessians has made room */
    double *tangent, *second;
    partials *partial;
    int most_inputs;
} tape;

failure *tape_create(tape *t, arena *owner, const term_list *all);
failure *tape_allow_hessians(tape *t, arena *owner);

double tape_step(const term_step *s, double a, double b, partials *d);

/* Sets the inputs from the variables. */
void tape_load(tape *t, const curved_term *one, const double *x);

/* Each of these three needs the one before it. Outside the term's domain, a result is not
 * finite. */
double tape_value(tape *t, const curved_term *one);
void tape_gradient(tape *t, const curved_term *one);
void tape_hessian(tape *t, const curved_term *one);

#endif
