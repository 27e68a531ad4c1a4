/* The outer loop. */
#include "master/state.h"

#include "common/clock.h"

#include <limits.h>
#include <math.h>

/* A run has stalled when its gap has not fallen by a tenth in this many iterations. Plain cuts
 * reveal little each, so they get more, and more still with many prices. */
enum { REFINED_PATIENCE = 40, PLAIN_PATIENCE = 200 };
static const double MARKED_FALL = 0.9;

/* With fewer groups than this, even sparse cuts are best kept on rank 0, where cut space is open.
 */
enum { MANY_GROUPS = 32 };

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
    NEW(&m->memory, m->limit, n);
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
                             .barrier = INFINITY,
                             .height = NAN,
                             .crowding = 1,
                             .record_gap = INFINITY};
    return model_create(&m->model, m->holders, n);
}

static failure *note_progress(master *m)
{
    progress *now = &m->run.now;
    now->iteration++;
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
    double smooth = query_publish(m);
    TRY(master_ask(m, &(order){.kind = ORDER_EVALUATE, .share = m->share}));
    TRY(recovery_note_prices(m));
    TRY(master_together(m, TASK_ABSORB));
    bounds_after_pass(m, smooth);
    if (m->problem->most_value && m->run.now.lower_bound > *m->problem->most_value)
        return failure_new(WALRAS_UNBOUNDED,
                           "the objective has passed the most that a finite optimum can be");
    return note_progress(m);
}

static walras_status verdict(const master *m)
{
    const progress *now = &m->run.now;
    double patience = m->problem->oracle->refine
                          ? REFINED_PATIENCE
                          : PLAIN_PATIENCE + fmin(2.0 * m->price_count, 2000);
    if (m->disaggregate)
        patience = PLAIN_PATIENCE;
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
    if (m->settings->checkpoints.resume_from)
        return checkpoint_restore(m);
    region_start(m);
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
    result->solved = !failed && isfinite(result->last.upper_bound);
    if (result->solved)
        failed = recovery_replay(m);
    result->master_seconds =
        clock_seconds() - start - result->worker_seconds - result->checkpoint_seconds;
    return crew_dismiss(&m->crew, failed);
}

static failure *set_up(master *m, const team *t)
{
    const decomposition *d = m->problem;
    int groups = m->result->groups;
    m->disaggregate = d->sparse && groups == d->block_count && groups >= MANY_GROUPS;
    m->spread =
        m->disaggregate || (m->settings->factoring == FACTOR_SCALAPACK && !d->oracle->refine);
    m->alone = TEAM_OF_ONE;
    m->holders = m->spread ? t : &m->alone;
    TRY(crew_create(&m->crew, t, d, groups));
    m->crew.interrupt = m->settings->interrupt;
    m->crew.keep_cuts = m->spread;
    return t->rank == 0 || m->spread ? create(m) : NULL;
}

static void tear_down(master *m)
{
    crew_free(&m->crew);
    pool_free(&m->pool);
    model_free(&m->model);
    cuts_free(&m->mixture);
    cuts_free(&m->best_mixture);
    cuts_free(&m->all_cuts);
    free(m->past_prices.at);
    arena_free(&m->memory);
}

failure *master_solve(const team *t, const decomposition *d, const settings *s, outcome *result)
{
    *result = (outcome){.groups = s->groups < d->block_count ? s->groups : d->block_count};
    master m = {.problem = d, .settings = s, .result = result, .price_count = d->price_count};
    failure *failed = team_agree(t, set_up(&m, t));
    if (!failed)
        failed = t->rank == 0 ? lead(&m) : master_follow(&m);
    tear_down(&m);

    double news[] = {result->status, result->solved};
    team_copy(t, 0, news, COUNT_OF(news));
    result->status = (walras_status)news[0];
    result->solved = news[1] > 0;
    return failed;
}
