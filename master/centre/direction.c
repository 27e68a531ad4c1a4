#include "master/centre/direction.h"

#include "common/base/sum.h"

#include <float.h>
#include <math.h>

/* The most that one step may change mu by; a loose step lowers it by less. */
static const double BARRIER_CHANGE = 10, LOOSE_BARRIER_FALL = 4;

/* The second derivative of the bound and proximal terms, into `barrier`. */
static void barrier_curvature(const centring *c, double *barrier)
{
    for (int i = 0; i < c->price_count; i++)
        barrier[i] = c->mu * c->rho[i] + c->goal->proximal_weight +
                     (c->ball ? 2 * c->multiplier[c->ball->first_cut] : 0);
    for (int p = c->cut_count; p < c->pair_count; p++)
        barrier[c->bounds[p - c->cut_count].price] +=
            c->bound_weight * c->multiplier[p] / c->slack[p];
}

failure *linearise(centring *c)
{
    COPY(c->taken, c->model->base, c->price_count);
    model_add_quantities(c->model, c->multiplier, c->taken);
    barrier_curvature(c, c->give);
    for (int i = 0; i < c->price_count; i++) {
        double curvature = c->supply[i].curvature, barrier = c->give[i];
        c->give[i] =
            c->of_quantity ? curvature / (1 + curvature * barrier) : 1 / (curvature + barrier);
    }
    for (int j = 0; j < c->cut_count; j++)
        c->w[j] = c->multiplier[j] / c->slack[j];
    TRY(newton_factor(&c->newton, c->give, c->w));
    return equalities_factor(&c->equalities, &c->newton, c->step.equality);
}

double steepest_fall(const double *value, const double *change, int count)
{
    double steepest = TO_BOUNDARY;
    for (int p = 0; p < count; p++) {
        double fall = -change[p] / value[p];
        steepest = fall > steepest ? fall : steepest;
    }
    return steepest;
}

static void measure_steps(const centring *c, direction *d)
{
    double falls[] = {steepest_fall(c->slack, d->slack, c->pair_count),
                      steepest_fall(c->multiplier, d->multiplier, c->pair_count)};
    comm_max(c->model->comm, falls, COUNT_OF(falls));
    d->slack_step = TO_BOUNDARY / falls[0];
    d->multiplier_step = TO_BOUNDARY / falls[1];
    /* Where the objective is curved, the quantities depend on the prices, so the multipliers must
     * take the same step length as the slacks. */
    if (c->curved)
        d->slack_step = d->multiplier_step = fmin(d->slack_step, d->multiplier_step);
}

void find_direction(centring *c, double mu, direction *d)
{
    for (int i = 0; i < c->price_count; i++)
        c->residual[i] =
            c->taken[i] - c->supply[i].quantity -
            (mu * c->rho[i] + c->goal->proximal_weight) * (c->price[i] - c->proximal_centre[i]);
    for (int p = c->cut_count; p < c->pair_count; p++) {
        const bound *b = &c->bounds[p - c->cut_count];
        c->residual[b->price] += c->bound_weight * b->sign * c->target[p] / c->slack[p];
    }
    for (int j = 0; j < c->cut_count; j++)
        c->q[j] = c->target[j] / c->multiplier[j] - c->value[j];

    equalities_push(&c->equalities, c->residual);
    newton_solve(&c->newton, c->residual, c->q, d->price, d->multiplier);
    equalities_enforce(&c->equalities, c->price, d->price, d->multiplier, d->equality);

    for (int j = 0; j < c->cut_count; j++)
        d->slack[j] =
            (c->target[j] - c->slack[j] * d->multiplier[j]) / c->multiplier[j] - c->slack[j];
    for (int p = c->cut_count; p < c->pair_count; p++) {
        const bound *b = &c->bounds[p - c->cut_count];
        d->slack[p] = b->sign * d->price[b->price];
        d->multiplier[p] =
            (c->target[p] - c->multiplier[p] * d->slack[p]) / c->slack[p] - c->multiplier[p];
    }
    measure_steps(c, d);
}

void aim_at(centring *c, double mu, direction *d)
{
    for (int p = 0; p < c->pair_count; p++)
        c->target[p] = mu;
    find_direction(c, mu, d);
}

/* Returns the slack of the epigraph cut, sum z - h(u) - level, after a full step along d, to first
 * order. */
static double epigraph_slack_after(centring *c, const direction *d)
{
    precise_sum slack = {c->model->offset, -c->goal->level};
    c->gross = fabs(c->model->offset);
    for (int i = 0; i < c->price_count; i++) {
        double revenue = c->taken[i] * c->price[i];
        sum_add(&slack, revenue - c->supply[i].profit +
                            (c->taken[i] - c->supply[i].quantity) * d->price[i]);
        c->gross += fabs(revenue);
    }
    for (int j = 0; j < c->cut_count; j++)
        c->q[j] = c->multiplier[j] * (c->model->constant.at[j] - c->slack[j] - d->slack[j]);
    sum_add(&slack, reproducible_sum_of(c->model->comm, c->q, (size_t)c->cut_count));
    return sum_value(slack);
}

static void blend(double *to, const double *from, double share, int count)
{
    for (int i = 0; i < count; i++)
        to[i] = from[i] + share * (to[i] - from[i]);
}

/* The epigraph cut adds a rank-one term to the Newton system. The direction is affine in mu, so two
 * solves give the mu for which its slack comes to w0 mu. */
double follow_epigraph_cut(centring *c)
{
    aim_at(c, 0, &c->other);
    aim_at(c, c->mu, &c->step);
    double at_zero = epigraph_slack_after(c, &c->other), at_mu = epigraph_slack_after(c, &c->step);
    double factor = at_zero / (c->epigraph_weight * c->mu + fmax(at_zero - at_mu, 0));

    /* If a boundary blocks the direction after a short step, the direction says little about the
     * full step. So mu may then fall only a little. */
    double trust = fmin(c->step.slack_step, c->step.multiplier_step);
    double least = c->loose ? 1 / LOOSE_BARRIER_FALL : fmax(1 - trust, 1 / BARRIER_CHANGE);
    double resolution = fmax(DBL_EPSILON * c->gross, c->goal->least_height) / height_at(c, c->mu);
    factor = fmin(fmax(factor, fmax(least, resolution)), BARRIER_CHANGE);

    blend(c->step.price, c->other.price, factor, c->price_count);
    blend(c->step.equality, c->other.equality, factor, c->equalities.count);
    blend(c->step.slack, c->other.slack, factor, c->pair_count);
    blend(c->step.multiplier, c->other.multiplier, factor, c->pair_count);
    measure_steps(c, &c->step);
    for (int p = 0; p < c->pair_count; p++)
        c->target[p] = factor * c->mu;
    return factor;
}
