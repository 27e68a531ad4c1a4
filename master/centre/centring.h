/* The inside of centre_find, for the files that take its steps.
 *
 * Notation. A "pair" is a slack s with its multiplier: first the cuts, whose multipliers are their
 * weights, then the bounds on prices. y = base + A weights is the quantity that the blocks take.
 * At the centre
 *
 *     s * multiplier = mu,      y - h'(u) + bound multipliers = mu rho (u - proximal_centre).
 */
#ifndef WALRAS_CENTRING_H
#define WALRAS_CENTRING_H

#include "master/centre/equalities.h"
#include "master/centre/goal.h"
#include "master/centre/supply.h"

/* A step stops this share of the way to the nearest boundary. */
#define TO_BOUNDARY 0.99

typedef struct bound {
    int price;
    double sign, limit; /* s = sign (u - limit) */
} bound;

typedef struct direction {
    double *price, *slack, *multiplier;
    double *equality;                   /* those multipliers, whole and not as changes */
    double slack_step, multiplier_step; /* the longest that keep each positive */
} direction;

typedef struct centring {
    model *model;
    const centre_goal *goal;
    int price_count, cut_count, pair_count;
    double slacks;       /* the pairs on all ranks, with the bounds counted once; at least 1 */
    double bound_weight; /* a bound counts as this many slacks; its multiplier is stored divided by
                            that */
    bool of_quantity, curved, loose;
    int steps;
    double decrement; /* of the last loose step, as a share of the height; 0 before the first */
    bound *bounds;
    double mu, epigraph_weight, gross; /* gross: the size of the terms in the model's value */

    supply *supply, *trial;
    double *price, *taken, *rho, *proximal_centre, *give, *residual, *motion; /* by price */
    double *value, *w, *q;                                                    /* by cut */
    double *slack, *multiplier, *target;                                      /* by pair */
    direction step, other;
    double *argument; /* the caller's */
    double *tangent;  /* by price: how the smooth term's other side follows `motion` */
    bundle *ball;     /* its tangent at the present prices; or NULL */
    equalities equalities;
    newton_system newton;
    arena memory;
} centring;

static inline supply supply_of(const centring *c, int i, double argument)
{
    return supply_at(&c->goal->smooth, c->model->price_id[i], argument);
}

/* How far the model rises above the level, at the centre for this mu. */
static inline double height_at(const centring *c, double mu)
{
    return mu * (c->epigraph_weight + c->slacks);
}

void price_cuts(centring *c); /* sets `price` and `value` from `supply` */
/* Centres one group alone: finds the z below its cuts at which the weights mu / s sum to 1. */
void group_slacks(const double *value, int count, double mu, double *slack);
void group_normalise(double *weight, int count);

#endif
