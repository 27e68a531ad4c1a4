#include "problems/direct.h"

#include "common/base/clock.h"
#include "common/io/store.h"
#include "master/driver/checkpoint.h"

#include <math.h>

typedef struct course {
    const comm *comm;
    const direct_method *method;
    void *state;
    const settings *settings;
    outcome *result;
    double started, last_checkpoint, checkpoint_cost;
} course;

static failure *read_saved(const char *path, record *saved)
{
    store file = {0};
    failure *failed = store_open(&file, path);
    failed = failed ? failed : store_read(&file, "master", saved);
    return failure_first(failed, store_close(&file));
}

static failure *take_history(course *c, const record *saved)
{
    enum { NUMBERS = sizeof(progress) / sizeof(double) };
    outcome *result = c->result;
    size_t rows = record_count(saved, "history") / NUMBERS;
    if (!rows)
        return record_lacks("history");
    RESIZE(result->history, rows);
    RECORD_GET(saved, "history", (double *)result->history.at, rows * NUMBERS);
    result->last = result->history.at[rows - 1];
    c->started -= result->last.seconds;
    return NULL;
}

static failure *begin(course *c)
{
    const char *path = c->settings->checkpoints.resume_from;
    record *saved = &c->result->last_state;
    if (!comm_any(c->comm, path))
        return c->method->begin(c->state, NULL);
    TRY(comm_agree(c->comm, c->comm->rank == 0 ? read_saved(path, saved) : NULL));
    TRY(comm_agree(c->comm, comm_broadcast(c->comm, 0, saved)));
    TRY(comm_agree(c->comm, take_history(c, saved)));
    return c->method->begin(c->state, saved);
}

/* What checkpoint_find looks for in any checkpoint, and the history. */
static failure *seal_and_write(course *c)
{
    outcome *result = c->result;
    record *to = &result->last_state;
    int none = 0, *iterations = NULL;
    RECORD_PUT(to, "groups", &result->groups, 1);
    RECORD_PUT(to, "stored_groups", &none, 1);
    RECORD_ADD(to, "iteration", iterations, result->last.iteration);
    for (int k = 0; k < result->last.iteration; k++)
        iterations[k] = k + 1;
    RECORD_PUT(to, "history", (const double *)result->history.at,
               result->history.count * sizeof(progress) / sizeof(double));
    return checkpoint_after_run(&c->settings->checkpoints, result, c->checkpoint_cost == 0);
}

static failure *write_checkpoint(course *c)
{
    double start = clock_seconds();
    c->result->last_state.count = 0;
    TRY(c->method->save(c->state, &c->result->last_state));
    TRY(comm_agree(c->comm, c->comm->rank == 0 ? seal_and_write(c) : NULL));
    c->last_checkpoint = clock_seconds();
    c->checkpoint_cost = c->last_checkpoint - start;
    c->result->checkpoint_seconds += c->checkpoint_cost;
    return NULL;
}

static failure *note_progress(course *c)
{
    outcome *result = c->result;
    result->last.seconds = clock_seconds() - c->started;
    APPEND(result->history, result->last);
    if (c->settings->report)
        c->settings->report(c->settings->report_context, &result->last);
    return NULL;
}

static failure *iterate(course *c)
{
    const settings *s = c->settings;
    outcome *result = c->result;
    TRY(c->method->advance(c->state, s->max_iterations, &result->last, &result->status));
    TRY(comm_agree(c->comm, note_progress(c)));
    bool leads = c->comm->rank == 0, signalled = comm_any(c->comm, s->interrupt && *s->interrupt);
    bool used_up = comm_any(c->comm, result->last.iteration >= s->max_iterations ||
                                         (leads && clock_seconds() >= s->deadline));
    if (result->status == WALRAS_OK)
        result->status = signalled ? WALRAS_INTERRUPTED : used_up ? WALRAS_LIMIT : WALRAS_OK;
    if (result->status == WALRAS_LIMIT)
        result->stop = result->last.iteration >= s->max_iterations ? STOP_ITERATIONS : STOP_TIME;
    bool due =
        leads && checkpoint_due(&s->checkpoints, result->status, (double)result->history.count,
                                clock_seconds() - c->last_checkpoint, c->checkpoint_cost);
    return comm_any(c->comm, due) ? write_checkpoint(c) : NULL;
}

failure *direct_solve(const comm *t, const direct_method *method, void *state, int groups,
                      const settings *s, outcome *result)
{
    double start = clock_seconds();
    course c = {t, method, state, s, result, start, start, 0};
    *result = (outcome){
        .method = method->name, .groups = groups, .last = {.estimate = NAN, .relative_gap = NAN}};
    failure *failed = begin(&c);
    while (!failed && result->status == WALRAS_OK)
        failed = iterate(&c);
    result->solved = !failed && isfinite(result->last.upper_bound);
    result->worker_seconds = clock_seconds() - start - result->checkpoint_seconds;
    return failed;
}
