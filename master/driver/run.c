#include "master/driver/run.h"

#include "common/base/clock.h"

#include <math.h>

/* A gap has fallen markedly when it is below this share of the last one that did. */
static const double MARKED_FALL = 0.9;

failure *run_ask(master_run *run, const request *r)
{
    double start = clock_seconds();
    failure *failed = worker_pool_ask(&run->workers, r);
    run->result->worker_seconds += clock_seconds() - start;
    if (run->settings->divisible_seconds)
        *run->settings->divisible_seconds += run->workers.divisible;
    return failed;
}

double run_objective(const master_run *run, double lower, double upper)
{
    return run->problem && run->problem->prices_are_solution ? lower : upper;
}

double run_gap_between(const master_run *run, double lower, double upper)
{
    return progress_gap(run_objective(run, lower, upper), upper - lower);
}

double run_stopping_gap(const master_run *run)
{
    const progress *now = &run->now;
    if (run->settings->gap_is_relative)
        return isnan(now->relative_gap) ? INFINITY : now->relative_gap;
    return fmin(now->gap, run_gap_between(run, now->lower_bound, now->estimate));
}

void run_note_progress(master_run *run)
{
    run->last_progress.iteration = run->now.iteration + 1;
}

void run_forget_gap(master_run *run)
{
    run->last_progress.gap = INFINITY;
    run->last_progress.iteration = run->now.iteration;
}

double run_idle_iterations(const master_run *run)
{
    return run->now.iteration - run->last_progress.iteration;
}

failure *run_append_history(master_run *run, double seconds)
{
    run->now.seconds = seconds;
    if (run_stopping_gap(run) < MARKED_FALL * run->last_progress.gap) {
        run->last_progress.gap = run_stopping_gap(run);
        run->last_progress.iteration = run->now.iteration;
    }
    APPEND(run->result->history, run->now);
    if (run->settings->report)
        run->settings->report(run->settings->report_context, &run->now);
    return NULL;
}
