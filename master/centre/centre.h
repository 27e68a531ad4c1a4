/* The proximal analytic centre of a model: the prices u and epigraph variables z that maximise
 *
 *     w0 log(sum z - h(u) - level) + sum log(slack) - sum rho_i (u_i - c_i)^2 / 2,
 *
 * with one slack per cut and per bound, and c the proximal centre. The first term is the epigraph
 * cut. Scaled by the barrier weight mu = (its slack) / w0, this is a point on the central path of
 * the model, and it is found as one: by primal-dual Newton steps that solve for mu along with the
 * rest. */
#ifndef WALRAS_CENTRE_H
#define WALRAS_CENTRE_H

#include "common/contract/decomposition.h"
#include "master/centre/newton.h"

/* Arrays here and below are indexed as the problem's prices. */
typedef struct centre_goal {
    smooth_term smooth;
    int price_count;
    const cut_list *equalities;                   /* or NULL */
    const double *ball_centre;                    /* NULL for the origin */
    double ball_radius;                           /* 0 for no ball */
    const double *lower, *upper;                  /* NULL for none */
    const double *proximal_centre, *trust_radius; /* rho_i = (w0 + slacks) / radius_i^2, which keeps
                                     u within about that radius of c; NULL for no proximal term */
    double least_rho, most_rho;                   /* limits on it; a `most_rho` of 0 is none */
    double
        proximal_weight;  /* of a proximal term in the objective itself, which mu does not scale */
    double epigraph_base; /* added to w0 */
    double level;         /* the best value so far, plus h at the prices held fixed */
    double epigraph_weight; /* w0 per slack; 0 for no epigraph cut, which keeps mu as it starts */
    double depth;           /* sets the first mu: the expected height above `level` */
    double least_height;    /* the centre is sought no nearer to the model's optimum than this */
    newton_form form;
    bool loose, rough;      /* see step_loose.c */
    double solution_height; /* loose steps balance the quantities only below this height */
} centre_goal;

typedef struct centre_result {
    double height;  /* of the model's optimum near c above `level`, at most */
    double barrier; /* mu, times the weight of a bound */
    int newton_steps;
    bool converged;
    /* The ball's tangent and the equalities under their multipliers, added up as one cut. The
     * caller may point the slope at zeros. */
    double side_constant, *side_slope;
    double side_gross_constant, side_gross_slope; /* the sizes of their terms, added up */
} centre_result;

/* Collective over the model's communicator. Moves `argument` (see supply.h) from the last query
 * point to the centre, and leaves each cut's weight in the model. */
failure *centre_find(model *m, const centre_goal *goal, double *argument, centre_result *result);

#endif
