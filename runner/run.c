#include "runner/run.h"

#include "common/base/clock.h"
#include "common/io/store.h"
#include "master/options.h"
#include "problems/family/result.h"
#include "runner/families.h"
#include "runner/job_setup.h"
#include "runner/result_files.h"

#include <math.h>

/* Where a run without --out keeps its work if it is interrupted. */
static const char RESCUE_FOLDER[] = "walras-interrupted";

enum { WORK, WAITING, MESSAGES, MASTER, BYTES, RANK_SUMS };

typedef struct run {
    job *job;
    const run_context *given;
    void *state;
    record description;
    outcome result;
    bool negated;            /* see `prices_are_solution` */
    bool integer, maximises; /* see `decomposition` */
    double read_seconds, divisible_seconds;
    double others_megabytes, most_megabytes; /* the peaks of all ranks but 0: sum and largest */
    double loaded_at;
    comm_traffic traffic_before;
    double rank_sums[RANK_SUMS], most_work; /* over all ranks, since the loading */
} run;

const char *job_checkpoint_folder(const job *j)
{
    return options_given(&j->options, "out") ? options_text(&j->options, "out") : RESCUE_FOLDER;
}

static progress as_shown(const run *r, progress row)
{
    row = r->negated ? progress_negated(row) : row;
    if (r->integer)
        row.upper_bound = row.gap = INFINITY;
    return row;
}

static void report_as_it_is(void *context, const progress *row)
{
    const run *r = context;
    progress in_own_sense = r->maximises ? progress_negated(*row) : *row;
    r->given->report(r->given->report_context, &in_own_sense);
}

static void report_row(void *context, const progress *row)
{
    progress shown = as_shown(context, *row);
    report_as_it_is(context, &shown);
}

static settings settings_of(run *r, const decomposition *d)
{
    settings s = settings_from(&r->job->options, r->given->started,
                               d->default_groups ? d->default_groups : r->job->comm->size);
    s.gap_is_relative = r->job->family->gap_is_relative;
    s.checkpoints.only_if_interrupted = !s.checkpoints.folder;
    s.checkpoints.folder = r->given->collect ? NULL : job_checkpoint_folder(r->job);
    s.checkpoints.saving = r->given->saving;
    s.checkpoints.job = &r->description;
    s.checkpoints.problem = &r->job->problem;
    s.checkpoints.resume_from = r->given->resume_from ? r->given->resume_from->path.text : NULL;
    s.interrupt = r->given->interrupt;
    s.divisible_seconds = &r->divisible_seconds;
    s.report = r->given->report ? report_row : NULL;
    s.report_search = r->given->report ? report_as_it_is : NULL;
    s.checkpoints.keep_last_state = r->integer;
    s.report_context = r;
    return s;
}

static void show_outcome(run *r)
{
    outcome *result = &r->result;
    result->last = as_shown(r, result->last);
    for (size_t i = 0; i < result->history.count; i++)
        result->history.at[i] = as_shown(r, result->history.at[i]);
}

/* getrusage would count what the parent had before it started this program. */
static double peak_megabytes(void)
{
    static const char KEY[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "r");
    double megabytes = NAN;
    for (char line[128]; status && fgets(line, sizeof line, status);)
        if (strncmp(line, KEY, strlen(KEY)) == 0)
            megabytes = (double)strtol(line + strlen(KEY), NULL, 10) / 1024;
    if (status)
        fclose(status);
    return megabytes;
}

/* Each family warns of what depends on its own method. */
static void warn_of_unused_options(const run *r)
{
    const job *j = r->job;
    if (!options_given(&j->options, "out"))
        job_warn_unused(j, "checkpoint-every|restart", "there is no --out");
    if (r->given->resume_from)
        job_warn_unused(j, "warm-start|restart", "the run goes on from its checkpoint");
    if (options_is(&j->options, "master", "subgradient"))
        job_warn_unused(j, "newton", "the subgradient method has no Newton system");
    if (options_on(&j->options, "bound-only"))
        job_warn_unused(j, "effort", "--bound-only skips the search");
}

/* Once the inputs are known to be good, a new run clears away the checkpoints of the last. */
static failure *after_loading(run *r)
{
    const job *j = r->job;
    const char *out = options_text(&j->options, "out");
    if (j->comm->rank == 0)
        TRY(job_check_all_read(j));
    if (out && !r->given->resume_from)
        TRY(checkpoint_discard(out));
    warn_of_unused_options(r);
    return job_describe(j, &r->description);
}

static failure *load_and_solve(run *r)
{
    job *j = r->job;
    decomposition d;
    double start = clock_seconds();
    r->state = calloc(1, j->family->state_size);
    TRY(comm_agree(j->comm, r->state ? NULL : failure_no_memory()));
    TRY(j->family->load(j, r->state, &d));
    TRY(comm_agree(j->comm, after_loading(r)));
    r->traffic_before = comm_traffic_so_far(j->comm);
    r->loaded_at = clock_seconds();
    r->read_seconds = clock_seconds() - start;
    if (d.block_count == 1)
        job_warn_unused(j, "groups", "the problem has one block");
    r->negated = d.prices_are_solution;
    r->integer = j->family->integer || d.integer;
    r->maximises = d.maximises;
    settings s = settings_of(r, &d);
    if (j->family->prepare)
        TRY(j->family->prepare(j, r->state, comm_any(j->comm, r->given->resume_from), &s, &d));
    double preparing = clock_seconds() - start - r->read_seconds;
    failure *failed = j->family->solve ? j->family->solve(j, r->state, &d, &s, &r->result)
                                       : master_solve(j->comm, &d, &s, &r->result);
    r->result.worker_seconds += preparing;
    show_outcome(r);
    return j->family->conclude ? j->family->conclude(j, r->state, &s, &r->result, failed) : failed;
}

static void account_for_ranks(run *r)
{
    const comm *all = r->job->comm;
    comm_traffic now = comm_traffic_so_far(all), before = r->traffic_before;
    double *sum = r->rank_sums;
    sum[WAITING] = now.waiting - before.waiting;
    sum[MESSAGES] = now.moving - before.moving;
    sum[BYTES] = now.bytes - before.bytes;
    double busy = clock_seconds() - r->loaded_at - sum[WAITING] - sum[MESSAGES];
    sum[MASTER] = all->rank == 0 ? fmin(r->result.master_seconds, busy) : 0;
    r->most_work = sum[WORK] = fmax(0, busy - sum[MASTER] - r->result.checkpoint_seconds);
    comm_sum(all, sum, RANK_SUMS);
    comm_max(all, &r->most_work, 1);
}

static json_t *summarise_ranks(const run *r)
{
    static const char *const KEYS[] = {"work", "waiting", "messages", "master"};
    json_t *mean = json_object();
    int ranks = r->job->comm->size;
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        summary_set(mean, KEYS[i], r->rank_sums[i] / ranks);
    summary_set(mean, "imbalance",
                r->most_work > 0 ? r->most_work * ranks / r->rank_sums[WORK] : 1);
    return mean;
}

static failure *take_part(run *r)
{
    r->loaded_at = clock_seconds();
    failure *failed = load_and_solve(r);
    account_for_ranks(r);
    if (r->maximises)
        outcome_negate(&r->result);
    r->others_megabytes = r->most_megabytes = r->job->comm->rank > 0 ? peak_megabytes() : 0;
    comm_sum(r->job->comm, &r->others_megabytes, 1);
    comm_max(r->job->comm, &r->most_megabytes, 1);
    return failed;
}

static void run_free(run *r)
{
    if (r->state)
        r->job->family->release(r->state);
    free(r->state);
    record_free(&r->description);
    outcome_free(&r->result);
}

static void set_count(json_t *summary, const char *key, double count)
{
    json_object_set_new(summary, key, json_integer((json_int_t)count));
}

/* The figures that writing the result adds to. */
static void summarise_costs(const run *r, double write_seconds, json_t *summary)
{
    json_t *seconds = json_object_get(summary, "seconds");
    double own = peak_megabytes();
    summary_set(seconds, "write", write_seconds);
    summary_set(seconds, "total", clock_seconds() - r->given->started);
    summary_set(summary, "peak_memory_mb", own + r->others_megabytes);
    summary_set(summary, "rank_memory_mb", isnan(own) ? own : fmax(own, r->most_megabytes));
}

static json_t *summarise(const run *r, const failure *verdict)
{
    const outcome *result = &r->result;
    const progress *last = &result->last;
    json_t *summary = json_object(), *seconds = json_object();
    const char *status = walras_status_name(verdict ? verdict->status : result->status);
    json_object_set_new(summary, "status", json_string(status));
    json_object_set_new(summary, "method",
                        result->method ? json_string(result->method) : json_string("presolve"));
    const char *stop = stop_reason_name(verdict ? stop_reason_of(verdict->status, STOP_NONE)
                                                : outcome_stop_reason(result));
    json_object_set_new(summary, "stop_reason", stop ? json_string(stop) : json_null());
    double objective = r->maximises ? last->lower_bound : last->upper_bound;
    summary_set(summary, "objective", result->solved ? objective : NAN);
    summary_set(summary, "lower_bound", verdict ? NAN : last->lower_bound);
    summary_set(summary, "upper_bound", verdict ? NAN : last->upper_bound);
    summary_set(summary, "gap", verdict ? NAN : last->gap);
    summary_set(summary, "relaxation", NAN);
    summary_set(summary, "relative_gap", verdict ? NAN : last->relative_gap);
    if (verdict)
        json_object_set_new(summary, "cause", json_string(verdict->message));
    else if (result->status == WALRAS_STALLED || result->status == WALRAS_INFEASIBLE)
        json_object_set_new(summary, "cause", json_string(outcome_cause(result)));
    r->job->family->summarise(r->state, result, summary);
    set_count(summary, "iterations", last->iteration);
    set_count(summary, "centre_steps", result->centre_steps);
    set_count(summary, "kelley_steps", result->kelley_steps);
    set_count(summary, "newton_steps", last->newton_steps);
    set_count(summary, "scalapack_steps", last->distributed_steps);
    set_count(summary, "rounds", last->rounds);

    summary_set(seconds, "total", NAN); /* keeps the first place for it */
    summary_set(seconds, "read", r->read_seconds);
    summary_set(seconds, "master", result->master_seconds);
    summary_set(seconds, "workers", result->worker_seconds);
    summary_set(seconds, "checkpoint", result->checkpoint_seconds);
    json_object_set_new(summary, "seconds", seconds);
    json_object_set_new(summary, "rank_seconds", summarise_ranks(r));
    summary_set(summary, "divisible_seconds", r->divisible_seconds);
    summary_set(summary, "message_mb", r->rank_sums[BYTES] / (1 << 20));
    set_count(summary, "ranks", r->job->comm->size);
    set_count(summary, "groups", result->groups);
    summarise_costs(r, 0, summary);
    json_object_set_new(summary, "version", json_string(WALRAS_VERSION));
    set_count(summary, "format_version", STORE_FORMAT_VERSION);
    return summary;
}

static failure *conclude(run *r, failure *verdict, json_t **summary)
{
    const job *j = r->job;
    const char *out = options_text(&j->options, "out");
    if (verdict)
        r->result.solved = false;
    *summary = summarise(r, verdict);
    if (r->result.status == WALRAS_INTERRUPTED && !r->given->collect)
        notify(&j->warnings, "interrupted; to continue, run: walras resume %s",
               out ? out : RESCUE_FOLDER);
    if (r->result.status == WALRAS_STALLED && !verdict)
        notify(&j->warnings, "%s%s", outcome_cause(&r->result),
               r->result.solved ? "; this is the best result so far" : "");
    if (!out)
        return verdict;
    if (!r->result.solved && result_is_solution(out)) {
        notify(&j->warnings, "this run has no solution, so the earlier result stays in %s", out);
        return verdict;
    }
    if (r->given->saving)
        r->given->saving(true);
    double start = clock_seconds();
    failure *failed = result_stage(j, r->state, &r->result, *summary, out);
    summarise_costs(r, clock_seconds() - start, *summary);
    failed = failed ? failed : result_commit(*summary, out);
    if (r->given->saving)
        r->given->saving(false);
    return failure_first(failed, verdict);
}

static failure *prepare(run *r)
{
    const job *j = r->job;
    if (options_is(&j->options, "newton", "scalapack") && !j->comm->link)
        notify(&j->warnings, "ScaLAPACK needs a launcher such as mpirun; LAPACK is used");
    return job_describe(j, &r->description);
}

void job_call_off(const comm *t)
{
    failure_free(comm_agree(t, comm_broadcast(t, 0, &(record){0})));
}

static bool has_summary(const failure *failed)
{
    return !failed || failed->status == WALRAS_INFEASIBLE || failed->status == WALRAS_UNBOUNDED ||
           failed->status == WALRAS_STALLED;
}

failure *job_solve(job *j, const run_context *c, walras_status *status, json_t **summary)
{
    run r = {.job = j, .given = c};
    failure *failed = prepare(&r);
    if (failed) {
        job_call_off(j->comm);
    } else {
        failed = comm_agree(j->comm, comm_broadcast(j->comm, 0, &r.description));
        failed = failed ? failed : take_part(&r);
    }
    if (has_summary(failed))
        failed = conclude(&r, failed, summary);
    *status = r.result.status;
    run_free(&r);
    return failed;
}

/* Ranks with different options would wait for one another. */
static failure *check_ranks_agree(run *r)
{
    const comm *all = r->job->comm;
    record own = {0};
    TRY(comm_agree(all, all->rank == 0 ? prepare(r) : NULL));
    TRY(comm_agree(all, comm_broadcast(all, 0, &r->description)));
    failure *failed = job_describe(r->job, &own);
    bool same = own.count == r->description.count;
    for (const field *f = record_next(&own, NULL); same && f; f = record_next(&own, f)) {
        const char *text = record_text(&r->description, f->name);
        same = text && strcmp(text, record_text(&own, f->name)) == 0;
    }
    record_free(&own);
    if (!failed && !same)
        failed = failure_new(WALRAS_BAD_INPUT, "rank %d has other options than rank 0", all->rank);
    return comm_agree(all, failed);
}

static failure *hand_over(run *r, failure *verdict, json_t **summary)
{
    const comm *all = r->job->comm;
    r->result.solved &= !verdict;
    if (all->rank == 0)
        verdict = conclude(r, verdict, summary);
    double start = clock_seconds();
    failure *failed =
        comm_agree(all, r->given->collect(r->given->report_context, &r->state, &r->result));
    if (*summary)
        summarise_costs(r, clock_seconds() - start, *summary);
    if (failed) {
        json_decref(*summary);
        *summary = NULL;
    }
    return failure_first(failed, verdict);
}

failure *job_solve_in_memory(job *j, const run_context *c, walras_status *status, json_t **summary)
{
    run r = {.job = j, .given = c};
    failure *failed = check_ranks_agree(&r);
    failed = failed ? failed : comm_agree(j->comm, take_part(&r));
    if (has_summary(failed))
        failed = hand_over(&r, failed, summary);
    *status = r.result.status;
    run_free(&r);
    return failed;
}

static failure *receive_job(run *r)
{
    const family *f = NULL;
    TRY(comm_broadcast(r->job->comm, 0, &r->description));
    if (!r->description.count)
        return NULL;
    TRY(job_family_of(&r->description, &f));
    TRY(job_choose(r->job, f));
    return options_restore(&r->job->options, &r->description);
}

failure *job_join(job *j, const run_context *c)
{
    run r = {.job = j, .given = c};
    failure *failed = comm_agree(j->comm, receive_job(&r));
    if (!failed && j->family)
        failed = take_part(&r);
    run_free(&r);
    return failed;
}
