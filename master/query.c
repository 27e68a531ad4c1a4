/* Chooses the next prices: the centre of the model, within a reach that follows the progress. */
#include "master/state.h"

#include "common/sum.h"
#include "master/centre.h"
#include "master/supply.h"

#include <float.h>
#include <math.h>

/* The hat cut weighs this much against each other slack. More moves the centre towards the model's
 * optimum, as in Kelley's method. */
static const double HAT_WEIGHT = 4;

/* Limits on the cuts kept over all groups. Twice the prices hold all that can bind at the optimum;
 * beyond the work limit (prices times cuts squared) a Newton step would cost more than it saves. */
enum { FEWEST_CUTS = 100, FEWEST_CUTS_PER_GROUP = 8 };
static const double NEWTON_WORK = 2e8;

/* Prices that have run this far, and still gain, have no optimum. */
static const double UNBOUNDED_REACH = 1e30;

static double lower_of(const master *m, int i)
{
    return m->problem->lower ? m->problem->lower[i] : -INFINITY;
}

static double upper_of(const master *m, int i)
{
    return m->problem->upper ? m->problem->upper[i] : INFINITY;
}

static bool of_quantity(const master *m)
{
    return m->problem->smooth.form == SMOOTH_OF_QUANTITY;
}

/* The barrier needs prices strictly inside their bounds. */
static double inside_bounds(const master *m, int i, double price, double margin)
{
    double lower = lower_of(m, i), upper = upper_of(m, i);
    margin = fmin(margin, (upper - lower) / 4);
    if (price <= lower)
        return lower + margin;
    return price >= upper ? upper - margin : price;
}

void query_start(master *m)
{
    if (m->problem->start)
        COPY(m->argument, m->problem->start, m->price_count);
    for (int i = 0; i < m->price_count; i++)
        m->argument[i] = inside_bounds(m, i, m->argument[i], 0);
    m->run.reach = fmax(1, sqrt(sum_of_products(m->argument, m->argument, m->price_count)));
    COPY(m->result->price, m->argument, m->price_count);
}

double query_publish(master *m)
{
    market *call = &m->crew.market;
    precise_sum smooth = {0};
    call->changed = NULL;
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

/* Reach further after a long step that gained much of what the model promised, and less far after
 * one that gained nothing. Once the model promises less than the gap asked for, it remains to show
 * that there is nothing further out either. The factors were tuned on the standard test functions,
 * and matter little. */
static void adapt_reach(master *m)
{
    memory_of_run *run = &m->run;
    double kept_promise = run->gain / run->height;
    bool long_step = run->stride > 0.3;
    if (!isfinite(run->gain))
        run->reach *= run->stride > 0.5 ? 2 : 1;
    else if (run->height <= m->settings->gap * fmax(1, fabs(run->now.lower_bound)))
        run->reach *= run->reach < bounds_least_distance(m) ? 2 : 1;
    else if (kept_promise > 0.1 && long_step)
        run->reach *= kept_promise > 0.5 ? 3 : 1.5;
    else if (kept_promise < 0)
        run->reach *= fmax(0.5, fmin(run->stride, 0.8));
}

/* Lists the prices that are free to move. Returns h at the others. */
static double choose_moving(master *m, int *count)
{
    double margin = 0.01 * m->run.reach / sqrt(m->price_count);
    precise_sum held = {0};
    *count = 0;
    for (int i = 0; i < m->price_count; i++) {
        if (lower_of(m, i) < upper_of(m, i)) {
            m->argument[i] = inside_bounds(m, i, m->argument[i], margin);
            m->moving[(*count)++] = i;
        } else {
            sum_add(&held, supply_at(&m->problem->smooth, i, m->argument[i]).profit);
        }
    }
    return sum_value(held);
}

/* How far the new centre may be expected to lie above the lower bound. */
static double expected_height(master *m)
{
    const memory_of_run *run = &m->run;
    double height = isfinite(run->gain) ? run->height - run->gain : run->height;
    if (of_quantity(m))
        height = run->now.upper_bound - run->now.lower_bound;
    else if (isnan(height))
        height =
            run->reach * sqrt(sum_of_products(m->model.base, m->model.base, m->model.price_count));
    height = fmax(fmax(height, 0.5 * run->height), DBL_EPSILON * fabs(run->now.lower_bound));
    return height > 0 ? height : 1;
}

/* Weights on feasibility cuts whose sum is negative on the whole box prove that no prices exist.
 * Where the box is open, the sum's slope must vanish to within rounding. */
static bool cuts_contradict(master *m)
{
    double most = 0, size = 0, open = 0, slopes = 0;
    ZERO(m->scratch, m->price_count);
    for (int j = 0; j < cuts_count(&m->pool.cuts); j++) {
        const cut *c = &m->pool.cuts.cuts.at[j];
        if (!c->feasibility)
            continue;
        cut_add_to(&m->pool.cuts, j, c->weight, m->scratch);
        most += c->weight * c->constant;
        size += c->weight * fabs(c->constant);
        for (int e = 0; e < c->length; e++)
            slopes += c->weight * fabs(m->pool.cuts.value.at[c->first + (size_t)e]);
    }
    for (int i = 0; i < m->price_count; i++) {
        double limit = m->scratch[i] > 0 ? upper_of(m, i) : lower_of(m, i);
        if (isfinite(limit))
            most += m->scratch[i] * limit;
        else
            open += fabs(m->scratch[i]);
    }
    return most < -1e-9 * size && open <= 1e-12 * slopes;
}

static void measure_stride(master *m)
{
    double squares = 0;
    for (int i = 0; i < m->price_count; i++) {
        m->argument[i] = inside_bounds(m, i, m->argument[i], 0);
        squares += (m->argument[i] - m->result->price[i]) * (m->argument[i] - m->result->price[i]);
    }
    m->run.stride = sqrt(squares) / m->run.reach;
}

static int most_cuts_per_group(const master *m)
{
    double useful = fmin(2.0 * m->price_count, sqrt(NEWTON_WORK / m->price_count));
    return (int)fmax(fmax(useful, FEWEST_CUTS) / fmax(m->crew.group_count, 1),
                     FEWEST_CUTS_PER_GROUP);
}

failure *query_next(master *m)
{
    memory_of_run *run = &m->run;
    /* Until some prices are feasible there is no objective: the centre is that of the feasibility
     * cuts alone. */
    bool searching = isinf(run->now.lower_bound);
    adapt_reach(m);
    if (run->reach > UNBOUNDED_REACH)
        return failure_new(WALRAS_UNBOUNDED, "the objective rises without limit along the prices");

    int moving = 0;
    double held = choose_moving(m, &moving);
    model_reset(&m->model, m->moving, moving);
    TRY(model_add(&m->model, &m->pool.cuts, m->argument, searching));

    for (int i = 0; i < m->price_count; i++)
        m->scratch[i] = run->reach;
    centre_goal goal = {.lower = m->problem->lower,
                        .upper = m->problem->upper,
                        .anchor = m->result->price,
                        .reach = of_quantity(m) ? NULL : m->scratch,
                        .depth = 1,
                        .space = m->settings->space};
    if (!searching) {
        goal.smooth = m->problem->smooth;
        goal.level = run->now.lower_bound + held;
        goal.hat_weight = HAT_WEIGHT;
        goal.depth = expected_height(m);
    }
    centre_result centre;
    TRY(centre_find(&m->model, &goal, m->argument, &centre));
    run->now.newton_steps += centre.newton_steps;
    pool_weigh(&m->pool, &m->model);
    if (searching && cuts_contradict(m))
        return failure_new(WALRAS_INFEASIBLE, "no prices satisfy all feasibility cuts");

    if (!searching) {
        run->height = centre.height;
        run->constant = pool_recover(&m->pool, m->quantity, m->price_count);
    }
    if (of_quantity(m)) {
        COPY(m->argument, m->quantity, m->price_count);
    } else {
        measure_stride(m);
        if (!searching)
            bounds_after_centring(m);
    }
    return pool_prune(&m->pool, most_cuts_per_group(m), m->scratch, m->price_count);
}
