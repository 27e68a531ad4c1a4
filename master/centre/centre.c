/* Sets up a centring, restarts it from the last prices, and takes steps until it arrives. */
#include "master/centre/centre.h"

#include "common/base/sum.h"
#include "master/centre/steps.h"

#include <float.h>
#include <math.h>

enum { MOST_STEPS = 60 };

/* Under loose steps, the bounds together weigh this many times the cuts. A price answers to
 * hundreds of groups, and a barrier as light as one of their cuts would let it run into its bounds.
 */
static const double BOUNDS_PER_CUTS = 2;

/* Where the feasibility cuts admit no point, their weights grow without end, and become a proof of
 * that. The centring stops once the weights have grown by this factor. */
static const double DIVERGED = 1e15;

static failure *create_direction(centring *c, direction *d)
{
    NEW(&c->memory, d->price, c->price_count);
    NEW(&c->memory, d->equality, c->equalities.count);
    NEW(&c->memory, d->slack, c->pair_count);
    NEW(&c->memory, d->multiplier, c->pair_count);
    return NULL;
}

static failure *create(centring *c)
{
    const centre_goal *goal = c->goal;
    int n = c->price_count, bound_count = 0;
    if (goal->ball_radius > 0) {
        TRY(model_add_blank(c->model));
        c->ball = &c->model->bundles.at[c->model->bundles.count - 1];
    }
    c->cut_count = model_cut_count(c->model);
    TRY(equalities_create(&c->equalities, &c->memory, c->model, goal->equalities, c->argument));
    NEW(&c->memory, c->bounds, goal->lower || goal->upper ? 2 * n : 0);
    for (int i = 0; i < n; i++) {
        int id = c->model->price_id[i];
        if (goal->lower && isfinite(goal->lower[id]))
            c->bounds[bound_count++] = (bound){i, 1, goal->lower[id]};
        if (goal->upper && isfinite(goal->upper[id]))
            c->bounds[bound_count++] = (bound){i, -1, goal->upper[id]};
    }
    c->pair_count = c->cut_count + bound_count;

    double **by_price[] = {&c->price, &c->taken,    &c->rho,    &c->proximal_centre,
                           &c->give,  &c->residual, &c->motion, &c->tangent};
    double **by_pair[] = {&c->value, &c->w, &c->q, &c->slack, &c->multiplier, &c->target};
    for (size_t a = 0; a < COUNT_OF(by_price); a++)
        NEW(&c->memory, *by_price[a], n);
    for (size_t a = 0; a < COUNT_OF(by_pair); a++)
        NEW(&c->memory, *by_pair[a], c->pair_count);
    NEW(&c->memory, c->supply, n);
    NEW(&c->memory, c->trial, n);
    TRY(create_direction(c, &c->step));
    TRY(create_direction(c, &c->other));
    TRY(newton_create(&c->newton, &c->memory, c->model,
                      goal->smooth.hessian ? NEWTON_DENSE_PRICES : goal->form));
    c->newton.hessian = goal->smooth.hessian;
    c->newton.hessian_order = goal->price_count;
    return NULL;
}

/* Centres one group for the present prices. Loose steps start halfway between those weights and the
 * last ones, which balanced the quantities. */
static void centre_group(centring *c, const bundle *b)
{
    group_slacks(c->value + b->first_cut, b->cut_count, c->mu, c->slack + b->first_cut);
    for (int j = b->first_cut; j < b->first_cut + b->cut_count; j++)
        c->multiplier[j] = c->mu / c->slack[j] + (c->loose ? c->model->weight.at[j] : 0);
    group_normalise(c->multiplier + b->first_cut, b->cut_count);
}

/* A violated feasibility cut starts with a slack that the Newton steps must then make true. */
static void restart_feasibility_cut(centring *c, const bundle *b)
{
    int j = b->first_cut;
    double slack = c->value[j];
    if (slack <= 0 || c->model->weight.at[j] == 0) {
        const double *entry = c->model->entries.at + b->first_entry;
        double span = 0; /* how much the cut's value can change in the trust region */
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
    double cuts = c->cut_count;
    comm_sum(c->model->comm, &cuts, 1);
    bool feasibility_cuts = false;
    FOR_BUNDLES (b, c->model)
        feasibility_cuts |= b->feasibility;
    c->loose = goal->loose && !comm_any(c->model->comm, feasibility_cuts);
    int bounds = c->pair_count - c->cut_count;
    c->bound_weight = goal->loose && bounds ? fmax(1, BOUNDS_PER_CUTS * cuts / bounds) : 1;
    c->slacks = fmax(cuts + c->bound_weight * bounds, 1);
    c->epigraph_weight = goal->epigraph_base + goal->epigraph_weight * c->slacks;
    c->curved = c->ball || goal->smooth.hessian || goal->proximal_weight > 0;
    supply_refresh(&goal->smooth, argument);
    c->mu = fmax(goal->depth, goal->least_height) / (c->epigraph_weight + c->slacks);
    for (int i = 0; i < c->price_count; i++) {
        int id = c->model->price_id[i];
        c->supply[i] = supply_of(c, i, argument[id]);
        c->curved |= c->of_quantity || c->supply[i].curvature > 0;
        if (goal->trust_radius) {
            c->rho[i] = fmax((c->epigraph_weight + c->slacks) /
                                 (goal->trust_radius[id] * goal->trust_radius[id]),
                             goal->least_rho);
            c->rho[i] = goal->most_rho > 0 ? fmin(c->rho[i], goal->most_rho) : c->rho[i];
        }
        c->proximal_centre[i] = goal->proximal_centre ? goal->proximal_centre[id] : 0;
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

static double total_weight(const centring *c)
{
    double on_cuts = reproducible_sum_of(c->model->comm, c->multiplier, (size_t)c->cut_count);
    if (c->epigraph_weight > 0 || !c->equalities.count)
        return on_cuts;
    /* Where the equalities admit no point within the bounds, the multipliers of the bounds diverge
     * too, so they are counted. */
    return on_cuts + sum_of(c->multiplier + c->cut_count, c->pair_count - c->cut_count);
}

static void add_up_sides(const centring *c, centre_result *result)
{
    const equalities *e = &c->equalities;
    for (int k = 0; k < e->count + (c->ball != NULL); k++) {
        bool ball = k == e->count;
        double weight = ball ? c->multiplier[c->ball->first_cut] : c->step.equality[k];
        const double *row = ball ? c->model->entries.at + c->ball->first_entry
                                 : e->rows + (size_t)k * (size_t)c->price_count;
        double constant =
            weight * (ball ? c->model->constant.at[c->ball->first_cut] : e->constant[k]);
        result->side_constant += constant;
        result->side_gross_constant += fabs(constant);
        for (int i = 0; result->side_slope && i < c->price_count; i++) {
            result->side_slope[c->model->price_id[i]] += weight * row[i];
            result->side_gross_slope += fabs(weight * row[i]);
        }
    }
}

static failure *find(centring *c, double *argument, centre_result *result)
{
    TRY(comm_agree(c->model->comm, create(c)));
    restart(c, argument);
    *result = (centre_result){.side_slope = result->side_slope};
    double diverged = DIVERGED * total_weight(c);
    while (!result->converged && result->newton_steps < MOST_STEPS && total_weight(c) <= diverged) {
        TRY((c->loose ? loose_step : strict_step)(c, &result->converged));
        result->newton_steps = ++c->steps;
    }

    for (int i = 0; i < c->price_count; i++)
        if (!isfinite(argument[c->model->price_id[i]]))
            return failure_new(WALRAS_STALLED, "the centre is beyond the range of numbers");
    add_up_sides(c, result);
    for (int j = 0; j < c->cut_count; j++)
        c->model->weight.at[j] = c->multiplier[j];
    result->barrier = c->bound_weight * c->mu;
    result->height = height_at(c, c->mu);
    return NULL;
}

failure *centre_find(model *m, const centre_goal *goal, double *argument, centre_result *result)
{
    centring c = {.model = m,
                  .goal = goal,
                  .price_count = m->price_count,
                  .argument = argument,
                  .of_quantity = goal->smooth.form == SMOOTH_OF_QUANTITY};
    failure *failed = find(&c, argument, result);
    newton_close(&c.newton);
    arena_free(&c.memory);
    return failed;
}
