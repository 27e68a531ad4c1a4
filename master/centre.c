/* Notation. A "pair" is a slack s with its multiplier: first the cuts, whose multipliers are their
 * weights, then the bounds on prices. y = base + A weights is the quantity that the blocks take.
 * At the centre
 *
 *     s * multiplier = mu,      y - h'(u) + bound multipliers = mu rho (u - anchor).
 */
#include "master/centre.h"

#include "common/sum.h"
#include "master/supply.h"

#include <float.h>
#include <math.h>

enum { MOST_STEPS = 60, MOST_CORRECTORS = 3, MOST_HALVINGS = 40 };

/* A step stops this share of the way to the nearest boundary. */
static const double TO_BOUNDARY = 0.99;
/* Products s * multiplier within this factor of mu count as centred. */
static const double CENTRED = 3;
/* The most that one step may change mu by. */
static const double BARRIER_CHANGE = 10;

/* Where feasibility cuts leave no room, their weights grow without end, and come to prove it. */
static const double DIVERGED = 1e15;

typedef struct bound {
    int price;
    double sign, limit; /* s = sign (u - limit) */
} bound;

typedef struct direction {
    double *price, *slack, *multiplier;
    double slack_step, multiplier_step; /* the longest that keep each positive */
} direction;

typedef struct centring {
    model *model;
    const centre_goal *goal;
    int price_count, cut_count, pair_count;
    bool of_quantity, curved;
    bound *bounds;
    double mu, hat_weight, gross; /* gross: the size of the terms in the model's value */

    supply *supply, *trial;
    double *price, *taken, *rho, *anchor, *give, *residual, *motion; /* by price */
    double *value, *w, *q;                                           /* by cut */
    double *slack, *multiplier, *target;                             /* by pair */
    direction step, other;
    newton_system newton;
    arena memory;
} centring;

static failure *create_direction(centring *c, direction *d)
{
    NEW(&c->memory, d->price, c->price_count);
    NEW(&c->memory, d->slack, c->pair_count);
    NEW(&c->memory, d->multiplier, c->pair_count);
    return NULL;
}

static failure *create(centring *c)
{
    const centre_goal *goal = c->goal;
    int n = c->price_count, bound_count = 0;
    NEW(&c->memory, c->bounds, goal->lower || goal->upper ? 2 * n : 0);
    for (int i = 0; i < n; i++) {
        int id = c->model->price_id[i];
        if (goal->lower && isfinite(goal->lower[id]))
            c->bounds[bound_count++] = (bound){i, 1, goal->lower[id]};
        if (goal->upper && isfinite(goal->upper[id]))
            c->bounds[bound_count++] = (bound){i, -1, goal->upper[id]};
    }
    c->pair_count = c->cut_count + bound_count;

    double **by_price[] = {&c->price, &c->taken,    &c->rho,   &c->anchor,
                           &c->give,  &c->residual, &c->motion};
    double **by_pair[] = {&c->value, &c->w, &c->q, &c->slack, &c->multiplier, &c->target};
    for (size_t a = 0; a < COUNT_OF(by_price); a++)
        NEW(&c->memory, *by_price[a], n);
    for (size_t a = 0; a < COUNT_OF(by_pair); a++)
        NEW(&c->memory, *by_pair[a], c->pair_count);
    NEW(&c->memory, c->supply, n);
    NEW(&c->memory, c->trial, n);
    TRY(create_direction(c, &c->step));
    TRY(create_direction(c, &c->other));
    return newton_create(&c->newton, &c->memory, c->model, goal->space);
}

static supply supply_of(const centring *c, int i, double argument)
{
    return supply_at(&c->goal->smooth, c->model->price_id[i], argument);
}

static void price_cuts(centring *c)
{
    for (int i = 0; i < c->price_count; i++)
        c->price[i] = c->supply[i].price;
    model_price_cuts(c->model, c->price, c->value);
    for (int j = 0; j < c->cut_count; j++)
        c->value[j] += c->model->constant.at[j];
}

/* Centres one group alone: finds the z below its cuts at which the weights mu / s sum to 1. */
static void centre_group(centring *c, const bundle *b)
{
    const double *value = c->value + b->first_cut;
    double lowest = value[0], depth = c->mu, sum = 0;
    for (int j = 1; j < b->cut_count; j++)
        lowest = fmin(lowest, value[j]);
    /* Newton's method on the reciprocal of the sum, which is nearly linear, from below. */
    for (int step = 0; step < MOST_STEPS; step++) {
        double squares = 0;
        sum = 0;
        for (int j = 0; j < b->cut_count; j++) {
            double weight = c->mu / (c->slack[b->first_cut + j] = value[j] - lowest + depth);
            sum += c->multiplier[b->first_cut + j] = weight;
            squares += weight * weight;
        }
        if (sum < 1.01)
            break;
        depth += c->mu * sum * (sum - 1) / squares;
    }
    for (int j = 0; j < b->cut_count; j++)
        c->multiplier[b->first_cut + j] /= sum;
}

/* A violated feasibility cut starts with a slack that the Newton steps must then make true. */
static void restart_feasibility_cut(centring *c, const bundle *b)
{
    int j = b->first_cut;
    double slack = c->value[j];
    if (slack <= 0 || c->model->weight.at[j] == 0) {
        const double *entry = c->model->entries.at + b->first_entry;
        double span = 0; /* how much the cut's value can change within reach */
        for (int r = 0; r < b->row_count; r++)
            span += entry[r] * entry[r] / c->rho[c->model->rows.at[b->first_row + (size_t)r]];
        slack = fmax(fabs(slack), isfinite(span) && span > 0 ? 0.01 * sqrt(span) : c->mu);
    }
    c->slack[j] = slack;
    c->multiplier[j] = c->mu / slack;
}

/* The warm restart: the prices stay, and each group and bound is centred for them. What is left
 * to the Newton steps is that the quantities do not balance. */
static void restart(centring *c, const double *argument)
{
    const centre_goal *goal = c->goal;
    int slacks = c->pair_count ? c->pair_count : 1;
    c->hat_weight = goal->hat_weight * slacks;
    c->mu = goal->depth / (c->hat_weight + slacks);
    for (int i = 0; i < c->price_count; i++) {
        int id = c->model->price_id[i];
        c->supply[i] = supply_of(c, i, argument[id]);
        c->curved |= c->of_quantity || c->supply[i].curvature > 0;
        if (goal->reach) {
            c->rho[i] = (c->hat_weight + slacks) / (goal->reach[id] * goal->reach[id]);
            c->anchor[i] = goal->anchor[id];
        }
    }
    price_cuts(c);
    for (size_t b = 0; b < c->model->bundles.count; b++) {
        const bundle *each = &c->model->bundles.at[b];
        (each->feasibility ? restart_feasibility_cut : centre_group)(c, each);
    }
    for (int p = c->cut_count; p < c->pair_count; p++) {
        const bound *b = &c->bounds[p - c->cut_count];
        c->slack[p] = fmax(b->sign * (c->price[b->price] - b->limit), DBL_EPSILON * fabs(b->limit));
        c->multiplier[p] = c->mu / c->slack[p];
    }
}

/* The second derivative of the bound and proximal terms, into `stiffness`. */
static void barrier_curvature(const centring *c, double *stiffness)
{
    for (int i = 0; i < c->price_count; i++)
        stiffness[i] = c->mu * c->rho[i];
    for (int p = c->cut_count; p < c->pair_count; p++)
        stiffness[c->bounds[p - c->cut_count].price] += c->multiplier[p] / c->slack[p];
}

static failure *linearise(centring *c)
{
    COPY(c->taken, c->model->base, c->price_count);
    model_add_quantities(c->model, c->multiplier, c->taken);
    barrier_curvature(c, c->give);
    for (int i = 0; i < c->price_count; i++) {
        double curvature = c->supply[i].curvature, stiffness = c->give[i];
        c->give[i] =
            c->of_quantity ? curvature / (1 + curvature * stiffness) : 1 / (curvature + stiffness);
    }
    for (int j = 0; j < c->cut_count; j++)
        c->w[j] = c->multiplier[j] / c->slack[j];
    return newton_factor(&c->newton, c->give, c->w);
}

static double longest_step(const double *value, const double *change, int count)
{
    double steepest = TO_BOUNDARY;
    for (int p = 0; p < count; p++) {
        double fall = -change[p] / value[p];
        steepest = fall > steepest ? fall : steepest;
    }
    return TO_BOUNDARY / steepest;
}

static void measure_steps(const centring *c, direction *d)
{
    d->slack_step = longest_step(c->slack, d->slack, c->pair_count);
    d->multiplier_step = longest_step(c->multiplier, d->multiplier, c->pair_count);
    /* Curvature ties quantities to prices, so both must move alike. */
    if (c->curved)
        d->slack_step = d->multiplier_step = fmin(d->slack_step, d->multiplier_step);
}

/* The Newton direction towards s * multiplier = target, with the proximal term weighted by mu. */
static void find_direction(centring *c, double mu, direction *d)
{
    for (int i = 0; i < c->price_count; i++)
        c->residual[i] =
            c->taken[i] - c->supply[i].quantity - mu * c->rho[i] * (c->price[i] - c->anchor[i]);
    for (int p = c->cut_count; p < c->pair_count; p++) {
        const bound *b = &c->bounds[p - c->cut_count];
        c->residual[b->price] += b->sign * c->target[p] / c->slack[p];
    }
    for (int j = 0; j < c->cut_count; j++)
        c->q[j] = c->target[j] / c->multiplier[j] - c->value[j];

    newton_solve(&c->newton, c->residual, c->q, d->price, d->multiplier);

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

static void aim_at(centring *c, double mu, direction *d)
{
    for (int p = 0; p < c->pair_count; p++)
        c->target[p] = mu;
    find_direction(c, mu, d);
}

/* sum z - h(u) - level after a full step along d, to first order. */
static double hat_slack_after(centring *c, const direction *d)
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
        sum_add(&slack, c->multiplier[j] * (c->model->constant.at[j] - c->slack[j] - d->slack[j]));
    return sum_value(slack);
}

static void blend(double *to, const double *from, double share, int count)
{
    for (int i = 0; i < count; i++)
        to[i] = from[i] + share * (to[i] - from[i]);
}

/* The hat cut adds a rank-one term to the Newton system. The direction is affine in mu, so two
 * solves give the mu for which the hat's slack comes to w0 mu. Returns the factor on mu. */
static double follow_hat_cut(centring *c)
{
    aim_at(c, 0, &c->other);
    aim_at(c, c->mu, &c->step);
    double at_zero = hat_slack_after(c, &c->other), at_mu = hat_slack_after(c, &c->step);
    double factor = at_zero / (c->hat_weight * c->mu + fmax(at_zero - at_mu, 0));

    /* A direction that is soon blocked says little about where it would end. */
    double trust = fmin(c->step.slack_step, c->step.multiplier_step);
    double least = fmax(1 - trust, 1 / BARRIER_CHANGE);
    double resolution = DBL_EPSILON * c->gross / (c->hat_weight * c->mu);
    factor = fmin(fmax(factor, fmax(least, resolution)), BARRIER_CHANGE);

    blend(c->step.price, c->other.price, factor, c->price_count);
    blend(c->step.slack, c->other.slack, factor, c->pair_count);
    blend(c->step.multiplier, c->other.multiplier, factor, c->pair_count);
    measure_steps(c, &c->step);
    for (int p = 0; p < c->pair_count; p++)
        c->target[p] = factor * c->mu;
    return factor;
}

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
    if (!outliers)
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
        c->motion[i] -= c->supply[i].quantity +
                        c->rho[i] * (mu * (c->price[i] - c->anchor[i]) + c->mu * c->step.price[i]);
}

/* Evaluates the smooth term along the step. Returns how far it bends away from its tangent, and
 * sets `straight` to the change along the tangent, both as values. */
static double try_motion(centring *c, double length, double *straight)
{
    double bend = 0;
    *straight = 0;
    for (int i = 0; i < c->price_count; i++) {
        const supply *from = &c->supply[i];
        double move = length * c->motion[i];
        supply to = supply_of(c, i, (c->of_quantity ? from->quantity : from->price) + move);
        double rise = c->of_quantity ? to.price - from->price : to.quantity - from->quantity;
        bend += fabs(move * (rise - from->curvature * move));
        *straight += from->curvature * move * move;
        c->trial[i] = to;
    }
    return bend;
}

/* Returns whether the step was full, and true to the smooth term. */
static bool take_step(centring *c, double mu)
{
    direction *d = &c->step;
    double scale = mu * (c->hat_weight + c->pair_count), straight = 0;
    find_motion(c, mu);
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
    for (int p = 0; p < c->pair_count; p++) {
        double product = c->slack[p] * c->multiplier[p];
        if (!(product >= c->mu / CENTRED && product <= c->mu * CENTRED))
            return false;
    }
    return true;
}

static double share_of_reach(const centring *c)
{
    double squares = 0;
    for (int i = 0; i < c->price_count; i++)
        squares += c->rho[i] * c->step.price[i] * c->step.price[i];
    return sqrt(squares / (c->hat_weight + fmax(c->pair_count, 1)));
}

static failure *newton_step(centring *c, bool *arrived)
{
    TRY(linearise(c));
    double factor = 1;
    if (c->hat_weight > 0)
        factor = follow_hat_cut(c);
    else
        aim_at(c, c->mu, &c->step);
    double mu = factor * c->mu;
    for (int k = 0; k < MOST_CORRECTORS && correct_centrality(c, mu); k++)
        continue;
    bool full = take_step(c, mu);
    c->mu = mu;
    /* The step took the proximal term's curvature at the old mu. */
    bool settled = factor > 0.5 && factor < 2 && fabs(factor - 1) * share_of_reach(c) < 0.05;
    *arrived = full && settled && centred(c);
    return NULL;
}

static failure *find(centring *c, double *argument, centre_result *result)
{
    TRY(create(c));
    restart(c, argument);
    *result = (centre_result){0};
    double diverged = DIVERGED * sum_of(c->multiplier, c->cut_count);
    while (!result->converged && result->newton_steps < MOST_STEPS &&
           sum_of(c->multiplier, c->cut_count) <= diverged) {
        TRY(newton_step(c, &result->converged));
        result->newton_steps++;
    }

    for (int i = 0; i < c->price_count; i++) {
        double found = c->of_quantity ? c->supply[i].quantity : c->supply[i].price;
        if (!isfinite(found))
            return failure_new(WALRAS_STALLED, "the centre is beyond the range of numbers");
        argument[c->model->price_id[i]] = found;
    }
    for (int j = 0; j < c->cut_count; j++)
        c->model->weight.at[j] = c->multiplier[j];
    result->barrier = c->mu;
    result->height = c->mu * (c->hat_weight + c->pair_count);
    return NULL;
}

failure *centre_find(model *m, const centre_goal *goal, double *argument, centre_result *result)
{
    centring c = {.model = m,
                  .goal = goal,
                  .price_count = m->price_count,
                  .cut_count = model_cut_count(m),
                  .of_quantity = goal->smooth.form == SMOOTH_OF_QUANTITY};
    failure *failed = find(&c, argument, result);
    arena_free(&c.memory);
    return failed;
}
