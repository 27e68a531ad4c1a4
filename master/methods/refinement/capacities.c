#include "master/methods/refinement/capacities.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

/* At first, a quantity of twice its capacity meets a multiplier of this many typical prices. */
static const double FIRST_PENALTY = 1;
/* A multiplier that has not brought its quantity this much nearer gets a penalty that is higher by
 * the next factor, up to the last in all. */
static const double ENOUGH_NEARER = 0.5, PENALTY_GROWTH = 2, MOST_GROWTH = 1e6;
/* Aiming below the capacities may use this share of the gap. */
static const double GAP_FOR_MARGIN = 0.4;
/* Where a capacity is reached in every solution, rounding may pass it by this share. */
static const double OVERFLOW_ALLOWED = 1e-10;

static curve_point augmented_cost(const void *context, int i, double quantity)
{
    const master_run *run = context;
    const smooth_term *cost = &run->problem->smooth;
    return with_penalty(cost->at(cost->context, i, quantity), &run->workers.query, i, quantity);
}

/* Returns a capacity's multiplier as it was in the prices of the pass. The quantities behind those
 * prices differ by rounding from those that the pass then reports. */
static double multiplier_of(const dual *d, int i)
{
    return with_penalty((curve_point){0}, &d->run->workers.query, i, d->point[i]).first;
}

static double first_penalty(const decomposition *p, int i)
{
    return FIRST_PENALTY * p->typical_price / p->capacities[i];
}

failure *capacities_create(capacities *c, dual *d)
{
    const decomposition *p = d->problem;
    query *call = &d->run->workers.query;
    c->dual = d;
    NEW(&d->memory, c->miss, d->price_count);
    NEW(&d->run->result->memory, d->run->result->multiplier, d->price_count);
    d->smooth = (smooth_term){SMOOTH_OF_QUANTITY, augmented_cost, .context = d->run};
    for (int i = 0; i < d->price_count; i++) {
        c->miss[i] = INFINITY;
        call->penalty[i] = first_penalty(p, i);
        call->threshold[i] = p->capacities[i];
        if (p->first_multipliers && isfinite(p->capacities[i]))
            call->threshold[i] = p->capacities[i] - p->first_multipliers[i] / call->penalty[i];
    }
    return NULL;
}

capacity_terms capacities_appraise(const capacities *c)
{
    const dual *d = c->dual;
    const decomposition *p = d->problem;
    precise_sum profit = {0}, cost = {0}, slack = {0};
    for (int i = 0; i < d->price_count; i++) {
        double y = d->recovery.quantity[i], multiplier = multiplier_of(d, i);
        d->run->result->multiplier[i] = multiplier;
        supply quoted = supply_at(&p->smooth, i, d->point[i]);
        bool fits = y <= p->capacities[i] * (1 + OVERFLOW_ALLOWED) &&
                    (!p->smooth.true_up_to || y <= p->smooth.true_up_to[i]);
        sum_add(&profit, quoted.profit + (multiplier > 0 ? multiplier * p->capacities[i] : 0));
        sum_add(&cost, fits ? supply_at(&p->smooth, i, y).cost : INFINITY);
        sum_add(&slack, multiplier > 0 ? multiplier * fabs(p->capacities[i] - y) : 0);
    }
    return (capacity_terms){sum_value(profit), sum_value(cost), sum_value(slack)};
}

/* Returns how far below the capacities the multipliers aim, as a share of each capacity. */
static double margin_of(const dual *d)
{
    double worth = 0, least = fabs(sum_of(d->run->workers.answers.value, d->group_count));
    for (int i = 0; i < d->price_count; i++)
        worth += multiplier_of(d, i) > 0 ? multiplier_of(d, i) * d->problem->capacities[i] : 0;
    return fmin(GAP_FOR_MARGIN * d->run->settings->gap * least / worth, 1e-3);
}

void capacities_adapt(capacities *c)
{
    const dual *d = c->dual;
    const decomposition *p = d->problem;
    query *call = &d->run->workers.query;
    double margin = margin_of(d), slack = capacities_appraise(c).slack;
    /* A higher penalty helps only if the multipliers cause much of the gap. While the groups cause
     * more of it, the penalty would only slow them down. */
    bool multipliers_lag =
        slack >= d->appraisal.excess / 2 || d->appraisal.relative_gap <= d->run->settings->gap;
    for (int i = 0; i < d->price_count; i++) {
        if (isinf(p->capacities[i]))
            continue;
        double aim = p->capacities[i] * (1 - margin), multiplier = multiplier_of(d, i);
        double miss = multiplier > 0 ? fabs(d->recovery.quantity[i] - aim) : INFINITY;
        if (multipliers_lag && multiplier > 0 && miss > ENOUGH_NEARER * c->miss[i] &&
            miss > margin * aim)
            call->penalty[i] =
                fmin(PENALTY_GROWTH * call->penalty[i], MOST_GROWTH * first_penalty(p, i));
        c->miss[i] = miss;
        call->threshold[i] = aim - multiplier / call->penalty[i];
    }
}

failure *capacities_save_or_load(capacities *c, stored_state *stored)
{
    worker_pool *workers = &c->dual->run->workers;
    size_t count = (size_t)c->dual->price_count;
    TRY(stored_array(stored, "knee", workers->query.threshold, count));
    TRY(stored_array(stored, "stiffness", workers->query.penalty, count));
    TRY(stored_array(stored, "miss", c->miss, count));
    TRY(stored_array(stored, "last_values", workers->answers.value, (size_t)workers->group_count));
    if (stored->loading)
        capacities_appraise(c);
    return NULL;
}
