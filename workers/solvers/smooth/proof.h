/* Proofs about a convex program as it was given: a bound, infeasibility, and a ray.
 *
 * Each needs some sums to vanish, which rounded numbers do not do. Such a sum counts as zero if it
 * is a tiny share of its own terms. The proof is then exact for a program whose entries differ by
 * that share, in whatever units the rows and variables are. A sum of terms that are all on their
 * way to zero never passes that test, so those are first set to zero.
 *
 * The slope along a bent variable vanishes by curvature, and not by cancelling. It must be small,
 * and the Hessian must bring it to zero within the move that the proof allows for. */
#ifndef WALRAS_PROOF_H
#define WALRAS_PROOF_H

#include "workers/solvers/smooth/entry_lines.h"
#include "workers/solvers/smooth/evidence.h"

typedef struct prover {
    const smooth_program *program;
    entry_lines rows, columns;
    double *unit; /* by index: the size that the linear rows and the bounds suggest */
    bool *bent;   /* by variable; the caller adds to these if the program has no Hessian */
    /* This is set if the last bound excused a reduced cost that was mere rounding, and yet as large
     * as a cost. */
    bool blurred;

    double *curving, *hessian, *kept;
    int *queue;
    bool *queued;
} prover;

/* Afterwards the costs may change, and finite bounds may move. */
failure *prover_create(prover *v, arena *owner, const smooth_program *p);

/* By how much a row may miss its bound `nearest`. `size` is the sum over j of |x_j dg/dx_j|. */
static inline double prover_allowance(const prover *v, int row, double tolerance, double nearest,
                                      double size)
{
    double unit = smaller(1, v->unit[v->program->variables + row]);
    return tolerance * larger(larger(unit, fabs(nearest)), SHARE_OF_TERMS * size);
}

/* How far a variable is taken to move when its reduced cost is excused. */
static inline double prover_reach(const prover *v, int variable, double x)
{
    return (v->bent[variable] ? larger(1, v->unit[variable]) : v->unit[variable]) + fabs(x);
}

/* The functions below need a point that has been evaluated, and multipliers whose signs agree with
 * the rows' curvature. */

/* Proves a lower and an upper bound, and may set some of y to zero for that. `hopeful` gets the gap
 * that there would be if the rows were met and the reduced costs excused. */
smooth_verdict prove_bounds(prover *v, const smooth_point *at, double *y, double gap,
                            double tolerance, double *hopeful);
/* Proves only a lower bound, from a point that need not be feasible. */
double prove_lower_bound(prover *v, const smooth_point *at, double *y, double gap,
                         double tolerance);
bool prove_feasible(const prover *v, const smooth_point *at, double tolerance);

/* Fails as infeasible if y proves that by Farkas's lemma, and names the rows that weigh most. */
failure *prove_infeasible(prover *v, const smooth_point *at, const double *y, double tolerance);

/* Tells whether the bounds and the linear rows let x go on for ever along `ray`, while the
 * objective's tangent falls. Entries of the ray that are in the way are set to zero first. */
bool prove_ray(prover *v, const smooth_point *at, double *ray);
/* Returns the failure that reports an unbounded program, given a ray and a feasible point. */
failure *prover_unbounded(const prover *v, const double *ray);

/* The rest of this file serves bound.c, farkas.c and ray.c. */

/* The share of its terms that a sum may keep in a ray, or in a proof of infeasibility. */
static const double CANCELLED = 1e-11;

/* Sets multipliers to zero until no sum down a column points to a missing bound by more than the
 * `share` of its terms. Columns that are in a curved function, or that have a `cost`, are left
 * alone. `cost` may be NULL. */
void prover_prune_multipliers(prover *v, const double *jacobian, const double *cost, double share,
                              double *y);
/* Sets entries of the ray to zero until no sum along a linear row points to a bound. */
void prover_prune_ray(prover *v, double share, double *ray);
/* Fills in `curving`, the diagonal of the Hessian of  weight f + y . g. */
void prover_find_curving(prover *v, const double *x, double weight, const double *y);

#endif
