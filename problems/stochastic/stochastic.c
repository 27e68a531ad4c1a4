#include "problems/stochastic/stochastic.h"

#include "problems/family/result.h"
#include "problems/stochastic/generate.h"
#include "problems/stochastic/io.h"
#include "problems/stochastic/solve.h"
#include "problems/stochastic/verify.h"

static const option_spec STOCHASTIC_OPTIONS[] = {
    {"core", OPTION_INPUT, OPTION_STEERS, "CORE_FILE", NULL,
     "the core model of an SMPS program, or a .smps list of its files"},
    {"time", OPTION_INPUT, OPTION_STEERS, "[TIME_FILE]", NULL,
     "its stages (default: the .tim or .time file beside it)"},
    {"stoch", OPTION_INPUT, OPTION_STEERS, "[STOCH_FILE]", NULL,
     "what is random (default: the .sto or .stoch file beside it)"},
    {"method", OPTION_CHOICE, OPTION_DEFINES, "auto|benders|dual|saddle", "auto",
     "auto takes dual for integer columns that benders cannot"},
    {"sample", OPTION_COUNT, OPTION_DEFINES, "N", NULL,
     "draw this many events wherever the tree has more"},
    {"seed", OPTION_WHOLE, OPTION_DEFINES, "N", "1", "of the sample"},
    {"batches", OPTION_WHOLE, OPTION_STEERS, "N", "10",
     "fresh samples on which the decisions are tried; 0 for no estimates"},
    {"replications", OPTION_COUNT, OPTION_STEERS, "N", NULL,
     "samples solved to estimate the bound (default: 1, or 5 beyond two stages)"},
    {"value-of-information", OPTION_SWITCH, OPTION_STEERS, NULL, "no",
     "report the values of perfect information and of the stochastic solution"},
    SEARCH_OPTIONS,
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|smps", "auto", "the format of the inputs"},
    {0}};

static void warn_of_unused_options(const job *j, const stochastic_state *t)
{
    if (t->by_saddle)
        job_warn_unused(j, "master|newton|warm-start", "the saddle-point method has no master");
    if (!t->by_dual)
        job_warn_unused(j, "effort", "only --method dual has a search");
    if (!t->by_dual && !t->integer_first)
        job_warn_unused(j, "bound-only", "the model has no integer columns");
    if (!t->sampled)
        job_warn_unused(j, "sample|seed|batches|replications", "all scenarios are solved");
}

static failure *warm_start(const void *j, const char *name, int count, arena *owner,
                           const double **start)
{
    return job_warm_start(j, name, count, owner, start);
}

static failure *load(job *j, void *state, decomposition *d)
{
    stochastic_settings asked = stochastic_settings_of(j);
    asked.start = warm_start;
    asked.start_context = j;
    TRY(stochastic_read(j, state, j->earlier.count > 0));
    warn_of_unused_options(j, state);
    return stochastic_set_up(state, asked, d);
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)j;
    return stochastic_prepare(state, resumed, s, d);
}

static failure *solve(const job *j, void *state, const decomposition *d, const settings *s,
                      outcome *result)
{
    (void)j;
    return stochastic_solve(state, d, s, result);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    (void)j;
    return stochastic_conclude(state, s, result, verdict);
}

static void release(void *state)
{
    stochastic_free(state);
}

static void set_estimate(json_t *summary, const char *side, interval own, double sense)
{
    char key[32];
    snprintf(key, sizeof key, "%s_estimate", side);
    summary_set(summary, key, sense * own.middle);
    snprintf(key, sizeof key, "%s_estimate_error", side);
    summary_set(summary, key, own.margin);
}

/* What is proven of a sample is no bound on the model. */
static void summarise_sample(const stochastic_state *t, json_t *summary)
{
    static const char *const PROVEN[][2] = {{"lower_bound", "sample_lower_bound"},
                                            {"upper_bound", "sample_upper_bound"},
                                            {"gap", "sample_gap"}};
    double sense = t->model.core.sense;
    for (size_t k = 0; k < COUNT_OF(PROVEN); k++) {
        summary_set(summary, PROVEN[k][1], summary_number(summary, PROVEN[k][0]));
        summary_set(summary, PROVEN[k][0], NAN);
    }
    set_estimate(summary, "lower", sense > 0 ? t->least_cost : t->cost_of_decisions, sense);
    set_estimate(summary, "upper", sense > 0 ? t->cost_of_decisions : t->least_cost, sense);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const stochastic_state *t = state;
    if (!result->solved)
        return;
    double sense = t->model.core.sense, cost = sense * summary_number(summary, "objective");
    if (t->integer_first || t->integer_later)
        summary_set(summary, "relaxation", sense * t->proof.bound);
    json_object_set_new(summary, "stages", json_integer(events_stages(&t->model.tree)));
    json_object_set_new(summary, "scenarios",
                        json_integer((json_int_t)events_scenarios(&t->model.tree)));
    if (t->by_dual)
        json_object_set_new(summary, "nodes", json_integer((json_int_t)t->search.tree.expanded));
    if (t->sampled)
        summarise_sample(t, summary);
    if (!t->values_asked)
        return;
    summary_set(summary, "wait_and_see", sense * t->wait_and_see);
    summary_set(summary, "evpi", cost - t->wait_and_see);
    summary_set(summary, "eev", sense * t->cost_of_mean_decisions);
    summary_set(summary, "vss", t->cost_of_mean_decisions - cost);
}

const family STOCHASTIC = {.name = "stochastic",
                           .purpose = "a stochastic linear or integer program",
                           .options = STOCHASTIC_OPTIONS,
                           .state_size = sizeof(stochastic_state),
                           .load = load,
                           .prepare = prepare,
                           .solve = solve,
                           .conclude = conclude,
                           .release = release,
                           .summarise = summarise,
                           .write = stochastic_write,
                           .verify = stochastic_verify,
                           .generator_options = STOCHASTIC_GENERATOR_OPTIONS,
                           .generate = stochastic_generate};
