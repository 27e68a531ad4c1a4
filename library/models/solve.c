/* Solving a model, and giving every rank its result. */
#include "library/models/model.h"

#include "common/base/clock.h"
#include "common/comm/symmetric.h"
#include "runner/run.h"

static void on_progress(void *context, const progress *row)
{
    walras_model *m = context;
    const walras_iteration shown = {row->iteration, row->lower_bound,  row->upper_bound,
                                    row->gap,       row->relative_gap, row->seconds};
    if (m->progress && m->progress(m->progress_context, &shown))
        m->interrupt = 1;
}

static failure *put_history(record *to, const outcome *result)
{
    static const struct {
        const char *name;
        size_t offset;
    } COLUMNS[] = {{"history.iteration", offsetof(progress, iteration)},
                   {"history.lower_bound", offsetof(progress, lower_bound)},
                   {"history.upper_bound", offsetof(progress, upper_bound)},
                   {"history.gap", offsetof(progress, gap)},
                   {"history.relative_gap", offsetof(progress, relative_gap)},
                   {"history.seconds", offsetof(progress, seconds)}};
    for (size_t k = 0; k < COUNT_OF(COLUMNS); k++) {
        double *column = NULL;
        RECORD_ADD(to, COLUMNS[k].name, column, result->history.count);
        for (size_t i = 0; i < result->history.count; i++)
            memcpy(&column[i], (const char *)&result->history.at[i] + COLUMNS[k].offset,
                   sizeof *column);
    }
    return NULL;
}

static failure *collect(void *context, void **state, const outcome *result)
{
    walras_model *m = context;
    TRY(m->kind->collect(m->data, &m->job, state, result, &m->result));
    return m->comm.rank == 0 ? put_history(&m->result, result) : NULL;
}

static failure *put_summary(record *to, const json_t *summary, walras_status status)
{
    char *text = json_dumps(summary, JSON_INDENT(2) | JSON_REAL_PRECISION(17));
    NEED(text);
    failure *failed = record_put_text(to, SUMMARY_FIELD, text);
    free(text);
    TRY(failed);
    int64_t code = status; /* of a type that the caller's arrays never have */
    return record_put(to, "status", FIELD_INT64, &code, 1);
}

static failure *read_summary(walras_model *m, walras_status *status)
{
    int64_t code = 0;
    const char *text = record_text(&m->result, SUMMARY_FIELD);
    if (!text)
        return NULL;
    RECORD_GET(&m->result, "status", &code, 1);
    *status = (walras_status)code;
    NEED(m->summary = json_loads(text, 0, NULL));
    return NULL;
}

/* Collective. Only rank 0 can have a summary; without one there is no result. */
static failure *share_result(walras_model *m, const json_t *summary, walras_status *status)
{
    if (!summary)
        m->result.count = 0;
    TRY(comm_agree(&m->comm, summary ? put_summary(&m->result, summary, *status) : NULL));
    TRY(comm_agree(&m->comm, comm_broadcast(&m->comm, 0, &m->result)));
    return comm_agree(&m->comm, read_summary(m, status));
}

static void clear_result(walras_model *m)
{
    record_free(&m->result);
    json_decref(m->summary);
    m->summary = NULL;
    m->message[0] = '\0';
}

walras_status walras_model_solve(walras_model *m)
{
    if (!m)
        return WALRAS_NO_MEMORY;
    const run_context context = {.started = clock_seconds(),
                                 .interrupt = &m->interrupt,
                                 .report = on_progress,
                                 .report_context = m,
                                 .collect = collect};
    walras_status status = WALRAS_OK;
    json_t *summary = NULL;
    clear_result(m);
    m->job.problem.count = m->job.hashes.count = 0;
    symmetric_hold_threads(true);
    failure *verdict = job_solve_in_memory(&m->job, &context, &status, &summary);
    symmetric_hold_threads(false);
    failure *unshared = share_result(m, summary, &status);
    json_decref(summary);
    m->interrupt = 0;
    if (unshared)
        clear_result(m);
    if (unshared || verdict)
        return model_report(m, failure_first(unshared, verdict));
    const char *cause = walras_model_get_text(m, "cause");
    snprintf(m->message, sizeof m->message, "%s", cause ? cause : "");
    return status;
}
