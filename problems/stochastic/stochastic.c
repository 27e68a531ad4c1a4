#include "problems/stochastic/stochastic.h"

#include "problems/result.h"
#include "problems/stochastic/study.h"

static const option_spec STOCHASTIC_OPTIONS[] = {
    {"core", OPTION_INPUT, OPTION_STEERS, "CORE_FILE", NULL, "the core model of an SMPS program"},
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

static failure *load(job *j, void *study, decomposition *d)
{
    stochastic_study *t = study;
    TRY(study_read(j, t));
    *d = (decomposition){0};
    if (!t->by_saddle)
        TRY(t->by_dual ? by_dual_load(j, t, d) : by_benders_load(j, t, d));
    d->maximises = t->model.core.sense < 0;
    return NULL;
}

static failure *prepare(const job *j, void *study, bool resumed, settings *s, decomposition *d)
{
    stochastic_study *t = study;
    if (t->by_saddle)
        return NULL;
    if (!t->by_dual)
        return by_benders_prepare(j, t, resumed, s, d);
    /* The solution must come within the gap of this bound too. */
    s->gap /= 2;
    return NULL;
}

static failure *solve(const job *j, void *study, const decomposition *d, const settings *s,
                      outcome *result)
{
    stochastic_study *t = study;
    return t->by_saddle ? by_saddle_solve(j, t, s, result) : master_solve(j->team, d, s, result);
}

static failure *conclude(const job *j, void *study, const settings *s, outcome *result,
                         failure *verdict)
{
    stochastic_study *t = study;
    TRY(t->by_saddle ? verdict
        : t->by_dual ? by_dual_conclude(j, t, s, result, verdict)
                     : by_benders_conclude(j, t, result, verdict));
    if (!t->decisions || result->status == WALRAS_INTERRUPTED || result->status == WALRAS_LIMIT)
        return NULL;
    if (t->sampled)
        TRY(estimate_bounds(j, t, s, result->last.lower_bound));
    t->values_asked = options_on(&j->options, "value-of-information");
    return t->values_asked ? value_information(j->team, t) : NULL;
}

static void release(void *study)
{
    study_free(study);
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
static void summarise_sample(const stochastic_study *t, json_t *summary)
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

static void summarise(const void *study, const outcome *result, json_t *summary)
{
    const stochastic_study *t = study;
    if (!result->solved)
        return;
    double sense = t->model.core.sense, cost = sense * summary_number(summary, "objective");
    if (t->integer_first || t->integer_later)
        summary_set(summary, "relaxation", sense * t->proof.bound);
    json_object_set_new(summary, "method",
                        json_string(t->by_saddle ? "saddle"
                                    : t->by_dual ? "dual"
                                                 : "benders"));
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

static failure *write_solution(const void *study, const outcome *result, stored_result *to)
{
    const stochastic_study *t = study;
    const smps *m = &t->model;
    double bound = m->core.sense > 0 ? result->last.lower_bound : -result->last.upper_bound;
    RECORD_PUT(&to->solution, "decisions", t->decisions, t->decisions ? t->columns : 0);
    RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    RECORD_PUT(&to->solution, "bound", &bound, 1);
    RECORD_PUT(&to->solution, "proven_by_slopes", &t->proof.bound, 1);
    RECORD_PUT(&to->solution, "slopes", t->proof.slopes, t->proof.groups * t->columns);
    TRY(table_write(to->folder, study_decision_table(t), t->decisions, 1));
    name_table rows = {PRICES_FILE, "row,price", &m->core.rows, m->first_rows.at,
                       (int)m->first_rows.count};
    return table_write(to->folder, rows, t->row_prices, m->core.sense);
}

const family STOCHASTIC = {.name = "stochastic",
                           .purpose = "a stochastic linear or integer program",
                           .options = STOCHASTIC_OPTIONS,
                           .study_size = sizeof(stochastic_study),
                           .load = load,
                           .prepare = prepare,
                           .solve = solve,
                           .conclude = conclude,
                           .release = release,
                           .summarise = summarise,
                           .write = write_solution,
                           .verify = stochastic_verify,
                           .generator_options = EXPANSION_OPTIONS,
                           .generate = expansion_generate};
