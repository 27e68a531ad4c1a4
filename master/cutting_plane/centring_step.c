#include "master/cutting_plane/centring_step.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"
#include "master/cutting_plane/pruning.h"
#include "master/cutting_plane/upper_bound.h"
#include "master/dual/model_lp.h"

#include <float.h>

/* From this many times the gap asked for, each centre should come with a feasible solution. */
static const double SOLUTION_GAPS = 10;
/* Above this gap, a rough centre will do. */
static const double ROUGH_GAP = 2e-3;

/* New sparse cuts are not worth having if all of their like would lower the model by less than this
 * share of its height. */
static const double WORTH_A_CUT = 0.2;

/* From this many moving prices on, ScaLAPACK beats LAPACK on rank 0; see the benchmarks. */
static const double DISTRIBUTE_FROM = 1000;

/* A rise below this share of the terms behind it is rounding. */
static const double RISE_ROUNDING = 64 * DBL_EPSILON;

failure *centring_step_create(centring_step *c, dual *d, centring_style style)
{
    *c = (centring_step){.dual = d, .style = style, .barrier = INFINITY, .nearby_estimate = NAN};
    TRY(active_set_create(&c->active, &c->memory, d->price_count));
    NEW(&c->memory, c->centre.side_slope, d->price_count);
    return model_create(&c->model, d->cuts.holders, d->price_count);
}

void centring_step_free(centring_step *c)
{
    model_free(&c->model);
    arena_free(&c->memory);
}

failure *centring_step_save_or_load(centring_step *c, stored_state *stored)
{
    TRY(stored_number(stored, "stride", &c->step_length));
    TRY(stored_number(stored, "barrier", &c->barrier));
    return stored_optional_number(stored, "nearby", &c->nearby_estimate);
}

bool centring_step_is_loose(const centring_step *c)
{
    return c->dual->cuts.by_block && !dual_of_quantity(c->dual);
}

/* h at the prices that do not move. */
static double held_profit(const centring_step *c)
{
    const dual *d = c->dual;
    precise_sum held = {0};
    for (int i = 0; i < d->price_count; i++)
        if (c->model.position[i] < 0)
            sum_add(&held, supply_at(&d->smooth, i, d->point[i]).profit);
    return sum_value(held);
}

/* How far the new centre may be expected to lie above the lower bound. */
static double expected_height(const centring_step *c)
{
    const dual *d = c->dual;
    double height = isfinite(d->gain) ? d->predicted_gain - d->gain : d->predicted_gain;
    if (dual_of_quantity(d) && isfinite(d->run->now.upper_bound)) {
        height = d->run->now.upper_bound - d->centre_value;
    } else if (isnan(height)) {
        double squares = 0;
        for (int k = 0; k < c->active.count; k++) {
            int i = c->active.moving[k];
            double slope = c->model.base[k] - supply_at(&d->smooth, i, d->point[i]).quantity;
            double rise = c->active.limit[i] * slope;
            squares += rise * rise;
        }
        height = sqrt(squares);
    }
    height = fmax(fmax(height, 0.5 * d->predicted_gain), DBL_EPSILON * fabs(d->centre_value));
    return height > 0 ? height : 1;
}

static newton_form choose_form(const centring_step *c)
{
    const settings *s = c->dual->run->settings;
    const comm *holders = c->dual->cuts.holders;
    if (!c->dual->cuts.distributed)
        return s->dense_form;
    bool pays =
        s->factoring == FACTOR_AUTO && c->active.count >= DISTRIBUTE_FROM && holders->size > 1;
    return pays || (s->factoring == FACTOR_SCALAPACK && holders->link) ? NEWTON_DISTRIBUTED
                                                                       : NEWTON_SPARSE;
}

/* The set to be centred, without an objective. */
static centre_goal region_of(const centring_step *c, const centring_weights *weights)
{
    const dual *d = c->dual;
    const decomposition *p = d->problem;
    centre_goal goal = {.lower = p->lower,
                        .upper = p->upper,
                        .price_count = d->price_count,
                        .equalities = p->equalities,
                        .ball_centre = p->ball_centre,
                        .ball_radius = p->ball_radius,
                        .depth = 1,
                        .form = choose_form(c)};
    if (dual_has_trust_region(d)) {
        goal.proximal_centre = d->proximal_centre;
        goal.trust_radius = c->active.limit;
        goal.least_rho = weights->explores ? 0 : d->run->settings->least_proximal_weight;
        goal.most_rho = d->run->settings->most_proximal_weight;
    } else if (!dual_of_quantity(d)) {
        goal.upper = c->active.limit;
    }
    return goal;
}

static void add_objective(const centring_step *c, const centring_weights *weights,
                          centre_goal *goal)
{
    const dual *d = c->dual;
    const settings *s = d->run->settings;
    double tolerance = dual_tolerance(d);
    goal->smooth = d->smooth;
    goal->loose = centring_step_is_loose(c);
    goal->rough = d->predicted_gain > ROUGH_GAP * fabs(d->centre_value);
    goal->solution_height = SOLUTION_GAPS * tolerance;
    goal->level = fmax(d->centre_value, s->known_lower) + held_profit(c);
    goal->epigraph_weight = weights->epigraph_weight;
    goal->epigraph_base = weights->explores ? 0 : s->epigraph_weight;
    goal->depth = expected_height(c);
    goal->proximal_weight = weights->proximal_weight;
    if (weights->proximal_weight > 0)
        goal->proximal_centre = d->proximal_centre;
    /* A gentle slope must stay within the Newton system's digits. */
    goal->least_height = weights->explores ? tolerance : active_set_least_height(d);
}

static void raise_level(dual *d, const centring_weights *weights, centre_goal *goal)
{
    for (int i = 0; i < d->price_count; i++)
        d->scratch[i] = weights->radius;
    goal->proximal_centre = d->proximal_centre;
    goal->trust_radius = d->scratch;
    goal->level += weights->level_gain;
    goal->depth = weights->level_gain > 0 ? weights->level_gain : goal->depth;
    goal->least_height = 0;
    goal->loose = false;
}

static double measure_rise(dual *d)
{
    const cut_list *cuts = &d->cuts.pool.cuts;
    double largest = 0, smooth = dual_write_prices(d);
    for (int j = 0; j < cuts_count(cuts); j++) {
        const cut *c = &cuts->cuts.at[j];
        double terms = 0;
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++)
            terms += fabs(cuts->value.at[e] * d->point[cuts->index.at[e]]);
        largest = fmax(largest, c->weight * terms);
    }
    comm_max(d->cuts.holders, &largest, 1);
    return dual_model_value(d, d->point) - smooth - d->centre_value -
           RISE_ROUNDING * (largest * d->group_count + fabs(smooth));
}

/* Tells each group how low its value must be for a new cut to be of use. */
static void set_known_values(centring_step *c)
{
    dual *d = c->dual;
    worker_pool *workers = &d->run->workers;
    dual_write_prices(d);
    pool_least_values(&d->cuts.pool, workers->query.price, workers->known);
    for (int g = 0; g < d->group_count; g++)
        workers->known[g] -= WORTH_A_CUT * c->centre.height / d->group_count;
}

static failure *share_inputs(centring_step *c, centring_weights *weights)
{
    dual *d = c->dual;
    const task_input inputs[] = {TASK_INPUT(weights, 1),
                                 TASK_INPUT(&d->run->now, 1),
                                 TASK_INPUT(&d->run->last_progress, 1),
                                 TASK_INPUT(&d->centre_value, 1),
                                 TASK_INPUT(&d->gain, 1),
                                 TASK_INPUT(&d->predicted_gain, 1),
                                 TASK_INPUT(d->point, d->price_count),
                                 TASK_INPUT(d->proximal_centre, d->price_count),
                                 TASK_INPUT(c->active.limit, d->price_count),
                                 TASK_INPUT(c->active.moving, d->price_count),
                                 TASK_INPUT(&c->active.count, 1)};
    return distributed_cuts_share(&d->cuts, inputs, COUNT_OF(inputs));
}

static failure *find_centre(centring_step *c, const centring_weights *weights, bool has_objective)
{
    dual *d = c->dual;
    progress *now = &d->run->now;
    dual_write_prices(d);
    model_reset(&c->model, c->active.moving, c->active.count);
    TRY(model_add(&c->model, &d->cuts.pool.cuts, d->run->workers.query.price, !has_objective));
    centre_goal goal = region_of(c, weights);
    if (has_objective)
        add_objective(c, weights, &goal);
    if (has_objective && weights->radius > 0)
        raise_level(d, weights, &goal);
    ZERO(c->centre.side_slope, d->price_count);
    TRY(centre_find(&c->model, &goal, d->point, &c->centre));
    model_lp_note_centring(d, c->centre.converged);
    now->newton_steps += c->centre.newton_steps;
    now->distributed_steps += goal.form == NEWTON_DISTRIBUTED ? c->centre.newton_steps : 0;
    pool_weigh(&d->cuts.pool, &c->model);
    return NULL;
}

static failure *centre_on_holders(centring_step *c, centring_weights weights)
{
    dual *d = c->dual;
    TRY(share_inputs(c, &weights));
    /* Until some prices are feasible, the centre is that of the feasibility cuts alone. */
    bool has_objective = !isinf(d->centre_value);
    TRY(find_centre(c, &weights, has_objective));
    if (weights.explores)
        c->rise = measure_rise(d);
    if (has_objective) {
        d->predicted_gain = weights.level_gain + c->centre.height;
        c->barrier = c->centre.barrier;
        TRY(recovery_weigh(&d->recovery, &d->cuts));
    } else if (weights_prove_no_prices(d, &c->centre)) {
        return failure_new(
            WALRAS_INFEASIBLE,
            d->run->now.iteration > 0
                ? "no prices satisfy all feasibility cuts"
                : "no point is on the equalities, in the ball and within the bounds");
    }
    if (dual_of_quantity(d))
        COPY(d->point, d->recovery.quantity, d->price_count);
    if (!weights.keeps_cuts)
        TRY(comm_agree(d->cuts.holders, c->style.aggregates
                                            ? pool_prune(&d->cuts.pool, 1, d->price_count)
                                            : prune_cuts(d)));
    if (d->cuts.by_block)
        set_known_values(c);
    return NULL;
}

failure *centring_step_serve(centring_step *c)
{
    return centre_on_holders(c, (centring_weights){0});
}

static void measure_step(centring_step *c)
{
    dual *d = c->dual;
    double squares = 0;
    point_clamp(d->problem, d->point);
    for (int i = 0; i < d->price_count; i++)
        squares += (d->point[i] - d->proximal_centre[i]) * (d->point[i] - d->proximal_centre[i]);
    c->step_length = sqrt(squares) / d->trust_radius;
}

failure *centring_step_by_lp(centring_step *c)
{
    bool unbounded = false;
    TRY(model_lp_move_point(c->dual, &unbounded));
    c->origin = FROM_MODEL_OPTIMUM;
    measure_step(c);
    /* Such a model is solved within the trust region, and steps of one length would creep. */
    if (unbounded && c->dual->gain > 0)
        c->dual->trust_radius *= 2;
    return NULL;
}

failure *centring_step_take(centring_step *c, centring_weights weights)
{
    dual *d = c->dual;
    failure *failed = distributed_cuts_summon(&d->cuts, TASK_CENTRE);
    failed = failed ? failed : centre_on_holders(c, weights);
    if (failed && failed->status != WALRAS_SYSTEM_ERROR && d->problem->model_lp.solve) {
        failure_free(failed);
        return centring_step_by_lp(c);
    }
    TRY(failed);
    c->origin = c->style.counts_as;
    if (dual_of_quantity(d))
        return NULL;
    measure_step(c);
    if (!isinf(d->centre_value))
        c->nearby_estimate = upper_bound_from_centre(d, &c->centre, c->step_length);
    return NULL;
}
