/* The classic primal-dual step: all pairs move together, as far as the first that would turn
 * negative. */
#include "master/centre/direction.h"
#include "master/centre/steps.h"

#include <math.h>

enum { MOST_CORRECTORS = 3, MOST_HALVINGS = 40 };

/* Products s * multiplier within this factor of mu count as centred. */
static const double CENTRED = 3;

/* Gondzio's corrector: look further than the step can go, and shift the targets of the products
 * that would be outliers there. False if there are none, or if the step gets no longer. */
static bool correct_centrality(centring *c, double mu)
{
    const direction *d = &c->step;
    double far_slack = fmin(1, 1.5 * d->slack_step + 0.2);
    double far_multiplier = fmin(1, 1.5 * d->multiplier_step + 0.2);
    double low = mu / (CENTRED / 2), high = mu * (CENTRED / 2);
    bool outliers = false;
    for (int p = 0; p < c->pair_count; p++) {
        double product = (c->slack[p] + far_slack * d->slack[p]) *
                         (c->multiplier[p] + far_multiplier * d->multiplier[p]);
        double wanted = product < low ? low : product > high ? high : product;
        outliers |= product < mu / CENTRED || product > mu * CENTRED;
        c->target[p] += wanted - product > -high ? wanted - product : -high;
    }
    if (!comm_any(c->model->comm, outliers))
        return false;
    find_direction(c, mu, &c->other);
    if (c->other.slack_step + c->other.multiplier_step < d->slack_step + d->multiplier_step)
        return false;
    direction longer = c->other;
    c->other = c->step;
    c->step = longer;
    return true;
}

/* How the smooth term's argument moves along the step. */
static void find_motion(centring *c, double mu)
{
    if (!c->of_quantity) {
        COPY(c->motion, c->step.price, c->price_count);
        return;
    }
    COPY(c->motion, c->taken, c->price_count);
    model_add_quantities(c->model, c->step.multiplier, c->motion);
    for (int i = 0; i < c->price_count; i++)
        c->motion[i] -=
            c->supply[i].quantity +
            c->rho[i] * (mu * (c->price[i] - c->proximal_centre[i]) + c->mu * c->step.price[i]);
}

static void find_tangent(centring *c)
{
    const double *hessian = c->goal->smooth.hessian;
    const int *id = c->model->price_id;
    for (int i = 0; i < c->price_count; i++) {
        c->tangent[i] = c->supply[i].curvature * c->motion[i];
        for (int k = 0; hessian && k < c->price_count; k++)
            c->tangent[i] += hessian[(size_t)id[i] * (size_t)c->goal->price_count + (size_t)id[k]] *
                             c->motion[k];
    }
}

/* Evaluates the smooth term along the step. Returns how far it bends away from its tangent, and
 * sets `straight` to the change along the tangent, both as values. */
static double try_motion(centring *c, double length, double *straight)
{
    double bend = 0;
    *straight = 0;
    for (int i = 0; i < c->price_count; i++)
        c->argument[c->model->price_id[i]] =
            (c->of_quantity ? c->supply[i].quantity : c->supply[i].price) + length * c->motion[i];
    supply_refresh(&c->goal->smooth, c->argument);
    for (int i = 0; i < c->price_count; i++) {
        const supply *from = &c->supply[i];
        double move = length * c->motion[i];
        supply to = supply_of(c, i, c->argument[c->model->price_id[i]]);
        double rise = c->of_quantity ? to.price - from->price : to.quantity - from->quantity;
        bend += fabs(move * (rise - length * c->tangent[i]));
        *straight += length * c->tangent[i] * move;
        c->trial[i] = to;
    }
    return bend;
}

/* Returns whether the step was full, and true to the smooth term. */
static bool take_step(centring *c, double mu)
{
    direction *d = &c->step;
    double scale = height_at(c, mu), straight = 0;
    find_motion(c, mu);
    find_tangent(c);
    double bend = try_motion(c, d->slack_step, &straight);
    for (int k = 0; k < MOST_HALVINGS && !(bend <= 2 * (straight + scale)); k++) {
        d->multiplier_step = d->slack_step /= 2;
        bend = try_motion(c, d->slack_step, &straight);
    }
    COPY(c->supply, c->trial, c->price_count);
    for (int p = 0; p < c->pair_count; p++) {
        c->slack[p] += d->slack_step * d->slack[p];
        c->multiplier[p] += d->multiplier_step * d->multiplier[p];
    }
    price_cuts(c);
    return d->slack_step == 1 && d->multiplier_step == 1 && bend <= 0.01 * scale;
}

static bool centred(const centring *c)
{
    bool outliers = false;
    for (int p = 0; p < c->pair_count; p++) {
        double product = c->slack[p] * c->multiplier[p];
        outliers |= !(product >= c->mu / CENTRED && product <= c->mu * CENTRED);
    }
    return !comm_any(c->model->comm, outliers);
}

static double share_of_radius(const centring *c)
{
    double squares = 0;
    for (int i = 0; i < c->price_count; i++)
        squares += c->rho[i] * c->step.price[i] * c->step.price[i];
    return sqrt(squares / (c->epigraph_weight + c->slacks));
}

failure *strict_step(centring *c, bool *arrived)
{
    TRY(linearise(c));
    double factor = 1;
    if (c->epigraph_weight > 0)
        factor = follow_epigraph_cut(c);
    else
        aim_at(c, c->mu, &c->step);
    double mu = factor * c->mu;
    for (int k = 0; k < MOST_CORRECTORS && correct_centrality(c, mu); k++)
        continue;
    bool full = take_step(c, mu);
    c->mu = mu;
    /* The step used the curvature of the proximal term at the old mu, so it counts as the last only
     * if mu has changed little. */
    bool settled = factor > 0.5 && factor < 2 && fabs(factor - 1) * share_of_radius(c) < 0.05;
    bool inside =
        !c->ball || fabs(c->value[c->ball->first_cut] / c->slack[c->ball->first_cut] - 1) < 0.5;
    *arrived = inside && full && settled && centred(c);
    return NULL;
}
