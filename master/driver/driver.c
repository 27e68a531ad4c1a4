#include "master/driver/driver.h"

#include "common/base/clock.h"
#include "master/driver/checkpoint.h"
#include "master/driver/snapshot.h"
#include "master/driver/stopping.h"

#include <math.h>

struct master {
    master_run run;
    void *state;          /* the method's */
    const comm *deciders; /* the ranks that run the loop: rank 0 alone, or all for `step` */
    comm alone;
    bool can_judge;       /* the method knows where the run stands */
    size_t restored_rows; /* of the history, which a checkpoint has already */
    double outer_steps;   /* that this process has taken */
    checkpoint_timer checkpoints;
    double started, busy_seconds;
};

static failure *write_snapshot(void *context, store *file)
{
    master *m = context;
    return snapshot_write(&m->run, m->state, file);
}

failure *master_save(master *m, const char *folder)
{
    return checkpoint_write(&m->run.settings->checkpoints, folder, m->checkpoints.cost == 0,
                            write_snapshot, m);
}

static failure *save_steps(master *m)
{
    const checkpoint_plan *plan = &m->run.settings->checkpoints;
    TRY(snapshot_pack_steps(&m->run, m->state));
    bool writes = m->deciders->rank == 0, first = m->checkpoints.cost == 0;
    return comm_agree(m->deciders,
                      writes ? checkpoint_after_run(plan, m->run.result, first) : NULL);
}

static failure *checkpoint_if_due(master *m)
{
    const checkpoint_plan *plan = &m->run.settings->checkpoints;
    outcome *result = m->run.result;
    size_t rows = result->history.count == m->restored_rows ? 0 : result->history.count;
    bool due = checkpoint_timer_due(&m->checkpoints, plan, result->status, (double)rows);
    if (!comm_any(m->deciders, due && m->deciders->rank == 0))
        return NULL;
    double start = clock_seconds();
    failure *failed = m->run.method->step ? save_steps(m) : master_save(m, plan->folder);
    result->unsaved = failed;
    TRY(failed);
    checkpoint_timer_note(&m->checkpoints, start, result);
    return NULL;
}

static failure *write_packed(master *m)
{
    checkpoint_plan plan = m->run.settings->checkpoints;
    packed_sections sections = {0};
    double start = clock_seconds();
    TRY(m->run.method->pack(m->state, &sections));
    plan.problem = sections.problem;
    TRY(checkpoint_after_run(&plan, &(outcome){.last_state = *sections.master},
                             m->checkpoints.cost == 0));
    checkpoint_timer_note(&m->checkpoints, start, m->run.result);
    return NULL;
}

/* Collective. Rank 0 says whether a checkpoint is due. */
static failure *save_outer(master *m, bool due)
{
    const comm *all = m->deciders;
    if (!comm_any(all, due && all->rank == 0 && m->run.settings->checkpoints.folder))
        return NULL;
    failure *failed = m->run.method->keep_journal ? m->run.method->keep_journal(m->state) : NULL;
    failed = failed ? failed : comm_agree(all, all->rank == 0 ? write_packed(m) : NULL);
    m->run.result->unsaved = failed;
    return failed;
}

static bool due_before_outer_step(const master *m)
{
    const checkpoint_plan *plan = &m->run.settings->checkpoints;
    walras_status status = m->run.result->status;
    if (!m->run.method->keep_journal)
        return checkpoint_timer_due(&m->checkpoints, plan, status, m->outer_steps);
    return status == WALRAS_OK && !plan->only_if_interrupted && plan->seconds != INFINITY;
}

/* A method with a journal may end within a step, or in `finish`, so its last checkpoint follows
 * both. */
static bool due_after_outer_run(const master *m, const failure *failed)
{
    if (!m->run.method->keep_journal)
        return false;
    return failed ? failed->status == WALRAS_SYSTEM_ERROR
                  : checkpoint_due(&m->run.settings->checkpoints, m->run.result->status, 0, 0, 0);
}

static failure *begin(master *m)
{
    master_run *run = &m->run;
    const checkpoint_plan *plan = &run->settings->checkpoints;
    run->result->method = run->method->name;
    m->started = clock_seconds();
    m->checkpoints.last = m->started - plan->unsaved_seconds;
    if (!comm_any(m->deciders, plan->resume_from))
        return run->method->start(m->state);
    failure *failed =
        (run->method->step ? snapshot_read_steps : snapshot_read)(run, m->state, plan->resume_from);
    run->result->checkpoint_seconds += clock_seconds() - m->started;
    m->started -= run->now.seconds;
    m->restored_rows = run->result->history.count;
    /* A method without prices gives its verdict only from a step. */
    m->can_judge = !run->method->step;
    return failed;
}

static void judge(master *m)
{
    const master_method *method = m->run.method;
    if (!method->standing) {
        stop_at_limits(&m->run, m->deciders);
        return;
    }
    method_standing standing = method->standing(m->state);
    stop_if_converged(&m->run, &standing);
    stop_at_limits(&m->run, m->deciders);
    stop_if_stalled(&m->run, &standing);
}

static failure *next_point(master *m)
{
    failure *failed = m->run.method->next_point ? m->run.method->next_point(m->state) : NULL;
    if (!failed || failed->status != WALRAS_STALLED)
        return failed;
    /* Rounding has ended the search for a point. The bounds so far still hold. */
    outcome_stall(m->run.result, "%s", failed->message);
    failure_free(failed);
    return NULL;
}

/* Between two iterations: gives the verdict or, without one, moves to the next point. */
static failure *advance(master *m)
{
    if (!m->can_judge)
        return NULL;
    if (m->run.method->judge) {
        TRY(m->run.method->judge(m->state, stop_limit_reached(&m->run), &m->run.result->status));
        return save_outer(m, due_before_outer_step(m));
    }
    judge(m);
    TRY(checkpoint_if_due(m));
    return m->run.result->status == WALRAS_OK ? next_point(m) : NULL;
}

static failure *iterate_once(master *m)
{
    master_run *run = &m->run;
    const master_method *method = run->method;
    if (method->step) {
        TRY(method->step(m->state, run->settings->max_iterations, &run->now, &run->result->status));
    } else {
        request evaluation = {.kind = REQUEST_EVALUATE};
        TRY(method->write_query(m->state, &evaluation));
        TRY(run_ask(run, &evaluation));
        TRY(method->absorb(m->state));
        run->now.iteration++;
    }
    if (method->judge) {
        m->outer_steps++;
        m->can_judge = run->result->status == WALRAS_OK;
        return NULL;
    }
    m->can_judge = true;
    return comm_agree(m->deciders, run_append_history(run, clock_seconds() - m->started));
}

static failure *iterate(master *m)
{
    TRY(advance(m));
    while (m->run.result->status == WALRAS_OK) {
        TRY(iterate_once(m));
        TRY(advance(m));
    }
    return NULL;
}

/* Brings the outcome up to date after work that began at `start`. */
static failure *update_outcome(master *m, double start, failure *failed)
{
    const master_run *run = &m->run;
    outcome *result = run->result;
    result->last = run->now;
    result->solved =
        !failed && isfinite(run_objective(run, run->now.lower_bound, run->now.upper_bound));
    if (!failed && run->method->update_outcome)
        failed = run->method->update_outcome(m->state);
    m->busy_seconds += clock_seconds() - start;
    result->master_seconds = m->busy_seconds - result->worker_seconds - result->checkpoint_seconds;
    return failed;
}

static failure *lead(master *m)
{
    double start = clock_seconds();
    failure *failed = begin(m);
    failed = failed ? failed : iterate(m);
    if (!failed && m->run.settings->checkpoints.keep_last_state)
        failed = snapshot_pack(&m->run, m->state, &m->run.result->last_state);
    return worker_pool_dismiss(&m->run.workers, update_outcome(m, start, failed));
}

/* The other ranks answer requests, and take part in the tasks that the method summons them to. */
static failure *follow(master *m)
{
    for (;;) {
        int task = 0;
        TRY(worker_pool_serve(&m->run.workers, &task));
        if (!task)
            return NULL;
        /* Rank 0 has the same failure, and decides what comes of it. */
        failure_free(m->run.method->serve(m->state, task));
    }
}

static void initialise(master *m, const comm *t, const master_method *method, const settings *s,
                       outcome *result)
{
    *m = (master){.run = {.comm = t ? t : &m->alone,
                          .method = method,
                          .settings = s,
                          .result = result,
                          .now = {.lower_bound = -INFINITY,
                                  .upper_bound = s->known_upper,
                                  .estimate = NAN,
                                  .relative_gap = NAN},
                          .last_progress.gap = INFINITY},
                  .deciders = method->step ? t : &m->alone,
                  .alone = COMM_SELF};
}

static failure *set_up(master *m, const decomposition *d)
{
    master_run *run = &m->run;
    const settings *s = run->settings;
    outcome *result = run->result;
    run->problem = d;
    *result = (outcome){.price_count = d->price_count,
                        .groups = s->groups < d->block_count ? s->groups : d->block_count};
    if (run->method->accepts)
        TRY(run->method->accepts(d));
    if (s->factoring == FACTOR_SCALAPACK && (d->ball_radius > 0 || d->smooth.hessian))
        return failure_new(WALRAS_BAD_INPUT, "ScaLAPACK takes no ball and no full Hessian");
    TRY(worker_pool_create(&run->workers, run->comm, d, result->groups));
    run->workers.interrupt = s->interrupt;
    if (run->comm->rank > 0 && !run->method->serve)
        return NULL;
    if (run->comm->rank == 0) {
        NEW(&result->memory, result->price, d->price_count);
        NEW(&result->memory, result->quantity, d->price_count);
    }
    NEED(m->state = calloc(1, run->method->state_size));
    return run->method->create(m->state, run);
}

static void tear_down(master *m)
{
    if (m->state)
        m->run.method->destroy(m->state);
    free(m->state);
    worker_pool_free(&m->run.workers);
}

failure *driver_solve(const comm *t, const master_method *method, const decomposition *d,
                      const settings *s, outcome *result)
{
    master m;
    initialise(&m, t, method, s, result);
    failure *failed = comm_agree(t, set_up(&m, d));
    if (!failed)
        failed = t->rank == 0 ? lead(&m) : follow(&m);
    tear_down(&m);
    outcome_share_ending(result, t);
    return failed;
}

failure *driver_solve_by_steps(const comm *t, const master_method *method, void *state, int groups,
                               const settings *s, outcome *result)
{
    double start = clock_seconds();
    master m;
    initialise(&m, t, method, s, result);
    m.state = state;
    *result = (outcome){.groups = groups};
    failure *failed = begin(&m);
    failed = failed ? failed : iterate(&m);
    result->last = m.run.now;
    result->solved = !failed && isfinite(result->last.upper_bound);
    result->worker_seconds = clock_seconds() - start - result->checkpoint_seconds;
    return failed;
}

failure *driver_solve_outer(const comm *t, const master_method *method, void *state,
                            const settings *s, outcome *result)
{
    master m;
    initialise(&m, t, method, s, result);
    m.state = state;
    m.can_judge = true;
    m.checkpoints.last = clock_seconds();
    if (method->start)
        TRY(method->start(state));
    failure *failed = iterate(&m);
    if (method->finish)
        failed = method->finish(state, failed);
    return failure_first(failed, save_outer(&m, due_after_outer_run(&m, failed)));
}

failure *driver_open(const master_method *method, const decomposition *d, const settings *s,
                     outcome *result, master **opened)
{
    master *m = malloc(sizeof *m);
    NEED(m);
    initialise(m, NULL, method, s, result);
    failure *failed = set_up(m, d);
    failed = failed ? failed : begin(m);
    if (failed)
        master_close(m);
    *opened = failed ? NULL : m;
    return failed;
}

failure *master_next_point(master *m, const query **call)
{
    double start = clock_seconds();
    failure *failed = m->run.result->status == WALRAS_OK ? advance(m) : NULL;
    /* The query is written again for the answers, and a failure in it is reported then. */
    failure_free(m->run.method->write_query(m->state, &(request){0}));
    *call = &m->run.workers.query;
    return update_outcome(m, start, failed);
}

failure *master_take_answers(master *m)
{
    double start = clock_seconds();
    return update_outcome(m, start, iterate_once(m));
}

void master_close(master *m)
{
    if (m)
        tear_down(m);
    free(m);
}
