/* Tests an estimate further afield, where nothing says how far away the optimum may be.
 *
 * An estimate looks only a few steps ahead, and a slope too gentle to matter there may go on for
 * very long. So the model is centred within a horizon, which is widened until the centre runs off
 * towards it. This costs no call, and if it never happens the test is passed. Otherwise the oracle
 * is probed in that direction: first nearby, since it may not stand wild prices, and ever further
 * while nothing is lost. A gain refutes the estimate. A loss gives a cut that closes that way. */
#include "master/state.h"

#include "common/base/sum.h"

#include <float.h>
#include <math.h>

/* The last horizon, in lengths of the best prices or of 1. */
static const double FURTHEST = 1e14;
static const double WIDENING = 10, MOST_WIDENING = 1e3;
/* The centre has run off when it has gone this share of the way. */
static const double RUN_OFF = 0.1;

/* A rise below this share of the terms behind it is rounding. */
static const double ROUNDING = 64 * DBL_EPSILON;

/* It takes more cuts than prices to close all ways. So many probes may lose. */
enum { LOSSES = 40, LOSSES_PER_PRICE = 3, MOST_LOSSES = 400 };

static void begin_test(master *m)
{
    memory_of_run *run = &m->run;
    run->tested_value = run->now.lower_bound;
    run->home_reach = run->reach;
    run->horizon = run->probe_length = bounds_least_distance(m);
    run->losses_left = fmin(LOSSES + LOSSES_PER_PRICE * (double)m->price_count, MOST_LOSSES);
}

static bool has_gained(const master *m)
{
    return m->run.now.lower_bound > m->run.tested_value + bounds_asked(m);
}

static void end_test(master *m)
{
    memory_of_run *run = &m->run;
    run->horizon = 0;
    run->reach = run->home_reach;
    if (m->settings->fixed_anchor)
        ZERO(m->anchor, m->price_count);
    if (!has_gained(m))
        return;
    run->reach = fmax(run->reach, run->probe_length);
    run->record_gap = INFINITY;
    run->record_iteration = run->now.iteration;
    rivals_take_long_steps(m, run->now.lower_bound - run->tested_value, run->probe_length);
}

void horizon_review(master *m)
{
    memory_of_run *run = &m->run;
    if (run->horizon == 0) {
        if (m->problem->unknown_scale && has_gained(m) &&
            run->nearby - run->now.lower_bound <= bounds_asked(m))
            begin_test(m);
        return;
    }
    run->losses_left -= !(run->gain > 0);
    if (run->gain > -bounds_asked(m) / 100)
        run->probe_length *= WIDENING;
    else if (has_gained(m))
        run->losses_left = 0;
}

void horizon_measure_rise(master *m)
{
    const cut_list *cuts = &m->pool.cuts;
    double largest = 0, smooth = query_publish(m);
    for (const cut *c = cuts->cuts.at; c < cuts->cuts.at + cuts_count(cuts); c++) {
        double terms = 0;
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++)
            terms += fabs(cuts->value.at[e] * m->argument[cuts->index.at[e]]);
        largest = fmax(largest, c->weight * terms);
    }
    comm_max(m->holders, &largest, 1);
    m->rise = consistency_model_value(m, m->argument) - smooth - m->run.level -
              ROUNDING * (largest * m->workers.group_count + fabs(smooth));
}

static void shorten_step(master *m)
{
    memory_of_run *run = &m->run;
    double length = run->stride * run->reach, share = fmin(run->probe_length / length, 1);
    for (int i = 0; i < m->price_count; i++)
        m->argument[i] = m->anchor[i] + share * (m->argument[i] - m->anchor[i]);
    run->probe_length = share * length;
    m->query = share < 1 ? QUERY_OTHER : m->query;
    region_clamp(m);
}

failure *horizon_next(master *m)
{
    memory_of_run *run = &m->run;
    const double *best = m->result->price;
    double furthest = FURTHEST * fmax(1, sqrt(sum_of_products(best, best, m->price_count)));
    COPY(m->anchor, best, m->price_count);
    run->horizon = fmax(run->horizon, run->probe_length);
    while (run->losses_left > 0 && run->horizon < furthest && run->probe_length < FURTHEST) {
        run->reach = run->horizon;
        failure *failed = query_by_centre(m);
        if (failed && failed->status != WALRAS_STALLED)
            return failed;
        failure_free(failed);
        if (failed)
            break;
        if (run->stride > RUN_OFF && m->rise > bounds_asked(m)) {
            shorten_step(m);
            return NULL;
        }
        /* A slope that moved the centre by this share of the way shows so many times further. */
        run->horizon *= fmin(fmax(1 / run->stride, WIDENING), MOST_WIDENING);
    }
    end_test(m);
    COPY(m->argument, best, m->price_count);
    return query_by_centre(m);
}
