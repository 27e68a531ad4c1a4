/* Solving, in one call or step by step. */
#include "library/handle.h"

#include "common/base/clock.h"
#include "master/options.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

static void on_progress(void *context, const progress *row)
{
    walras *w = context;
    w->latest = *row;
    if (w->progress && w->progress(w->progress_context, w))
        w->interrupt = 1;
}

static void read_settings(walras *w)
{
    const options *o = &w->options;
    settings *s = &w->settings;
    *s = settings_from(o, clock_seconds(), w->blocks);
    double lowest = w->sign * options_number(o, w->sign < 0 ? "objective-upper-bound"
                                                            : "objective-lower-bound");
    double highest = w->sign * options_number(o, w->sign < 0 ? "objective-lower-bound"
                                                             : "objective-upper-bound");
    s->known_lower = fmax(s->known_lower, lowest);
    s->known_upper = fmin(s->known_upper, highest);
    double fixed = options_number(o, "proximal-weight");
    s->least_proximal_weight =
        fmax(s->least_proximal_weight,
             isnan(fixed) ? options_number(o, "least-proximal-weight") : fixed);
    s->most_proximal_weight = fmin(
        s->most_proximal_weight, isnan(fixed) ? options_number(o, "most-proximal-weight") : fixed);
    s->fixed_proximal_centre = options_on(o, "fixed-proximal-centre");
    s->epigraph_weight = fmax(options_number(o, "epigraph-weight"), 0);
    s->epigraph_weight_per_cut = options_number(o, "epigraph-weight-per-cut");
    s->keep_duplicates = !options_on(o, "filter");
    s->convexity = options_is(o, "convexity", "check")    ? CONVEXITY_CHECK
                   : options_is(o, "convexity", "repair") ? CONVEXITY_REPAIR
                                                          : CONVEXITY_TRUST;
    s->checkpoints.job = &w->description;
    s->interrupt = &w->interrupt;
    s->report = on_progress;
    s->report_context = w;
}

static failure *check_problem(const walras *w)
{
    const double *lower = w->vectors[LOWER], *upper = w->vectors[UPPER];
    for (int i = 0; lower && upper && i < w->variables; i++)
        if (lower[i] > upper[i])
            return failure_new(WALRAS_INFEASIBLE,
                               "variable %d has its lower bound above its upper bound", i);
    if (w->settings.epigraph_weight == 0 && w->settings.epigraph_weight_per_cut == 0)
        return failure_new(WALRAS_BAD_INPUT, "the two epigraph weights cannot both be 0");
    return NULL;
}

/* A checkpoint cannot tell whether the oracle is the same, only whether the shape of the problem
 * is. */
static failure *find_checkpoint(walras *w)
{
    int shape[] = {w->variables, w->blocks, (int)w->sign,
                   w->settings.groups < w->blocks ? w->settings.groups : w->blocks};
    const char *folder = options_text(&w->options, "resume");
    RECORD_PUT(&w->description, "shape", shape, COUNT_OF(shape));
    TRY(record_put_text(&w->description, "command", "library"));
    if (!folder || w->comm.rank > 0)
        return NULL;
    TRY(checkpoint_find(&w->resumed, folder, NULL));
    const int *stored = record_view(&w->resumed.job, "shape", FIELD_INT, COUNT_OF(shape));
    if (!stored || memcmp(stored, shape, sizeof shape) != 0)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s is of a problem with other variables, blocks, groups or sense",
                           w->resumed.path.text);
    w->settings.checkpoints.resume_from = w->resumed.path.text;
    return NULL;
}

static failure *begin(walras *w, bool stepping)
{
    const options *o = &w->options;
    handle_clear_run(w);
    w->message[0] = '\0';
    w->cache.failed = false;
    w->sign = strncasecmp(options_text(o, "sense"), "max", 3) == 0 ? 1 : -1;
    w->problem = (decomposition){.price_count = w->variables,
                                 .block_count = w->blocks,
                                 .block_work = w->vectors[WORK],
                                 .lower = w->vectors[LOWER],
                                 .upper = w->vectors[UPPER],
                                 .start = w->vectors[START],
                                 .equalities = &w->equalities,
                                 .ball_centre = w->vectors[BALL_CENTRE],
                                 .ball_radius = fmax(options_number(o, "ball-radius"), 0),
                                 .unknown_scale = true,
                                 .prices_are_solution = true,
                                 .primal = PRIMAL_IN_COMBINATIONS};
    read_settings(w);
    TRY(check_problem(w));
    if (!stepping && !w->oracle)
        return failure_new(WALRAS_BAD_INPUT, "there is no oracle; see walras_set_oracle");
    TRY(answers_connect(w, stepping));
    TRY(smooth_connect(w));
    return find_checkpoint(w);
}

static walras_status conclude(walras *w, failure *failed)
{
    if (w->cache.failed)
        failed = failure_first(
            failure_new(WALRAS_SYSTEM_ERROR, "the smooth term's callback failed"), failed);
    if (w->result.last.iteration > 0)
        w->latest = w->result.last;
    if (failed || w->result.status != WALRAS_OK)
        w->interrupt = 0;
    if (failed) {
        w->stop = failed->status == WALRAS_UNBOUNDED ? STOP_ESTIMATE
                                                     : stop_reason_of(failed->status, STOP_NONE);
        return handle_report(w, failed);
    }
    w->stop = outcome_stop_reason(&w->result);
    if (w->result.status == WALRAS_STALLED)
        snprintf(w->message, sizeof w->message, "%s", outcome_cause(&w->result));
    return w->result.status;
}

walras_status walras_solve(walras *w)
{
    if (!w)
        return WALRAS_NO_MEMORY;
    failure *failed = comm_agree(&w->comm, begin(w, false));
    if (!failed) {
        failed = master_solve(&w->comm, &w->problem, &w->settings, &w->result);
        failed = failure_first(failed, outcome_share(&w->result, &w->comm));
        w->cache.failed = comm_any(&w->comm, w->cache.failed);
    }
    return conclude(w, failed);
}

static failure *ask(walras *w, const double **x)
{
    if (w->comm.size > 1)
        return failure_new(WALRAS_BAD_INPUT, "a run step by step is for one rank");
    if (!w->stepper) {
        TRY(begin(w, true));
        TRY(master_open(&w->problem, &w->settings, &w->result, &w->stepper));
    }
    if (!w->asked) {
        const query *call = NULL;
        TRY(master_next_point(w->stepper, &call));
        w->point = call->price;
        w->accuracy = call->accuracy;
        w->asked = w->result.status == WALRAS_OK;
        for (int block = 0; block < w->blocks; block++)
            answer_reset(&w->answers[block], block);
    }
    *x = w->point;
    return NULL;
}

walras_status walras_ask(walras *w, const double **x)
{
    return w ? conclude(w, ask(w, x)) : WALRAS_NO_MEMORY;
}

walras_answer *walras_answer_for(walras *w, int block)
{
    return w && w->asked && block >= 0 && block < w->blocks ? &w->answers[block] : NULL;
}

walras_status walras_tell(walras *w)
{
    if (!w)
        return WALRAS_NO_MEMORY;
    if (!w->asked)
        return handle_report(
            w, failure_new(WALRAS_BAD_INPUT, "walras_tell needs a point from walras_ask"));
    failure *failed = master_take_answers(w->stepper);
    /* After a wrong answer, the same point is still open. */
    w->asked = failed != NULL;
    for (int block = 0; failed && block < w->blocks; block++)
        answer_reset(&w->answers[block], block);
    return conclude(w, failed);
}

walras_status walras_save(walras *w, const char *folder)
{
    if (!w)
        return WALRAS_NO_MEMORY;
    if (!w->stepper || w->asked || w->latest.iteration == 0)
        return handle_report(w, failure_new(WALRAS_BAD_INPUT,
                                            "walras_save goes between walras_tell and walras_ask"));
    return handle_report(w, master_save(w->stepper, folder));
}
