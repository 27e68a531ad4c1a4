/* The outer loop. */
#include "master/state.h"

#include "common/clock.h"

#include <limits.h>
#include <math.h>

/* A run has stalled when its gap has not fallen by a tenth in this many iterations. Plain cuts
 * reveal little each, so they get more, and more still with many prices. */
enum { REFINED_PATIENCE = 40, PLAIN_PATIENCE = 200 };
static const double MARKED_FALL = 0.9;

settings settings_default(void)
{
    return (settings){.gap = 1e-6,
                      .max_iterations = INT_MAX,
                      .deadline = INFINITY,
                      .groups = 1,
                      .checkpoints.seconds = NAN};
}

void outcome_free(outcome *result)
{
    free(result->history.at);
    arena_free(&result->memory);
    *result = (outcome){0};
}

failure *master_ask(master *m, const order *o)
{
    double start = clock_seconds();
    failure *failed = crew_ask(&m->crew, o);
    m->result->worker_seconds += clock_seconds() - start;
    return failed;
}

static failure *create(master *m)
{
    int n = m->price_count;
    NEW(&m->memory, m->argument, n);
    NEW(&m->memory, m->quantity, n);
    NEW(&m->memory, m->scratch, n);
    NEW(&m->memory, m->moving, n);
    NEW(&m->memory, m->share, m->crew.group_count);
    NEW(&m->result->memory, m->result->price, n);
    NEW(&m->result->memory, m->result->quantity, n);
    TRY(marks_create(&m->moved, &m->memory, n));
    for (int g = 0; g < m->crew.group_count; g++)
        m->share[g] = 1;
    m->run = (memory_of_run){.now = {.lower_bound = -INFINITY,
                                     .upper_bound = INFINITY,
                                     .estimate = NAN,
                                     .relative_gap = NAN},
                             .constant = NAN,
                             .height = NAN,
                             .crowding = 1,
                             .record_gap = INFINITY};
    return model_create(&m->model, n);
}

static failure *note_progress(master *m)
{
    progress *now = &m->run.now;
    now->iteration++;
    now->cuts = cuts_count(&m->pool.cuts);
    now->seconds = clock_seconds() - m->started;
    if (bounds_stopping_gap(m) < MARKED_FALL * m->run.record_gap) {
        m->run.record_gap = bounds_stopping_gap(m);
        m->run.record_iteration = now->iteration;
    }
    APPEND(m->result->history, *now);
    if (m->settings->report)
        m->settings->report(m->settings->report_context, now);
    return NULL;
}

/* Prices every block exactly, and tightens the model and the bounds. */
static failure *exact_pass(master *m)
{
    bool refining = m->problem->oracle->refine;
    double smooth = query_publish(m);
    TRY(master_ask(m, &(order){.kind = ORDER_EVALUATE, .share = m->share}));
    if (refining)
        cuts_clear(&m->pool.cuts);
    TRY(pool_add(&m->pool, &m->crew.answers.cuts));
    bounds_after_pass(m, smooth);
    return note_progress(m);
}

static walras_status verdict(const master *m)
{
    const progress *now = &m->run.now;
    double patience = m->problem->oracle->refine
                          ? REFINED_PATIENCE
                          : PLAIN_PATIENCE + fmin(2.0 * m->price_count, 2000);
    if (bounds_stopping_gap(m) <= m->settings->gap)
        return WALRAS_OPTIMAL;
    if (m->crew.answers.interrupted || (m->crew.interrupt && *m->crew.interrupt))
        return WALRAS_INTERRUPTED;
    if (now->iteration >= m->settings->max_iterations || clock_seconds() >= m->settings->deadline)
        return WALRAS_LIMIT;
    if (now->iteration - m->run.record_iteration > patience)
        return WALRAS_STALLED;
    return WALRAS_RUNNING;
}

static failure *begin(master *m)
{
    TRY(create(m));
    if (m->settings->checkpoints.resume_from)
        return checkpoint_restore(m);
    query_start(m);
    if (m->problem->oracle->refine)
        TRY(rounds_enter(m));
    return exact_pass(m);
}

static failure *iterate(master *m)
{
    TRY(begin(m));
    for (;;) {
        m->result->status = verdict(m);
        TRY(checkpoint_if_due(m, m->result->status));
        if (m->result->status != WALRAS_RUNNING)
            return NULL;
        TRY(m->problem->oracle->refine ? rounds_refine(m) : query_next(m));
        TRY(exact_pass(m));
    }
}

static failure *lead(master *m)
{
    outcome *result = m->result;
    double start = m->started = m->last_checkpoint = clock_seconds();
    failure *failed = iterate(m);
    if (failed && failed->status == WALRAS_STALLED) {
        /* Rounding has ended the centring. The bounds so far still hold. */
        result->status = WALRAS_STALLED;
        failure_free(failed);
        failed = NULL;
    }
    result->last = m->run.now;
    if (isnan(m->run.constant))
        result->quantity = NULL;
    result->master_seconds =
        clock_seconds() - start - result->worker_seconds - result->checkpoint_seconds;
    return crew_dismiss(&m->crew, failed);
}

failure *master_solve(const team *t, const decomposition *d, const settings *s, outcome *result)
{
    *result = (outcome){.groups = s->groups < d->block_count ? s->groups : d->block_count};
    master m = {.problem = d, .settings = s, .result = result, .price_count = d->price_count};
    failure *failed = team_agree(t, crew_create(&m.crew, t, d, result->groups));
    m.crew.interrupt = s->interrupt;
    if (!failed)
        failed = t->rank == 0 ? lead(&m) : crew_serve(&m.crew);

    double status = t->rank == 0 ? result->status : 0;
    team_sum(t, &status, 1);
    result->status = (walras_status)status;

    crew_free(&m.crew);
    pool_free(&m.pool);
    model_free(&m.model);
    arena_free(&m.memory);
    return failed;
}
