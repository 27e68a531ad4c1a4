/* Checks what a solver says of a linear program: that a point is feasible, that prices prove it
 * optimal, that multipliers prove there is no point, or that a ray lowers the cost without end.
 *
 * Each allowance is a share of the terms that were summed. So what passes is exact for a program
 * whose numbers are each within that share of the given ones, and the units of the rows and columns
 * play no part. */
#ifndef WALRAS_LINEAR_CERTIFICATE_H
#define WALRAS_LINEAR_CERTIFICATE_H

#include "common/base/term_sum.h"
#include "common/data/linear_program.h"
#include "common/data/packed_matrix.h"

static const double PROOF_TOLERANCE = 1e-9;

/* The certificate keeps the vectors as they were checked. A zeroed certificate is ready. */
typedef struct linear_certificate {
    /* These two are optional. A subproblem's right-hand sides and costs are themselves sums, whose
     * terms it does not see. So this much is added to the size of the terms of each row, and of
     * each reduced cost. */
    double inherited_side, inherited_cost;
    const double *cost_terms; /* optional, by column: a further size for its cost's terms */

    const packed_matrix *by_columns;
    double largest_priced; /* the most that the prices add to a column's size */
    double_list x, price, reduced_cost, ray;
    LIST(term_sum) rows; /* at the last point or ray */
    LIST(double) column_size;
    term_sum cost;     /* of the point */
    double dual_value; /* what the prices prove, as far as it could be computed ... */
    double rounding;   /* ... which is to within this */
} linear_certificate;

static inline double certificate_inherited(const linear_certificate *c, int column)
{
    return c->inherited_cost + (c->cost_terms ? c->cost_terms[column] : 0);
}

/* Allocates the vectors, so that the checks need not. The matrix must be the program's, and must
 * stay in place. */
failure *certificate_reserve(linear_certificate *c, const packed_matrix *by_columns,
                             const linear_program *p);
void certificate_free(linear_certificate *c);

/* Each check works on a copy of its vector. There, it first clears the entries below `noise` times
 * the largest, and then moves the others within their bounds, or to the sign that they may have. */

/* Returns the row that is violated most beyond `tolerance` times its terms, or -1 if the point is
 * feasible. */
int certificate_violated_row(linear_certificate *c, const linear_program *p, const double *x,
                             double noise, double tolerance);

static inline bool certify_point(linear_certificate *c, const linear_program *p, const double *x,
                                 double noise)
{
    return certificate_violated_row(c, p, x, noise, PROOF_TOLERANCE) < 0;
}

/* Tells whether the prices prove a bound, which is then `dual_value`. A point must have been
 * checked first. */
bool certify_prices(linear_certificate *c, const linear_program *p, const double *price,
                    double noise);
/* Tells whether that bound equals the point's cost, with so little rounding that no better point
 * can hide in it. */
bool certificate_is_tight(const linear_certificate *c, const linear_program *p);

/* Tells whether `sign` times the multipliers prove, by Farkas's lemma, that no point is feasible.
 * They are left in `price`. */
bool certify_conflict(linear_certificate *c, const linear_program *p, const double *multipliers,
                      double sign, double noise);

/* Tells whether every feasible point stays feasible along the ray, while its cost falls. */
bool certify_ray(linear_certificate *c, const linear_program *p, const double *ray, double noise);

/* In a double-precision solver's vector, entries below this share of the largest are rounding. */
static const double SOLVER_NOISE = 1e-12;

/* These three check a whole answer of such a solver. The multipliers may have either sign. */
bool certify_optimal(linear_certificate *c, const linear_program *p, const double *x,
                     const double *price);
bool certify_infeasible(linear_certificate *c, const linear_program *p, const double *multipliers);
bool certify_unbounded(linear_certificate *c, const linear_program *p, const double *x,
                       const double *ray);

#endif
