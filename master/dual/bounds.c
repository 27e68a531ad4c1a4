/* Bounds are proofs. The lower one is the objective at prices where every group answered exactly.
 * The upper one comes from the cuts' weights: with y and c the weighted sums of slopes and
 * constants, no prices do better than  c + max (y . u - h(u)),  which is c + g(y). */
#include "master/state.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

#include <float.h>
#include <math.h>

/* The lower bound gives up this share of the terms behind it, for the oracles' rounding. */
static const double ROUNDING = 16 * DBL_EPSILON;

/* Where a capacity is full in every solution, the centre's can only come near it. */
static const double OVERFLOW_ALLOWED = 1e-10;

/* Without a proof, the optimum is taken to lie within this many last steps (Babonneau et al.). */
static const double STEPS_TO_OPTIMUM = 5;

static double relative_to(double objective, double distance)
{
    return isfinite(distance) ? distance / fmax(1, fabs(objective)) : INFINITY;
}

static double bounds_distance(const master *m, double lower, double upper)
{
    return relative_to(m->problem->prices_are_solution ? lower : upper, upper - lower);
}

void outcome_set_objective(outcome *result, double objective)
{
    progress *last = &result->last;
    last->upper_bound = objective;
    last->lower_bound = fmin(last->lower_bound, objective);
    last->gap = relative_to(objective, objective - last->lower_bound);
}

double bounds_asked(const master *m)
{
    return m->settings->gap * fmax(1, fabs(m->run.level));
}

double bounds_stopping_gap(const master *m)
{
    const progress *now = &m->run.now;
    if (m->settings->gap_is_relative)
        return isnan(now->relative_gap) ? INFINITY : now->relative_gap;
    return fmin(now->gap, bounds_distance(m, now->lower_bound, now->estimate));
}

/* Steps can be short while the optimum is still some way off. Where the objective is smooth, an
 * error of `gap` in its value goes with one of about sqrt(gap) in the prices. */
double bounds_least_distance(const master *m)
{
    const double *best = m->result->price;
    return sqrt(m->settings->gap * fmax(1, sum_of_products(best, best, m->price_count)));
}

static double cost_of_recovered(const master *m)
{
    const smooth_term *smooth = &m->problem->smooth;
    precise_sum cost = {m->run.constant, 0};
    for (int i = 0; i < m->price_count; i++) {
        bool known = !smooth->true_up_to || m->quantity[i] <= smooth->true_up_to[i];
        sum_add(&cost, known ? supply_at(smooth, i, m->quantity[i]).cost : INFINITY);
    }
    return sum_value(cost);
}

/* With the smooth term as a cost, the prices of a pass are the marginal costs of the recovered
 * solution. That solution then proves the upper bound, and the pass gives its relative gap. */
static void appraise_solution(master *m, double least_cost, const ceiling_terms *queues)
{
    memory_of_run *run = &m->run;
    bool refining = m->problem->oracle->refine, priced = refining || run->now.iteration > 0;
    double paid =
        run->constant + sum_of_products(m->workers.query.price, m->quantity, m->price_count);
    run->excess = fmax(paid - least_cost, 0) + queues->slack;
    run->pass_relative_gap = !priced ? NAN : run->excess > 0 ? run->excess / fabs(least_cost) : 0;
    run->effort = sum_of(m->workers.answers.effort, m->workers.group_count);

    double cost = m->problem->ceilings ? run->constant + queues->cost : cost_of_recovered(m);
    bool accepted = m->settings->gap_is_relative && run->pass_relative_gap <= m->settings->gap;
    /* A refining oracle holds only its latest solution, which is no dearer but for rounding. */
    if (accepted || refining || cost < run->now.upper_bound) {
        run->now.upper_bound = cost;
        run->now.relative_gap = run->pass_relative_gap;
        recovery_keep(m);
    }
}

void bounds_after_pass(master *m, double smooth)
{
    progress *now = &m->run.now;
    double blocks = sum_of(m->workers.answers.value, m->workers.group_count);
    ceiling_terms queues = m->problem->ceilings ? ceilings_appraise(m) : (ceiling_terms){0};
    smooth = m->problem->ceilings ? queues.profit : smooth;
    double proven = blocks - smooth - ROUNDING * (fabs(blocks) + fabs(smooth));
    proven = isfinite(proven) && region_admits(m) ? proven : -INFINITY;
    bool exact = m->problem->oracle->refine ||
                 sum_of(m->workers.answers.excess, m->workers.group_count) == 0;
    m->run.refusals = exact ? 0 : m->run.refusals + (m->workers.query.accuracy == 0);
    m->run.gain = proven - m->run.level;
    if (proven > m->run.level && rivals_move_anchor(m)) {
        m->run.level = proven;
        m->run.smooth_at_anchor = smooth;
        if (!m->settings->fixed_anchor)
            COPY(m->anchor, m->workers.query.price, m->price_count);
    }
    if (exact && proven > now->lower_bound) {
        now->lower_bound = proven;
        COPY(m->best_values, m->workers.answers.value, m->workers.group_count);
    }
    /* Until there is a bound, the best prices are those that seem so. */
    if (proven == now->lower_bound ? isfinite(proven)
                                   : isinf(now->lower_bound) && proven == m->run.level)
        COPY(m->result->price, m->workers.query.price, m->price_count);
    if (m->problem->smooth.form == SMOOTH_OF_QUANTITY)
        appraise_solution(m, blocks, &queues);
    if (m->problem->smooth.least_curvature > 0)
        now->relative_gap = (now->upper_bound - now->lower_bound) /
                            fabs(sum_of(m->best_values, m->workers.group_count));
    now->gap = bounds_distance(m, now->lower_bound, now->upper_bound);
}

void bounds_after_vertex(master *m, double bound)
{
    progress *now = &m->run.now;
    now->upper_bound = fmax(bound + ROUNDING * fabs(bound), now->lower_bound);
    now->estimate = NAN;
    now->gap = bounds_distance(m, now->lower_bound, now->upper_bound);
}

/* The most that slope . (u - price) can be in the ball. */
static double rise_in_ball(const master *m, const double *slope)
{
    const decomposition *d = m->problem;
    double rise = d->ball_radius * sqrt(sum_of_products(slope, slope, m->price_count));
    for (int i = 0; i < m->price_count; i++)
        rise += slope[i] * ((d->ball_centre ? d->ball_centre[i] : 0) - m->argument[i]);
    return d->ball_radius > 0 ? rise : INFINITY;
}

/* The most that slope . (u - price) can be, less the rise of h above its tangent. */
static double rise_under_curvature(const master *m, const double *slope)
{
    double least = m->problem->smooth.least_curvature;
    return least > 0 ? sum_of_products(slope, slope, m->price_count) / (2 * least) : INFINITY;
}

/* h lies above its tangent at the centre, so the maximum over the box is at most a sum over the
 * prices of (y - h') times the distance to the bound that it pushes against. Where that bound is
 * missing, nothing is proved, and the estimate takes a few last steps as the distance. */
void bounds_after_centring(master *m)
{
    const decomposition *d = m->problem;
    progress *now = &m->run.now;
    precise_sum at_centre = {m->run.constant, m->side_constant};
    double rise_in_box = 0, unopposed = 0, near = 0, *push = m->scratch;
    double far = fmax(STEPS_TO_OPTIMUM * m->run.stride * m->run.reach, bounds_least_distance(m));
    supply_refresh(&d->smooth, m->argument);
    for (int i = 0; i < m->price_count; i++) {
        supply s = supply_at(&d->smooth, i, m->argument[i]);
        double taken = m->quantity[i] + m->side_slope[i];
        push[i] = taken - s.quantity;
        if (d->sparse &&
            (isinf(push[i]) || (push[i] > 0 && push[i] <= OVERFLOW_ALLOWED * s.quantity)))
            push[i] = 0;
        const double *side = push[i] > 0 ? d->upper : d->lower;
        double room = push[i] == 0 ? 0 : side ? fabs(side[i] - s.price) : INFINITY;
        sum_add(&at_centre, taken * s.price - s.profit);
        rise_in_box += fabs(push[i]) * room;
        if (room <= far)
            near += fabs(push[i]) * room;
        else
            unopposed += push[i] * push[i];
    }
    double proven = sum_value(at_centre) +
                    fmin(fmin(rise_in_box, rise_in_ball(m, push)), rise_under_curvature(m, push));
    proven += ROUNDING * fabs(proven);
    m->run.nearby = sum_value(at_centre) + near + sqrt(unopposed) * far;
    now->estimate = d->sparse || isfinite(proven) ? proven : m->run.nearby;
    if (m->run.repairs > 0)
        now->upper_bound = m->settings->known_upper;
    if (proven < now->upper_bound ||
        (isinf(proven) && now->upper_bound == m->settings->known_upper))
        recovery_keep(m);
    if (proven < now->upper_bound && m->run.repairs == 0)
        now->upper_bound = proven;
    if (now->estimate < now->lower_bound || now->estimate >= now->upper_bound)
        now->estimate = NAN;
}

/* Weights on feasibility cuts, equalities and the ball's tangent whose sum is negative on the whole
 * box, or on the whole ball, prove that no prices exist. Where the box is open, the sum's slope
 * must vanish to within rounding. */
bool bounds_prove_no_prices(master *m, const centre_result *centre)
{
    enum { MOST, SIZE, SLOPES, SUMS };
    const decomposition *d = m->problem;
    const cut_list *cuts = &m->pool.cuts;
    double sum[SUMS] = {0}, open = 0;
    ZERO(m->scratch, m->price_count);
    for (int j = 0; j < cuts_count(cuts); j++) {
        const cut *c = &cuts->cuts.at[j];
        if (!c->feasibility)
            continue;
        cut_add_to(cuts, j, c->weight, m->scratch);
        sum[MOST] += c->weight * c->constant;
        sum[SIZE] += c->weight * fabs(c->constant);
        for (int e = 0; e < c->length; e++)
            sum[SLOPES] += c->weight * fabs(cuts->value.at[c->first + (size_t)e]);
    }
    comm_sum(m->holders, sum, SUMS);
    comm_sum(m->holders, m->scratch, (size_t)m->price_count);
    sum[MOST] += centre->side_constant;
    sum[SIZE] += centre->side_gross_constant;
    sum[SLOPES] += centre->side_gross_slope;
    for (int i = 0; i < m->price_count; i++)
        m->scratch[i] += centre->side_slope[i];
    double in_ball = sum[MOST] + sum_of_products(m->scratch, m->argument, m->price_count) +
                     rise_in_ball(m, m->scratch);
    for (int i = 0; i < m->price_count; i++) {
        const double *side = m->scratch[i] > 0 ? d->upper : d->lower;
        bool closed = side && isfinite(side[i]);
        double term = closed ? m->scratch[i] * side[i] : 0;
        sum[MOST] += term;
        sum[SIZE] += fabs(term);
        open += closed ? 0 : fabs(m->scratch[i]);
    }
    return comm_any(m->holders, in_ball < -1e-9 * sum[SIZE] ||
                                    (sum[MOST] < -1e-9 * sum[SIZE] && open <= 1e-12 * sum[SLOPES]));
}
