/* Chooses the next prices: the centre of the model, within the region. */
#include "master/state.h"

#include "common/base/sum.h"
#include "master/centre/centre.h"
#include "master/centre/supply.h"

#include <float.h>
#include <math.h>

/* The hat cut weighs this much against each other slack. More moves the centre towards the model's
 * optimum, as in Kelley's method. */
static const double HAT_WEIGHT = 4, LOOSE_HAT_WEIGHT = 2;

/* With few prices, Newton steps are cheap and calls are what counts. The hat cut is then heavier
 * by a boldness, which rises while the model keeps half its promise, and falls after a loss. */
enum { FEW_PRICES = 100 };
static const double FIRST_BOLDNESS = 10, MOST_BOLDNESS = 100, BOLDER = 10, MORE_TIMID = 4;

/* From this many times the gap asked for, each centre should come with a feasible solution. */
static const double SOLUTION_GAPS = 10;
/* Above this gap, a rough centre will do. */
static const double ROUGH_GAP = 2e-3;

/* New sparse cuts are not worth having if all of their like would lower the model by less than this
 * share of its height. */
static const double WORTH_A_CUT = 0.2;

/* Limits on the cuts kept over all groups. Twice the prices hold all that can bind at the optimum;
 * beyond the work limit (prices times cuts squared) a Newton step would cost more than it saves. */
enum { CUTS_PER_PRICE = 2, FEWEST_CUTS = 100, FEWEST_CUTS_PER_GROUP = 8 };
static const double NEWTON_WORK = 2e8;
/* Cuts that mark a domain come by the hundred, and most are soon wanted again. */
enum { DOMAIN_CUTS_PER_PRICE = 10 };

/* Sparse cuts would not stay so in a mean. They are dropped instead, below this weight. */
static const double LEAST_WEIGHT = 5e-4;

/* From this many moving prices on, ScaLAPACK beats LAPACK on rank 0; see the benchmarks. */
static const double DISTRIBUTE_FROM = 1000;

double query_publish(master *m)
{
    query *call = &m->workers.query;
    precise_sum smooth = {0};
    call->changed = NULL;
    call->pass = (int)m->run.now.iteration;
    /* Errors do no harm while they are small beside what the model promises. */
    double promise = fmin(m->run.height, m->run.now.upper_bound - m->run.level);
    bool exact = (promise <= bounds_asked(m) && isfinite(promise)) || m->run.horizon > 0 ||
                 (master_follows_slopes(m) && !m->problem->lazy);
    call->accuracy = exact ? 0 : promise / PROMISE_PER_ACCURACY;
    supply_refresh(&m->problem->smooth, m->argument);
    for (int i = 0; i < m->price_count; i++) {
        supply s = supply_at(&m->problem->smooth, i, m->argument[i]);
        call->price[i] = s.price;
        sum_add(&smooth, s.profit);
        if (call->quantity) {
            call->quantity[i] = s.quantity;
            call->slope[i] = s.curvature;
        }
    }
    return sum_value(smooth);
}

/* h at the prices that do not move. */
static double held_profit(const master *m)
{
    precise_sum held = {0};
    for (int i = 0; i < m->price_count; i++)
        if (m->model.position[i] < 0)
            sum_add(&held, supply_at(&m->problem->smooth, i, m->argument[i]).profit);
    return sum_value(held);
}

/* How far the new centre may be expected to lie above the lower bound. */
static double expected_height(master *m)
{
    const memory_of_run *run = &m->run;
    double height = isfinite(run->gain) ? run->height - run->gain : run->height;
    if (master_of_quantity(m) && isfinite(run->now.upper_bound)) {
        height = run->now.upper_bound - run->level;
    } else if (isnan(height)) {
        double squares = 0;
        for (int k = 0; k < m->moving_count; k++) {
            int i = m->moving[k];
            double rise =
                m->limit[i] *
                (m->model.base[k] - supply_at(&m->problem->smooth, i, m->argument[i]).quantity);
            squares += rise * rise;
        }
        height = sqrt(squares);
    }
    height = fmax(fmax(height, 0.5 * run->height), DBL_EPSILON * fabs(run->level));
    return height > 0 ? height : 1;
}

static newton_form choose_form(const master *m)
{
    factoring wish = m->settings->factoring;
    if (!m->spread)
        return m->settings->dense_form;
    bool pays = wish == FACTOR_AUTO && m->moving_count >= DISTRIBUTE_FROM && m->holders->size > 1;
    return pays || (wish == FACTOR_SCALAPACK && m->holders->link) ? NEWTON_DISTRIBUTED
                                                                  : NEWTON_SPARSE;
}

static void adapt_boldness(master *m)
{
    double kept_promise = m->run.gain / m->run.height, *boldness = &m->run.rival_weight;
    if (m->moving_count > FEW_PRICES || m->problem->whole_cuts || master_of_quantity(m))
        *boldness = 1;
    else if (*boldness == 0)
        *boldness = FIRST_BOLDNESS;
    else if (kept_promise > 0.5)
        *boldness = fmin(*boldness * BOLDER, MOST_BOLDNESS);
    else if (kept_promise < 0)
        *boldness = fmax(*boldness / MORE_TIMID, 1);
}

static centre_goal goal_of(master *m, bool searching)
{
    const decomposition *d = m->problem;
    centre_goal goal = {.lower = d->lower,
                        .upper = d->upper,
                        .price_count = m->price_count,
                        .equalities = d->equalities,
                        .ball_centre = d->ball_centre,
                        .ball_radius = d->ball_radius,
                        .depth = 1,
                        .form = choose_form(m)};
    if (!master_of_quantity(m) && d->sparse) {
        goal.upper = m->limit;
    } else if (!master_of_quantity(m)) {
        goal.anchor = m->anchor;
        goal.reach = m->limit;
        goal.least_rho = m->run.horizon > 0 ? 0 : m->settings->least_rho;
        goal.most_rho = m->settings->most_rho;
    }
    if (searching)
        return goal;
    double asked = bounds_asked(m);
    goal.smooth = d->smooth;
    goal.loose = m->disaggregate && !master_of_quantity(m);
    goal.rough = m->run.height > ROUGH_GAP * fabs(m->run.level);
    goal.solution_height = SOLUTION_GAPS * asked;
    goal.level = fmax(m->run.level, m->settings->known_lower) + held_profit(m);
    goal.hat_weight = m->settings->hat_per_slack;
    if (isnan(goal.hat_weight))
        goal.hat_weight =
            (goal.loose ? LOOSE_HAT_WEIGHT : HAT_WEIGHT) * fmax(m->run.rival_weight, 1);
    goal.hat_base = m->settings->hat_base;
    goal.depth = expected_height(m);
    /* A light hat cut keeps the centre wide, and a gentle slope within the Newton system's digits.
     */
    if (m->run.horizon > 0) {
        goal.hat_weight = 1;
        goal.hat_base = 0;
        goal.least_height = asked;
        return goal;
    }
    rivals_set_goal(m, &goal);
    /* Held prices may keep the model from rising above the lower bound at all. */
    if (d->sparse)
        goal.least_height = fmax(0.02 * m->run.height, 0.3 * asked);
    return goal;
}

/* A dropped cut may be missed and come back, so waiting for progress rules out a cycle. */
static failure *drop_whole_cuts(master *m)
{
    if (m->run.record_iteration < m->run.now.iteration)
        return NULL;
    int per_price = m->problem->only_domain ? DOMAIN_CUTS_PER_PRICE : CUTS_PER_PRICE;
    return pool_keep_heaviest(&m->pool, m->holders,
                              per_price * m->price_count + FEWEST_CUTS + m->workers.group_count);
}

static failure *prune(master *m)
{
    if (m->settings->method == METHOD_FRANK_WOLFE)
        return pool_prune(&m->pool, 1, m->price_count);
    if (vertex_needs_all_cuts(m))
        return NULL;
    if (m->disaggregate)
        return region_may_shrink(m) ? pool_drop_light(&m->pool, LEAST_WEIGHT) : NULL;
    if (m->problem->whole_cuts)
        return drop_whole_cuts(m);
    double useful = fmin(CUTS_PER_PRICE * m->price_count, sqrt(NEWTON_WORK / m->price_count));
    double most =
        fmax(fmax(useful, FEWEST_CUTS) / fmax(m->workers.group_count, 1), FEWEST_CUTS_PER_GROUP);
    /* No proximal term keeps such prices near, so a model that forgets too soon lets them circle.
     */
    if (master_of_quantity(m))
        most = fmax(most, FEWEST_CUTS_PER_GROUP + m->run.now.iteration - m->run.record_iteration);
    return pool_prune(&m->pool, (int)most, m->price_count);
}

failure *query_centre(master *m)
{
    memory_of_run *run = &m->run;
    /* Until some prices are feasible there is no objective: the centre is that of the feasibility
     * cuts alone. */
    bool searching = isinf(run->level);
    query_publish(m);
    model_reset(&m->model, m->moving, m->moving_count);
    TRY(model_add(&m->model, &m->pool.cuts, m->workers.query.price, searching));

    centre_goal goal = goal_of(m, searching);
    centre_result centre = {.side_slope = m->side_slope};
    ZERO(m->side_slope, m->price_count);
    TRY(centre_find(&m->model, &goal, m->argument, &centre));
    vertex_note_centring(m, centre.converged);
    run->now.newton_steps += centre.newton_steps;
    run->now.distributed_steps += goal.form == NEWTON_DISTRIBUTED ? centre.newton_steps : 0;
    pool_weigh(&m->pool, &m->model);
    if (run->horizon > 0)
        horizon_measure_rise(m);
    if (searching && bounds_prove_no_prices(m, &centre))
        return failure_new(
            WALRAS_INFEASIBLE,
            run->now.iteration > 0
                ? "no prices satisfy all feasibility cuts"
                : "no point is on the equalities, in the ball and within the bounds");

    if (!searching) {
        run->height = centre.height;
        run->barrier = centre.barrier;
        m->side_constant = centre.side_constant;
        TRY(recovery_weigh(m));
    }
    if (master_of_quantity(m))
        COPY(m->argument, m->quantity, m->price_count);
    TRY(comm_agree(m->holders, prune(m)));
    if (m->disaggregate) {
        query_publish(m);
        pool_least_values(&m->pool, m->workers.query.price, m->workers.known);
        for (int g = 0; g < m->workers.group_count; g++)
            m->workers.known[g] -= WORTH_A_CUT * centre.height / m->workers.group_count;
    }
    return NULL;
}

failure *query_next(master *m)
{
    m->query = QUERY_OTHER;
    if (m->problem->curvature.price) {
        equilibrium_next(m);
        return NULL;
    }
    if (master_follows_slopes(m)) {
        (m->settings->method == METHOD_VOLUME ? volume_step : rivals_subgradient_step)(m);
        return NULL;
    }
    if (vertex_is_due(m))
        return vertex_step(m);
    return m->run.horizon > 0 ? horizon_next(m) : query_by_centre(m);
}

failure *query_by_centre(master *m)
{
    TRY(region_choose(m));
    if (m->settings->method == METHOD_ACCPM && m->run.horizon == 0)
        adapt_boldness(m);
    failure *failed = master_together(m, TASK_CENTRE);
    if (failed && failed->status != WALRAS_SYSTEM_ERROR && m->problem->vertices.solve) {
        failure_free(failed);
        return vertex_step(m);
    }
    TRY(failed);
    if (m->settings->method == METHOD_ACCPM)
        m->query = QUERY_CENTRE;
    else if (m->settings->method == METHOD_KELLEY)
        m->query = QUERY_VERTEX;
    if (master_of_quantity(m))
        return NULL;
    region_measure_step(m);
    if (!isinf(m->run.level))
        bounds_after_centring(m);
    return NULL;
}
