/* What a point x and multipliers y say about a convex program.
 *
 * The Lagrangian lies above its tangent at x. With r its gradient there, no feasible point is below
 *
 *     f(x) - sum_i y_i (side_i - g_i(x)) - sum_j |r_j| room_j,
 *
 * where side_i is the bound that y_i presses on, and room_j is the distance from x_j to the bound
 * that r_j pushes it to. Where that bound is missing or very far, r_j would have to vanish.
 *
 * The functions here judge one row or variable by itself, with allowances that depend on its unit.
 * They tell a method when to ask for a proof; proof.h gives one. */
#ifndef WALRAS_EVIDENCE_H
#define WALRAS_EVIDENCE_H

#include "common/data/smooth_program.h"

#include <math.h>

/* Sums over the rows and the variables, so that parts can be added up. */
typedef struct evidence {
    double shortfall;      /* from f(x) down to the lower bound; may be infinite */
    double violated;       /* how many rows are beyond the tolerance */
    double violation_cost; /* what the violations are worth at y */
} evidence;

typedef struct smooth_verdict {
    double objective;
    double lower_bound, upper_bound, gap; /* infinite where there is none */
    bool settled; /* the gap is reached, and violations have no part in it */
} smooth_verdict;

/* The share of the gap that the violations may be worth. */
static const double VIOLATION_COST_SHARE = 0.1;
/* A row that sums large terms is allowed the tolerance on this share of their sizes. */
static const double SHARE_OF_TERMS = 1e-4;
/* A bound counts as very far once it is this many times 1 + |x_j| away. */
static const double VERY_FAR = 1e3;

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double clamped(double value, double lower, double upper)
{
    return smaller(larger(value, lower), upper);
}

/* `size` is the sum over j of |x_j dg/dx_j|. */
static inline void evidence_add_row(evidence *c, double tolerance, double lower, double upper,
                                    double value, double size, double y)
{
    double nearest = clamped(value, lower, upper), violation = fabs(value - nearest);
    c->violated +=
        !(violation <= tolerance * larger(larger(1, fabs(nearest)), SHARE_OF_TERMS * size));
    c->violation_cost += violation * fabs(y);
    c->shortfall += y == 0 ? 0 : y * ((y > 0 ? upper : lower) - value);
}

static inline void evidence_add_variable(evidence *c, double tolerance, double lower, double upper,
                                         double x, double gradient, double reduced)
{
    double room = reduced > 0 ? x - lower : upper - x, near = 1 + fabs(x);
    if (room > VERY_FAR * near && fabs(reduced) <= tolerance * larger(1, fabs(gradient)))
        room = near;
    c->shortfall += fabs(reduced) * room;
}

evidence evidence_gather(const smooth_program *p, const smooth_point *at, const double *y,
                         const double *reduced, double tolerance);
smooth_verdict evidence_verdict(evidence c, double objective, double gap);

#endif
