#include "master/driver/outcome.h"

#include <math.h>
#include <stdio.h>

void outcome_free(outcome *result)
{
    free(result->history.at);
    free(result->mixed.at);
    cuts_free(&result->cuts);
    record_free(&result->last_state);
    arena_free(&result->memory);
    *result = (outcome){0};
}

double progress_gap(double objective, double distance)
{
    return isfinite(distance) ? distance / fmax(1, fabs(objective)) : INFINITY;
}

void outcome_set_objective(outcome *result, double objective)
{
    progress *last = &result->last;
    last->upper_bound = objective;
    last->lower_bound = fmin(last->lower_bound, objective);
    last->gap = progress_gap(objective, objective - last->lower_bound);
}

void outcome_stall(outcome *result, const char *cause_format, ...)
{
    char cause[sizeof result->cause]; /* The old cause may be among the arguments. */
    va_list arguments;
    va_start(arguments, cause_format);
    vsnprintf(cause, sizeof cause, cause_format, arguments);
    va_end(arguments);
    memcpy(result->cause, cause, strlen(cause) + 1);
    result->status = WALRAS_STALLED;
    result->stop = STOP_NO_PROGRESS;
}

const char *outcome_cause(const outcome *result)
{
    return result->cause[0] ? result->cause : "the gap has stopped falling";
}

stop_reason outcome_stop_reason(const outcome *result)
{
    return stop_reason_of(result->status, result->stop);
}

stop_reason stop_reason_of(walras_status status, stop_reason stop)
{
    switch (status) {
    case WALRAS_OPTIMAL:
        return stop == STOP_ESTIMATE ? stop : STOP_GAP;
    case WALRAS_DUAL_OPTIMAL:
        return stop == STOP_ESTIMATE || stop == STOP_EFFORT || stop == STOP_NO_PROGRESS ? stop
                                                                                        : STOP_GAP;
    case WALRAS_INFEASIBLE:
    case WALRAS_UNBOUNDED:
        return STOP_CERTIFICATE;
    case WALRAS_LIMIT:
        return stop == STOP_TIME || stop == STOP_EFFORT ? stop : STOP_ITERATIONS;
    case WALRAS_STALLED:
        return stop == STOP_EFFORT ? stop : STOP_NO_PROGRESS;
    case WALRAS_INTERRUPTED:
        return STOP_SIGNAL;
    default:
        return STOP_NONE;
    }
}

const char *stop_reason_name(stop_reason reason)
{
    static const char *const NAMES[] = {[STOP_GAP] = "gap",
                                        [STOP_ESTIMATE] = "estimate",
                                        [STOP_CERTIFICATE] = "certificate",
                                        [STOP_ITERATIONS] = "iterations",
                                        [STOP_TIME] = "time",
                                        [STOP_EFFORT] = "effort",
                                        [STOP_NO_PROGRESS] = "no_progress",
                                        [STOP_SIGNAL] = "signal"};
    return NAMES[reason];
}

void outcome_add_times(outcome *result, const outcome *other_run)
{
    result->master_seconds += other_run->master_seconds;
    result->worker_seconds += other_run->worker_seconds;
    result->checkpoint_seconds += other_run->checkpoint_seconds;
}

progress progress_negated(progress row)
{
    double lower = -row.upper_bound;
    row.upper_bound = -row.lower_bound;
    row.lower_bound = lower;
    row.estimate = -row.estimate;
    return row;
}

void outcome_negate(outcome *result)
{
    result->last = progress_negated(result->last);
    for (size_t i = 0; i < result->history.count; i++)
        result->history.at[i] = progress_negated(result->history.at[i]);
}

static failure *pack(const outcome *result, record *to)
{
    RECORD_PUT(to, "last", (const char *)&result->last, sizeof result->last);
    RECORD_PUT(to, "price", result->price, result->price_count);
    RECORD_PUT(to, "centre_steps", &result->centre_steps, 1);
    TRY(record_put_text(to, "cause", result->cause));
    RECORD_PUT_LIST(to, "mixed", result->mixed);
    return cuts_save(&result->cuts, to);
}

static failure *unpack(outcome *result, const record *from)
{
    if (!result->price)
        NEW(&result->memory, result->price, result->price_count);
    RECORD_GET(from, "last", (char *)&result->last, sizeof result->last);
    RECORD_GET(from, "price", result->price, result->price_count);
    RECORD_GET(from, "centre_steps", &result->centre_steps, 1);
    snprintf(result->cause, sizeof result->cause, "%s", record_text(from, "cause"));
    RECORD_GET_LIST(from, "mixed", result->mixed);
    return cuts_load(&result->cuts, from, result->price_count, result->groups);
}

void outcome_share_ending(outcome *result, const comm *t)
{
    double news[] = {result->status, result->solved, result->stop};
    comm_copy(t, 0, news, COUNT_OF(news));
    result->status = (walras_status)news[0];
    result->solved = news[1] > 0;
    result->stop = (stop_reason)news[2];
}

failure *outcome_share(outcome *result, const comm *t)
{
    if (t->size == 1)
        return NULL;
    record message = {0};
    failure *failed = comm_agree(t, t->rank == 0 && result->price ? pack(result, &message) : NULL);
    failed = failed ? failed : comm_broadcast(t, 0, &message);
    if (!failed && t->rank > 0 && message.count)
        failed = unpack(result, &message);
    record_free(&message);
    return comm_agree(t, failed);
}
