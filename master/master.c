/* The outer loop. */
#include "master/state.h"

#include "common/base/clock.h"
#include "master/driver/snapshot.h"

#include <math.h>

/* A run has stalled when its gap has not fallen by a tenth, nor its best value risen, in this many
 * iterations. Plain cuts reveal little each, so they get more, and more still with many prices. */
enum { REFINED_PATIENCE = 40, PLAIN_PATIENCE = 200 };
static const double MARKED_FALL = 0.9;

static const char INEXACT[] =
    "the oracle stays inexact when asked for exact values, and only those give a bound";

/* With fewer groups than this, even sparse cuts are best kept on rank 0, where cut space is open.
 */
enum { MANY_GROUPS = 32 };

/* So many centrings may seek a first point within the constraints, or a proof that there is none.
 */
enum { FIRST_CENTRINGS = 5 };

failure *master_ask(master *m, const request *o)
{
    double start = clock_seconds();
    failure *failed = worker_pool_ask(&m->workers, o);
    m->result->worker_seconds += clock_seconds() - start;
    if (m->settings->divisible_seconds)
        *m->settings->divisible_seconds += m->workers.divisible;
    return failed;
}

static failure *create(master *m)
{
    int n = m->price_count;
    NEW(&m->memory, m->argument, n);
    NEW(&m->memory, m->quantity, n);
    NEW(&m->memory, m->scratch, n);
    for (size_t i = 0; m->problem->oracle->refine && i < COUNT_OF(m->round_scratch); i++)
        NEW(&m->memory, m->round_scratch[i], n);
    NEW(&m->memory, m->moving, n);
    NEW(&m->memory, m->limit, n);
    NEW(&m->memory, m->anchor, n);
    NEW(&m->memory, m->side_slope, n);
    NEW(&m->memory, m->by_group, m->workers.group_count);
    NEW(&m->memory, m->best_values, m->workers.group_count);
    m->pool.keep_duplicates = m->settings->keep_duplicates;
    NEW(&m->memory, m->share, m->workers.group_count);
    NEW(&m->result->memory, m->result->price, n);
    NEW(&m->result->memory, m->result->quantity, n);
    TRY(marks_create(&m->moved, &m->memory, n));
    for (int g = 0; g < m->workers.group_count; g++)
        m->share[g] = 1;
    m->run = (memory_of_run){.now = {.lower_bound = -INFINITY,
                                     .upper_bound = m->settings->known_upper,
                                     .estimate = NAN,
                                     .relative_gap = NAN},
                             .level = -INFINITY,
                             .gain = NAN,
                             .barrier = INFINITY,
                             .height = NAN,
                             .crowding = 1,
                             .nearby = NAN,
                             .tested_value = -INFINITY,
                             .record_gap = INFINITY};
    if (m->problem->ceilings)
        TRY(ceilings_create(m));
    return model_create(&m->model, m->holders, n);
}

static failure *note_progress(master *m)
{
    progress *now = &m->run.now;
    now->iteration++;
    m->result->centre_steps += m->query == QUERY_CENTRE;
    m->result->kelley_steps += m->query == QUERY_VERTEX;
    now->seconds = clock_seconds() - m->started;
    double asked = bounds_asked(m);
    if (bounds_stopping_gap(m) < MARKED_FALL * m->run.record_gap) {
        m->run.record_gap = bounds_stopping_gap(m);
        m->run.record_iteration = now->iteration;
    }
    /* The second bound may lag far behind, or be missing. The subgradient method's gains are small.
     */
    double notable = master_follows_slopes(m) ? asked / 1000 : asked;
    if (m->run.gain > notable && !master_of_quantity(m))
        m->run.record_iteration = now->iteration;
    APPEND(m->result->history, *now);
    if (m->settings->report)
        m->settings->report(m->settings->report_context, now);
    return NULL;
}

/* Scales the query's prices, and returns h there. The next centring does better from where they
 * were. */
static double scale_to_edge(master *m)
{
    COPY(m->scratch, m->argument, m->price_count);
    for (int i = 0; i < m->price_count; i++)
        m->argument[i] *= m->edge;
    region_clamp(m);
    double smooth = query_publish(m);
    COPY(m->argument, m->scratch, m->price_count);
    return smooth;
}

/* Prices every block exactly, and tightens the model and the bounds. */
static failure *exact_pass(master *m)
{
    double smooth = query_publish(m);
    if (isnan(smooth))
        return failure_new(WALRAS_BAD_INPUT,
                           "iteration %.0f: the smooth term is not finite at the point",
                           m->run.now.iteration + 1);
    if (m->problem->curvature.price) {
        TRY(equilibrium_pass(m));
        return note_progress(m);
    }
    TRY(m->problem->lazy ? lazy_ask(m, smooth)
                         : master_ask(m, &(request){.kind = REQUEST_EVALUATE, .share = m->share}));
    TRY(consistency_check(m));
    TRY(recovery_note_prices(m));
    TRY(master_together(m, TASK_ABSORB));
    bounds_after_pass(m, m->problem->only_domain ? scale_to_edge(m) : smooth);
    if (m->problem->most_value && m->run.now.lower_bound > *m->problem->most_value)
        return failure_new(WALRAS_UNBOUNDED,
                           "the objective has passed the most that a finite optimum can be");
    TRY(vertex_tighten(m));
    horizon_review(m);
    return note_progress(m);
}

static void stop(master *m, walras_status status, stop_reason reason)
{
    m->result->status = status;
    m->result->stop = reason;
}

/* Gives the outcome a status, if the run is to end. */
static void judge(master *m)
{
    const progress *now = &m->run.now;
    double patience = m->problem->oracle->refine || m->problem->curvature.price
                          ? REFINED_PATIENCE
                          : PLAIN_PATIENCE + fmin(2.0 * m->price_count, 2000);
    if (m->disaggregate || m->problem->ceilings)
        patience = PLAIN_PATIENCE;
    bool feasible = !m->problem->oracle->refine || isfinite(now->upper_bound);
    bool proven = m->settings->gap_is_relative || now->gap <= m->settings->gap;
    if (now->lower_bound > m->settings->enough)
        stop(m, WALRAS_OPTIMAL, STOP_GAP);
    else if (feasible && bounds_stopping_gap(m) <= m->settings->gap &&
             (proven || m->run.horizon == 0))
        stop(m, WALRAS_OPTIMAL, proven ? STOP_GAP : STOP_ESTIMATE);
    else if (m->workers.answers.interrupted || (m->workers.interrupt && *m->workers.interrupt))
        stop(m, WALRAS_INTERRUPTED, STOP_SIGNAL);
    else if (now->iteration >= m->settings->max_iterations)
        stop(m, WALRAS_LIMIT, STOP_ITERATIONS);
    else if (clock_seconds() >= m->settings->deadline)
        stop(m, WALRAS_LIMIT, STOP_TIME);
    else if (m->run.horizon == 0 && now->iteration - m->run.record_iteration > patience)
        outcome_stall(m->result, "%s",
                      m->run.refusals > 0 ? INEXACT : "the gap has stopped falling");
    else if (m->run.refusals > patience)
        outcome_stall(m->result, "%s", INEXACT);
}

static failure *begin(master *m)
{
    m->started = clock_seconds();
    m->last_checkpoint = m->started - m->settings->checkpoints.unsaved_seconds;
    if (m->settings->checkpoints.resume_from)
        return checkpoint_restore(m);
    region_start(m);
    if (m->problem->oracle->refine)
        return rounds_enter(m);
    failure *failed = NULL;
    for (int tries = 0; tries < FIRST_CENTRINGS && !failed && !region_admits(m); tries++)
        failed = query_next(m);
    if (failed ? failed->status != WALRAS_STALLED : region_admits(m))
        return failed;
    failure_free(failed);
    return failure_new(WALRAS_STALLED, "no point was found on the equalities, in the ball and "
                                       "within the bounds, and no proof that there is none");
}

/* After a pass: gives the verdict or, without one, moves to the next prices. */
static failure *advance(master *m)
{
    if (m->run.now.iteration == 0)
        return NULL;
    judge(m);
    TRY(checkpoint_if_due(m, m->result->status));
    if (m->result->status != WALRAS_OK)
        return NULL;
    failure *failed = m->problem->oracle->refine ? rounds_refine(m) : query_next(m);
    if (!failed || failed->status != WALRAS_STALLED)
        return failed;
    /* Rounding has ended the centring. The bounds so far still hold. */
    outcome_stall(m->result, "%s", failed->message);
    failure_free(failed);
    return NULL;
}

static failure *iterate(master *m)
{
    TRY(begin(m));
    for (;;) {
        TRY(advance(m));
        if (m->result->status != WALRAS_OK)
            return NULL;
        TRY(exact_pass(m));
    }
}

/* What has chosen the prices, which need not be what was asked for. */
static const char *method_that_ran(const master *m)
{
    if (m->problem->curvature.price)
        return "newton";
    if (m->problem->oracle->refine)
        return "refinement";
    if (m->settings->method == METHOD_ACCPM && m->result->kelley_steps > 0)
        return m->result->centre_steps > 0 ? "accpm+kelley" : "kelley";
    return master_method_name(m->settings->method);
}

/* Brings the outcome up to date after work that began at `start`. */
static failure *report(master *m, double start, failure *failed)
{
    outcome *result = m->result;
    result->last = m->run.now;
    result->method = method_that_ran(m);
    result->solved =
        !failed && isfinite(m->problem->prices_are_solution ? result->last.lower_bound
                                                            : result->last.upper_bound);
    if (result->solved && result->status != WALRAS_OK)
        failed = recovery_replay(m);
    m->busy_seconds += clock_seconds() - start;
    result->master_seconds = m->busy_seconds - result->worker_seconds - result->checkpoint_seconds;
    return failed ? failed : recovery_mix(m);
}

/* What the family wants for its own work after the run. */
static failure *hand_over(master *m)
{
    if (m->settings->checkpoints.keep_last_state)
        TRY(snapshot_pack(m, &m->result->last_state));
    if (!m->problem->whole_cuts)
        return NULL;
    TRY(master_collect(m, (block_range){0, m->workers.group_count}));
    m->result->cuts = m->gathered;
    m->gathered = (cut_list){0};
    return NULL;
}

static failure *lead(master *m)
{
    double start = clock_seconds();
    failure *failed = iterate(m);
    return worker_pool_dismiss(&m->workers, report(m, start, failed ? failed : hand_over(m)));
}

static failure *set_up(master *m, const comm *t)
{
    const decomposition *d = m->problem;
    *m->result = (outcome){.price_count = d->price_count,
                           .groups = m->settings->groups < d->block_count ? m->settings->groups
                                                                          : d->block_count};
    int groups = m->result->groups;
    TRY(rivals_check(m));
    if (m->settings->factoring == FACTOR_SCALAPACK && (d->ball_radius > 0 || d->smooth.hessian))
        return failure_new(WALRAS_BAD_INPUT, "ScaLAPACK takes no ball and no full Hessian");
    m->disaggregate = d->sparse && groups == d->block_count && groups >= MANY_GROUPS;
    m->spread = m->disaggregate || (m->settings->factoring == FACTOR_SCALAPACK &&
                                    !d->oracle->refine && !d->curvature.price);
    m->alone = COMM_SELF;
    m->holders = m->spread ? t : &m->alone;
    TRY(worker_pool_create(&m->workers, t, d, groups));
    m->workers.interrupt = m->settings->interrupt;
    m->workers.keep_cuts = m->spread;
    return t->rank == 0 || m->spread ? create(m) : NULL;
}

static void tear_down(master *m)
{
    worker_pool_free(&m->workers);
    pool_free(&m->pool);
    model_free(&m->model);
    cuts_free(&m->mixture);
    cuts_free(&m->best_mixture);
    cuts_free(&m->gathered);
    free(m->past_prices.at);
    arena_free(&m->memory);
}

failure *master_solve(const comm *t, const decomposition *d, const settings *s, outcome *result)
{
    master m = {.problem = d, .settings = s, .result = result, .price_count = d->price_count};
    failure *failed = comm_agree(t, set_up(&m, t));
    if (!failed)
        failed = t->rank == 0 ? lead(&m) : master_follow(&m);
    tear_down(&m);
    outcome_share_ending(result, t);
    return failed;
}

failure *master_open(const decomposition *d, const settings *s, outcome *result, master **opened)
{
    master *m = malloc(sizeof *m);
    NEED(m);
    *m = (master){.problem = d, .settings = s, .result = result, .price_count = d->price_count};
    failure *failed = set_up(m, &m->alone);
    failed = failed ? failed : begin(m);
    if (failed)
        master_close(m);
    *opened = failed ? NULL : m;
    return failed;
}

failure *master_next_point(master *m, const query **call)
{
    double start = clock_seconds();
    failure *failed = m->result->status == WALRAS_OK ? advance(m) : NULL;
    query_publish(m);
    *call = &m->workers.query;
    return report(m, start, failed);
}

failure *master_take_answers(master *m)
{
    double start = clock_seconds();
    return report(m, start, exact_pass(m));
}

failure *master_save(master *m, const char *folder)
{
    return checkpoint_write(m, folder);
}

void master_close(master *m)
{
    if (m)
        tear_down(m);
    free(m);
}
