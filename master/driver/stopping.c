#include "master/driver/stopping.h"

#include "common/base/clock.h"

static const char INEXACT[] =
    "the oracle stays inexact when asked for exact values, and only those give a bound";

static void stop(master_run *run, walras_status status, stop_reason reason)
{
    run->result->status = status;
    run->result->stop = reason;
}

void stop_if_converged(master_run *run, const method_standing *standing)
{
    const settings *s = run->settings;
    bool proven = s->gap_is_relative || run->now.gap <= s->gap;
    if (run->now.lower_bound > s->enough)
        stop(run, WALRAS_OPTIMAL, STOP_GAP);
    else if (!standing->lacks_solution && run_stopping_gap(run) <= s->gap &&
             (proven || !standing->testing_estimate))
        stop(run, WALRAS_OPTIMAL, proven ? STOP_GAP : STOP_ESTIMATE);
}

static bool limits_signalled(const comm *t, const settings *s)
{
    return comm_any(t, s->interrupt && *s->interrupt);
}

static bool limits_out_of_time(const comm *t, const settings *s)
{
    return comm_any(t, t->rank == 0 && clock_seconds() >= s->deadline);
}

void stop_at_limits(master_run *run, const comm *deciders)
{
    const settings *s = run->settings;
    bool signalled = limits_signalled(deciders, s) || run->workers.answers.interrupted;
    bool out_of_time = limits_out_of_time(deciders, s);
    if (run->result->status != WALRAS_OK)
        return;
    if (signalled)
        stop(run, WALRAS_INTERRUPTED, STOP_SIGNAL);
    else if (run->now.iteration >= s->max_iterations)
        stop(run, WALRAS_LIMIT, STOP_ITERATIONS);
    else if (out_of_time)
        stop(run, WALRAS_LIMIT, STOP_TIME);
}

walras_status stop_limit_reached(const master_run *run)
{
    if (limits_signalled(run->comm, run->settings))
        return WALRAS_INTERRUPTED;
    return limits_out_of_time(run->comm, run->settings) ? WALRAS_LIMIT : WALRAS_OK;
}

void stop_if_stalled(master_run *run, const method_standing *standing)
{
    if (run->result->status != WALRAS_OK)
        return;
    if (!standing->testing_estimate && run_idle_iterations(run) > standing->patience)
        outcome_stall(run->result, "%s",
                      standing->inexact_passes > 0 ? INEXACT : "the gap has stopped falling");
    else if (standing->inexact_passes > standing->patience)
        outcome_stall(run->result, "%s", INEXACT);
}
