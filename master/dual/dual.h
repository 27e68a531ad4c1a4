/* What a method has learnt of the dual function: the point that it asks about, the best point so
 * far, the cuts, and the solution that they give. A method that works with cuts owns one of these.
 *
 * The method moves `point`, and may move the trust region. A method with a model
 * sets `predicted_gain`. The modules of this folder write the rest. */
#ifndef WALRAS_DUAL_DUAL_H
#define WALRAS_DUAL_DUAL_H

#include "master/cuts/recovery.h"
#include "master/driver/method.h"
#include "master/dual/point.h"

typedef struct dual {
    master_run *run;
    const decomposition *problem;
    smooth_term smooth; /* the problem's, unless the method puts another in its place */
    int price_count, group_count;
    bool holds_cuts;  /* false on a rank that only answers requests; it has none of the arrays */
    bool keeps_model; /* false if the cuts of each pass replace those of the last */
    distributed_cuts cuts;
    recovery recovery;

    double *point;          /* see point.h */
    double smooth_at_point; /* h there, when the query was written */

    /* The trust region, and how far the method's model rises in it above `centre_value`. That is
     * NaN without a model. */
    double *proximal_centre, trust_radius, predicted_gain;
    /* The objective and h where the proximal centre last jumped to. The value may be inexact. */
    double centre_value, smooth_at_centre;
    double gain; /* of the last pass over `centre_value` as it was; negative if it fell short */

    double *best_values;   /* by group, at the prices of the lower bound */
    double repairs;        /* cuts shifted for convexity; after one, the cuts prove nothing */
    double inexact_passes; /* since the last exact one, that were asked to be exact */

    /* With the smooth term as a cost, what the last pass showed of the recovered solution. */
    struct {
        double excess;       /* its cost at the prices, less the least possible there */
        double relative_gap; /* the excess over that least cost */
        double effort;       /* the work of one sweep over all that the groups can change */
    } appraisal;

    /* See model_lp.h. */
    double failed_centrings, next_centring;

    double *scratch, *by_group; /* by price and by group, for use within one call */
    arena memory;
} dual;

failure *dual_create(dual *d, master_run *run, bool keeps_model);
void dual_free(dual *d);
void dual_start(dual *d);
failure *dual_save_or_load(dual *d, stored_state *stored);

static inline bool dual_of_quantity(const dual *d)
{
    return d->smooth.form == SMOOTH_OF_QUANTITY;
}

/* Whether the prices are kept near the proximal centre. Quantities need no such limit, and an
 * active set has limits of its own. */
static inline bool dual_has_trust_region(const dual *d)
{
    return !dual_of_quantity(d) && !d->problem->active_set;
}

/* The gap that was asked for, as a difference of values. */
double dual_tolerance(const dual *d);
/* The least distance to the optimum that an estimate allows for. */
double dual_least_distance(const dual *d);
/* The share of the predicted gain that the last pass achieved. */
double dual_gain_ratio(const dual *d);
/* How far a first step may be expected to go. */
double dual_first_step_length(const dual *d);

/* Writes the prices at the point into the query, and returns h there. */
double dual_write_prices(dual *d);
/* Likewise for a pass, with the accuracy that the predicted gain calls for, or none if `exact`. */
failure *dual_write_query(dual *d, bool exact);

/* Leaves in `scratch` the slope of the recovered solution's cut, less that of h at the point. At a
 * bound only what points inwards counts. Returns its length. */
double dual_projected_slope(dual *d);
/* Collective over the holders: the value of the cuts' model at these prices, without h. */
double dual_model_value(dual *d, const double *price);

/* For a method's `accepts`, if it moves prices and cannot work with quantities. */
failure *dual_needs_prices(const decomposition *problem);

#endif
