/* What a centring is to find, and what it found, in the notation of centre.h. */
#ifndef WALRAS_CENTRE_GOAL_H
#define WALRAS_CENTRE_GOAL_H

#include "common/contract/decomposition.h"
#include "master/centre/newton_system.h"

/* Arrays here and below are indexed as the problem's prices. */
typedef struct centre_goal {
    smooth_term smooth;
    int price_count;
    const cut_list *equalities;  /* or NULL */
    const double *ball_centre;   /* NULL for the origin */
    double ball_radius;          /* 0 for no ball */
    const double *lower, *upper; /* NULL for none */
    /* rho_i = (w0 + slacks) / radius_i^2, which keeps u within about that radius of c. They are
     * NULL for no proximal term. */
    const double *proximal_centre, *trust_radius;
    double least_rho, most_rho; /* limits on rho_i; a `most_rho` of 0 is none */
    /* Of a proximal term in the objective itself, which mu does not scale. */
    double proximal_weight;
    double epigraph_base;   /* added to w0 */
    double level;           /* the best value so far, plus h at the prices held fixed */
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

#endif
