/* Hard ceilings on the quantities of refining oracles, by the method of multipliers.
 *
 * Above a knee, a price rises with a queue. The rounds see that as part of the cost. After each
 * pass the knee moves, so that the queue of that moment would stand with the quantity at its aim.
 * The aim is a little below the ceiling, so that the quantities end up truly feasible.
 *
 * With prices g'(y) + queue, no quantity up to the ceiling c earns more than
 * y g'(y) - g(y) + queue c,  which keeps the lower bound a proof. */
#include "master/state.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

#include <math.h>

/* At first, a quantity of twice its ceiling meets a queue of this many typical prices. */
static const double FIRST_STIFFNESS = 1;
/* A queue that has not brought its quantity this much nearer gets stiffer by the next factor, up to
 * the last in all. */
static const double ENOUGH_NEARER = 0.5, STIFFENING = 2, STIFFEST = 1e6;
/* Aiming below the ceilings may use this share of the gap. */
static const double GAP_FOR_MARGIN = 0.4;
/* Where a ceiling is reached in every solution, rounding may pass it by this share. */
static const double OVERFLOW_ALLOWED = 1e-10;

static curve_point softened_at(const void *context, int i, double quantity)
{
    const master *m = context;
    const smooth_term *cost = &m->ceilings.given->smooth;
    return with_queue(cost->at(cost->context, i, quantity), &m->workers.query, i, quantity);
}

/* As the pass quoted it. Its quantities differ from those that it then counts by rounding. */
static double queue_of(const master *m, int i)
{
    return with_queue((curve_point){0}, &m->workers.query, i, m->argument[i]).first;
}

static double first_stiffness(const decomposition *d, int i)
{
    return FIRST_STIFFNESS * d->typical_price / d->ceilings[i];
}

failure *ceilings_create(master *m)
{
    const decomposition *d = m->ceilings.given = m->problem;
    query *call = &m->workers.query;
    NEW(&m->memory, m->ceilings.miss, m->price_count);
    NEW(&m->result->memory, m->result->queue, m->price_count);
    m->ceilings.softened = *d;
    m->ceilings.softened.smooth = (smooth_term){SMOOTH_OF_QUANTITY, softened_at, .context = m};
    m->problem = &m->ceilings.softened;
    for (int i = 0; i < m->price_count; i++) {
        m->ceilings.miss[i] = INFINITY;
        call->stiffness[i] = first_stiffness(d, i);
        call->knee[i] = d->ceilings[i];
        if (d->first_queues && isfinite(d->ceilings[i]))
            call->knee[i] = d->ceilings[i] - d->first_queues[i] / call->stiffness[i];
    }
    return NULL;
}

ceiling_terms ceilings_appraise(const master *m)
{
    const decomposition *d = m->ceilings.given;
    precise_sum profit = {0}, cost = {0}, slack = {0};
    for (int i = 0; i < m->price_count; i++) {
        double y = m->quantity[i], queue = queue_of(m, i);
        m->result->queue[i] = queue;
        supply quoted = supply_at(&d->smooth, i, m->argument[i]);
        bool fits = y <= d->ceilings[i] * (1 + OVERFLOW_ALLOWED) &&
                    (!d->smooth.true_up_to || y <= d->smooth.true_up_to[i]);
        sum_add(&profit, quoted.profit + (queue > 0 ? queue * d->ceilings[i] : 0));
        sum_add(&cost, fits ? supply_at(&d->smooth, i, y).cost : INFINITY);
        sum_add(&slack, queue > 0 ? queue * fabs(d->ceilings[i] - y) : 0);
    }
    return (ceiling_terms){sum_value(profit), sum_value(cost), sum_value(slack)};
}

/* As a share of each ceiling. */
static double margin_of(const master *m)
{
    double worth = 0, least = fabs(sum_of(m->workers.answers.value, m->workers.group_count));
    for (int i = 0; i < m->price_count; i++)
        worth += queue_of(m, i) > 0 ? queue_of(m, i) * m->problem->ceilings[i] : 0;
    return fmin(GAP_FOR_MARGIN * m->settings->gap * least / worth, 1e-3);
}

void ceilings_adapt(master *m)
{
    const decomposition *d = m->problem;
    query *call = &m->workers.query;
    double margin = margin_of(m), slack = ceilings_appraise(m).slack;
    /* While the routes are further off than the queues, stiffness would only slow them. */
    bool queues_lag = slack >= m->run.excess / 2 || m->run.pass_relative_gap <= m->settings->gap;
    for (int i = 0; i < m->price_count; i++) {
        if (isinf(d->ceilings[i]))
            continue;
        double aim = d->ceilings[i] * (1 - margin), queue = queue_of(m, i);
        double miss = queue > 0 ? fabs(m->quantity[i] - aim) : INFINITY;
        if (queues_lag && queue > 0 && miss > ENOUGH_NEARER * m->ceilings.miss[i] &&
            miss > margin * aim)
            call->stiffness[i] =
                fmin(STIFFENING * call->stiffness[i], STIFFEST * first_stiffness(d, i));
        m->ceilings.miss[i] = miss;
        call->knee[i] = aim - queue / call->stiffness[i];
    }
}

failure *ceilings_save(const master *m, record *to)
{
    RECORD_PUT(to, "knee", m->workers.query.knee, m->price_count);
    RECORD_PUT(to, "stiffness", m->workers.query.stiffness, m->price_count);
    RECORD_PUT(to, "miss", m->ceilings.miss, m->price_count);
    RECORD_PUT(to, "last_values", m->workers.answers.value, m->workers.group_count);
    return NULL;
}

failure *ceilings_load(master *m, const record *from)
{
    RECORD_GET(from, "knee", m->workers.query.knee, m->price_count);
    RECORD_GET(from, "stiffness", m->workers.query.stiffness, m->price_count);
    RECORD_GET(from, "miss", m->ceilings.miss, m->price_count);
    RECORD_GET(from, "last_values", m->workers.answers.value, m->workers.group_count);
    ceilings_appraise(m);
    return NULL;
}
