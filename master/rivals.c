/* The methods that ACCPM is measured against, on the same oracles, cuts and bounds.
 *
 * Kelley's method goes to the optimum of the model: the centre under a very heavy hat cut, within a
 * wide ball that keeps it finite. Frank-Wolfe does the same with the past merged into one cut. The
 * bundle method adds a proximal term to the objective, weighted by Kiwiel's rule. The subgradient
 * method keeps no model: it takes Polyak's step towards a target above the best value. */
#include "master/state.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

#include <math.h>

static const double HEAVY_HAT = 1e3, KELLEY_REACH = 100, KELLEY_WIDENING = 3;

/* A bundle step is serious if it gains this share of what the model promised. */
static const double SERIOUS = 0.1;

/* The subgradient's target comes halfway back after this many steps without a gain. */
enum { SUBGRADIENT_PATIENCE = 20 };

failure *rivals_check(const master *m)
{
    const decomposition *d = m->problem;
    master_method chosen = m->settings->method;
    bool on_prices = chosen == METHOD_BUNDLE || chosen == METHOD_SUBGRADIENT;
    if (on_prices && master_of_quantity(m))
        return failure_new(WALRAS_BAD_INPUT,
                           "this problem's masters are accpm, kelley and frank-wolfe");
    if (chosen == METHOD_FRANK_WOLFE && !master_of_quantity(m))
        return failure_new(WALRAS_BAD_INPUT, "frank-wolfe needs costs that are smooth");
    if (chosen == METHOD_SUBGRADIENT &&
        (d->ball_radius > 0 || (d->equalities && cuts_count(d->equalities))))
        return failure_new(WALRAS_BAD_INPUT,
                           "the subgradient method takes no ball and no equalities");
    return NULL;
}

bool rivals_move_anchor(const master *m)
{
    return m->settings->method != METHOD_BUNDLE || m->run.horizon > 0 ||
           !(m->run.gain < SERIOUS * m->run.height);
}

/* The objective's slope at the last prices, into `scratch`; at a bound, only what points inwards.
 */
static double find_slope(master *m)
{
    const decomposition *d = m->problem;
    for (int i = 0; i < m->price_count; i++) {
        double slope = m->quantity[i] - supply_at(&d->smooth, i, m->argument[i]).quantity;
        const double *side = slope > 0 ? d->upper : d->lower;
        m->scratch[i] = side && side[i] == m->argument[i] ? 0 : slope;
    }
    return sqrt(sum_of_products(m->scratch, m->scratch, m->price_count));
}

static double first_step(const master *m)
{
    return m->problem->sparse ? m->problem->typical_price : m->run.reach;
}

void rivals_adapt(master *m)
{
    memory_of_run *run = &m->run;
    double kept_promise = run->gain / run->height;
    if (m->settings->method == METHOD_KELLEY && run->now.iteration == 1)
        run->reach *= KELLEY_REACH;
    if (m->settings->method == METHOD_ACCPM)
        return;
    /* The region is only there to keep the step finite, and must not hold back one that pays. */
    if (m->problem->unknown_scale && kept_promise > 0.5 && run->stride > 0.5)
        run->reach *= KELLEY_WIDENING;
    if (m->settings->method != METHOD_BUNDLE)
        return;
    /* 2 (1 - kept_promise) would put the step at the top of a parabola through the three facts. */
    if (run->rival_weight == 0) {
        run->rival_weight = fmax(find_slope(m), 1e-9) / first_step(m);
        run->reach *= KELLEY_REACH;
    } else if (kept_promise > 0.5) {
        run->rival_weight *= fmax(2 * (1 - kept_promise), 0.1);
    } else if (kept_promise < -1) {
        run->rival_weight *= 1.3;
    }
}

void rivals_take_long_steps(master *m, double gain, double length)
{
    memory_of_run *run = &m->run;
    if (m->settings->method == METHOD_BUNDLE)
        run->rival_weight = fmin(run->rival_weight, gain / (length * length));
}

void rivals_set_goal(const master *m, centre_goal *goal)
{
    if (m->settings->method == METHOD_ACCPM)
        return;
    goal->hat_weight = HEAVY_HAT;
    goal->anchor = m->anchor;
    goal->stiffness = m->settings->method == METHOD_BUNDLE ? m->run.rival_weight : 0;
}

void rivals_subgradient_step(master *m)
{
    memory_of_run *run = &m->run;
    const cut_list *cuts = &m->pool.cuts;
    double length = find_slope(m), rise = 0;
    if (isfinite(run->gain) || run->rival_weight == 0) {
        if (run->rival_weight == 0)
            run->rival_weight = length * first_step(m) / 2;
        else if (run->gain >= run->rival_weight / 2)
            run->rival_weight *= 1.5;
        run->stride = run->gain > 0 ? 0 : run->stride + 1;
        if (fmod(run->stride, SUBGRADIENT_PATIENCE) == SUBGRADIENT_PATIENCE - 1)
            run->rival_weight /= 2;
        rise = run->rival_weight + fmax(-run->gain, 0);
    }
    /* At infeasible prices, step onto the far side of the most violated cut. */
    for (int j = 0, worst = -1; j < cuts_count(cuts); j++) {
        double violation = -cuts->cuts.at[j].constant - cut_dot(cuts, j, m->argument);
        if (!cuts->cuts.at[j].feasibility || violation <= (worst < 0 ? 0 : rise / 1.5))
            continue;
        ZERO(m->scratch, m->price_count);
        cut_add_to(cuts, worst = j, 1, m->scratch);
        length = sqrt(sum_of_products(m->scratch, m->scratch, m->price_count));
        rise = 1.5 * violation;
    }
    for (int i = 0; length > 0 && i < m->price_count; i++)
        m->argument[i] += rise / (length * length) * m->scratch[i];
    region_clamp(m);
}
