/* Solves the cases of a study in this order: the user equilibrium if detours are measured by it,
 * the base, the user equilibrium for the price of anarchy, and the schemes.
 *
 * A checkpoint belongs to the run that is under way. Its section "problem" says which run that
 * is, and holds the results of the finished runs after the base. The runs up to the base also
 * leave paths and prices that are not stored, so a resumed study repeats them; they are quick
 * beside the rest. */
#include "problems/traffic/study.h"

#include "common/base/clock.h"

typedef struct schedule {
    traffic_study *study;
    const settings *given;
    int base, first_scheme, count; /* places in the order */
    int resumed;                   /* the place of the checkpoint's run; -1 without one */
    double unsaved_seconds;
    outcome *result;
} schedule;

static run_spec spec_at(const schedule *s, int place)
{
    if (place >= s->first_scheme)
        return (run_spec){.scheme = place - s->first_scheme + 1};
    return (run_spec){.equilibrium = place != s->base,
                      .keep = place == s->base && place + 1 < s->count};
}

static record *results_at(const schedule *s, int place)
{
    run_spec which = spec_at(s, place);
    return which.equilibrium ? &s->study->equilibrium : &s->study->results[which.scheme];
}

static case_prefix prefix_at(int place, const char *ending)
{
    case_prefix prefix;
    snprintf(prefix.text, sizeof prefix.text, "run_%d_%s", place, ending);
    return prefix;
}

/* The stored results hold only for the gap that they were solved to, so a new gap restarts the
 * study. */
static failure *find_resumed(schedule *s)
{
    const traffic_settings *asked = &s->study->asked;
    s->resumed = comm_any(asked->comm, s->given->checkpoints.resume_from) ? 0 : -1;
    const double *gap = NULL;
    for (int place = 1; place < s->count; place++) {
        const double *begun =
            record_view(asked->saved, prefix_at(place, "gap").text, FIELD_DOUBLE, 1);
        gap = begun ? begun : gap;
        s->resumed = begun ? place : s->resumed;
    }
    if (!gap || *gap == s->given->gap)
        return NULL;
    notify(asked->warnings, "the gap has changed, so the study starts again from its base");
    s->resumed = -1;
    record order = {0};
    failure *failed = record_copy_fields(&order, "node_", asked->saved, "node_");
    record_free(asked->saved);
    *asked->saved = order;
    return failed;
}

static settings settings_at(const schedule *s, int place)
{
    settings own = *s->given;
    own.report = place == s->base ? own.report : NULL;
    own.checkpoints.resume_from = place == s->resumed ? own.checkpoints.resume_from : NULL;
    own.checkpoints.unsaved_seconds = s->unsaved_seconds;
    if (place < s->resumed) {
        own.checkpoints.folder = NULL;
        own.max_iterations = INT32_MAX;
        own.deadline = INFINITY;
        own.report = NULL;
    }
    return own;
}

static failure *put_times(traffic_study *t, case_view *v)
{
    TRY(case_view_open(v, &t->scenario, 0, &t->equilibrium));
    RECORD_PUT(&t->equilibrium, "time", v->time, v->costs.arc_count);
    return NULL;
}

/* On rank 0. */
static failure *note_run(const schedule *s, int place, const outcome *run, double seconds)
{
    traffic_study *t = s->study;
    record *results = results_at(s, place);
    TRY(results_put_figures(results, run, seconds));
    run_spec which = spec_at(s, place);
    if (which.scheme && s->given->report)
        notify(t->asked.warnings, "scheme %s: %s after %.0f iterations",
               names_at(&t->scenario.plan.schemes, which.scheme), walras_status_name(run->status),
               run->last.iteration);
    if (place > s->base)
        return record_copy_fields(t->asked.saved, prefix_at(place, "").text, results, "");
    case_view v = {0};
    failure *failed = place < s->base && run->solved ? put_times(t, &v) : NULL;
    arena_free(&v.costs.memory);
    return failed;
}

/* An infeasible run after the base is reported as a result, and the other runs go on. */
static failure *allow_infeasible(const schedule *s, int place, outcome *run, failure *failed)
{
    if (!failed || failed->status != WALRAS_INFEASIBLE || place <= s->base)
        return failed;
    const traffic_study *t = s->study;
    bool named = strncmp(failed->message, "scheme ", strlen("scheme ")) == 0;
    if (t->asked.comm->rank == 0)
        notify(t->asked.warnings, "%s%s%s%s", named ? "" : "scheme ",
               named ? "" : names_at(&t->scenario.plan.schemes, spec_at(s, place).scheme),
               named ? "" : ": ", failed->message);
    run->status = WALRAS_INFEASIBLE;
    run->solved = false;
    failure_free(failed);
    return NULL;
}

static failure *solve_at(schedule *s, int place, outcome *run)
{
    traffic_study *t = s->study;
    const comm *all = t->asked.comm;
    settings own = settings_at(s, place);
    double start = clock_seconds();
    if (place > 0 && place > s->resumed)
        TRY(comm_agree(all, record_put(t->asked.saved, prefix_at(place, "gap").text, FIELD_DOUBLE,
                                       &own.gap, 1)));
    TRY(allow_infeasible(s, place, run,
                         solve_case(t, spec_at(s, place), &own, run, results_at(s, place))));
    double seconds = clock_seconds() - start;
    s->unsaved_seconds = run->checkpoint_seconds > 0 ? 0 : s->unsaved_seconds + seconds;
    return comm_agree(all, all->rank == 0 ? note_run(s, place, run, seconds) : NULL);
}

static failure *restore_run(const schedule *s, int place, outcome *run)
{
    const double *figures = NULL;
    record *results = results_at(s, place);
    TRY(record_copy_fields(results, "", s->study->asked.saved, prefix_at(place, "").text));
    RECORD_VIEW(results, "figures", figures, FIGURES);
    run->status = (walras_status)figures[STATUS];
    return NULL;
}

static void note_ending(const schedule *s, int place, const outcome *run, outcome *worst)
{
    const traffic_study *t = s->study;
    int scheme = spec_at(s, place).scheme;
    const char *cause =
        run->status == WALRAS_INFEASIBLE ? "its trips cannot all be loaded" : outcome_cause(run);
    worst->status = run->status;
    worst->stop = run->stop;
    if (t->asked.comm->rank == 0)
        snprintf(worst->cause, sizeof worst->cause, "%s%.100s%s%.1000s", scheme ? "scheme " : "",
                 scheme ? names_at(&t->scenario.plan.schemes, scheme) : "", scheme ? ": " : "",
                 cause);
}

/* The study's outcome is the base's, with the time of all runs and the worst of their endings. */
static failure *run_next(schedule *s, int place, outcome *worst)
{
    outcome run = {0}, *result = s->result;
    failure *failed = place > s->base && place < s->resumed
                          ? comm_agree(s->study->asked.comm, restore_run(s, place, &run))
                          : solve_at(s, place, &run);
    if (run.status != WALRAS_OPTIMAL)
        note_ending(s, place, &run, worst);
    if (place == s->base) {
        outcome earlier = *result;
        *result = run;
        run = earlier;
    }
    outcome_add_times(result, &run);
    outcome_free(&run);
    return failed;
}

failure *run_cases(traffic_study *t, const settings *given, outcome *result)
{
    const traffic_settings *asked = &t->asked;
    schedule s = {t, given, .result = result};
    s.base = !isnan(asked->detour_limit) && asked->detour_by == DETOUR_EQUILIBRIUM;
    s.first_scheme = 1 + asked->system_optimum;
    s.count = s.first_scheme + t->scheme_count - 1;
    TRY(comm_agree(asked->comm, find_resumed(&s)));

    outcome worst = {.status = WALRAS_OPTIMAL};
    int place = 0;
    for (bool going = true; going && place < s.count; place++) {
        TRY(run_next(&s, place, &worst));
        going = worst.status != WALRAS_LIMIT && worst.status != WALRAS_INTERRUPTED &&
                (place != s.base || result->solved);
    }
    result->solved &= place > s.resumed;
    result->status = worst.status;
    result->stop = worst.stop;
    COPY(result->cause, worst.cause, sizeof worst.cause);
    return comm_agree(asked->comm,
                      asked->comm->rank == 0 && result->solved ? study_summarise(t) : NULL);
}
