#include "master/cutting_plane/upper_bound.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"
#include "master/dual/bounds.h"

/* Without a proof, the optimum is taken to lie within this many last steps (Babonneau et al.). */
static const double STEPS_TO_OPTIMUM = 5;

/* The most that slope . (u - point) can be in the ball. */
static double rise_in_ball(const dual *d, const double *slope)
{
    const decomposition *p = d->problem;
    double rise = p->ball_radius * sqrt(sum_of_products(slope, slope, d->price_count));
    for (int i = 0; i < d->price_count; i++)
        rise += slope[i] * ((p->ball_centre ? p->ball_centre[i] : 0) - d->point[i]);
    return p->ball_radius > 0 ? rise : INFINITY;
}

/* The most that slope . (u - point) can be, less the rise of h above its tangent. */
static double rise_under_curvature(const dual *d, const double *slope)
{
    double least = d->smooth.least_curvature;
    return least > 0 ? sum_of_products(slope, slope, d->price_count) / (2 * least) : INFINITY;
}

static double imbalance(const active_set_rule *rule, double taken, double supplied)
{
    return rule && rule->imbalance ? rule->imbalance(taken, supplied) : taken - supplied;
}

static void take_bound(dual *d, double proven, double nearby)
{
    progress *now = &d->run->now;
    double known = d->run->settings->known_upper;
    now->estimate = dual_has_trust_region(d) && !isfinite(proven) ? nearby : proven;
    if (d->repairs > 0)
        now->upper_bound = known;
    if (proven < now->upper_bound || (isinf(proven) && now->upper_bound == known))
        recovery_keep(&d->recovery);
    if (proven < now->upper_bound && d->repairs == 0)
        now->upper_bound = proven;
    if (now->estimate < now->lower_bound || now->estimate >= now->upper_bound)
        now->estimate = NAN;
}

/* h lies above its tangent at the centre, so the maximum over the box is at most a sum over the
 * prices of (y - h') times the distance to the bound that it pushes against. Where that bound is
 * missing, nothing is proved, and the estimate takes a few last steps as the distance. */
double upper_bound_from_centre(dual *d, const centre_result *centre, double step_length)
{
    const decomposition *p = d->problem;
    precise_sum at_centre = {d->recovery.constant, centre->side_constant};
    double rise_in_box = 0, unopposed = 0, near = 0, *push = d->scratch;
    double far = fmax(STEPS_TO_OPTIMUM * step_length * d->trust_radius, dual_least_distance(d));
    supply_refresh(&d->smooth, d->point);
    for (int i = 0; i < d->price_count; i++) {
        supply s = supply_at(&d->smooth, i, d->point[i]);
        double taken = d->recovery.quantity[i] + centre->side_slope[i];
        push[i] = imbalance(p->active_set, taken, s.quantity);
        const double *side = push[i] > 0 ? p->upper : p->lower;
        double room = push[i] == 0 ? 0 : side ? fabs(side[i] - s.price) : INFINITY;
        sum_add(&at_centre, taken * s.price - s.profit);
        rise_in_box += fabs(push[i]) * room;
        if (room <= far)
            near += fabs(push[i]) * room;
        else
            unopposed += push[i] * push[i];
    }
    double proven = sum_value(at_centre) +
                    fmin(fmin(rise_in_box, rise_in_ball(d, push)), rise_under_curvature(d, push));
    proven += BOUND_ROUNDING * fabs(proven);
    double nearby = sum_value(at_centre) + near + sqrt(unopposed) * far;
    take_bound(d, proven, nearby);
    return nearby;
}

/* Weights on feasibility cuts, equalities and the ball's tangent whose sum is negative on the whole
 * box, or on the whole ball, prove that no prices exist. Where the box is open, the sum's slope
 * must vanish to within rounding. */
bool weights_prove_no_prices(dual *d, const centre_result *centre)
{
    enum { MOST, SIZE, SLOPES, SUMS };
    const cut_list *cuts = &d->cuts.pool.cuts;
    double sum[SUMS] = {0}, open = 0, *slope = d->scratch;
    ZERO(slope, d->price_count);
    for (int j = 0; j < cuts_count(cuts); j++) {
        const cut *c = &cuts->cuts.at[j];
        if (!c->feasibility)
            continue;
        cut_add_to(cuts, j, c->weight, slope);
        sum[MOST] += c->weight * c->constant;
        sum[SIZE] += c->weight * fabs(c->constant);
        for (int e = 0; e < c->length; e++)
            sum[SLOPES] += c->weight * fabs(cuts->value.at[c->first + (size_t)e]);
    }
    comm_sum(d->cuts.holders, sum, SUMS);
    comm_sum(d->cuts.holders, slope, (size_t)d->price_count);
    sum[MOST] += centre->side_constant;
    sum[SIZE] += centre->side_gross_constant;
    sum[SLOPES] += centre->side_gross_slope;
    for (int i = 0; i < d->price_count; i++)
        slope[i] += centre->side_slope[i];
    double in_ball =
        sum[MOST] + sum_of_products(slope, d->point, d->price_count) + rise_in_ball(d, slope);
    for (int i = 0; i < d->price_count; i++) {
        const double *side = slope[i] > 0 ? d->problem->upper : d->problem->lower;
        bool closed = side && isfinite(side[i]);
        double term = closed ? slope[i] * side[i] : 0;
        sum[MOST] += term;
        sum[SIZE] += fabs(term);
        open += closed ? 0 : fabs(slope[i]);
    }
    bool in_box = sum[MOST] < -1e-9 * sum[SIZE] && open <= 1e-12 * sum[SLOPES];
    return comm_any(d->cuts.holders, in_ball < -1e-9 * sum[SIZE] || in_box);
}
