#include "problems/stochastic/state.h"

#include "problems/linear_support/units.h"
#include "workers/oracles/scenarios/equivalent.h"
#include "workers/oracles/scenarios/integrality.h"
#include "workers/oracles/scenarios/tree_scaling.h"

/* One pass over more scenarios than this takes minutes at best. */
static const double MOST_SCENARIOS = 1e7;

static failure *choose_sample(const job *j, stochastic_state *t)
{
    event_tree *future = &t->model.tree;
    double all = events_scenarios(future);
    future->sample = options_integer(&j->options, "sample", 0);
    future->seed = (uint64_t)options_integer(&j->options, "seed", 0);
    double scenarios = events_scenarios(future);
    t->sampled = scenarios < all;
    if (scenarios <= MOST_SCENARIOS)
        return NULL;
    const char *core = options_text(&j->options, "core");
    int branchings = events_stages(future) - 1;
    double suggested = fmax(2, floor(fmin(1000, pow(MOST_SCENARIOS / 100, 1.0 / branchings))));
    if (isinf(scenarios))
        return failure_new(WALRAS_BAD_INPUT,
                           "%s has too many scenarios to count; draw some, as with --sample %.0f",
                           core, suggested);
    return failure_new(
        WALRAS_BAD_INPUT,
        "%s has %.3g scenarios%s, and the limit is %.3g; draw fewer, as with --sample %.0f", core,
        scenarios, t->sampled ? " in the sample" : "", MOST_SCENARIOS, suggested);
}

static failure *choose_method(const job *j, stochastic_state *t)
{
    const event_tree *future = &t->model.tree;
    t->columns = program_columns(&future->stages.at[0].program);
    t->integer_first = program_has_integers(&future->stages.at[0].program);
    for (int s = 1; s < events_stages(future); s++)
        t->integer_later |= program_has_integers(&future->stages.at[s].program);
    bool needs_dual = t->integer_later && !integrality_applies(future);
    t->by_dual = options_is(&j->options, "method", "auto")
                     ? needs_dual
                     : options_is(&j->options, "method", "dual");
    t->by_saddle = options_is(&j->options, "method", "saddle");
    if (t->by_saddle && (t->integer_first || t->integer_later))
        return failure_new(WALRAS_BAD_INPUT, "--method saddle takes no integer columns");
    if (needs_dual && !t->by_dual)
        return failure_new(WALRAS_BAD_INPUT,
                           "--method benders takes integer columns in a second and last stage only "
                           "if it depends on binary columns alone; use --method dual");
    return NULL;
}

static failure *parse(const job *j, stochastic_state *t, const record *texts)
{
    TRY(linear_require());
    TRY(smps_parse(&t->model, texts, j->comm->rank == 0 ? &j->warnings : &(notifier){0}));
    TRY(choose_sample(j, t));
    return choose_method(j, t);
}

static failure *pose_mean(stochastic_state *t, tree_walk *w, linear_program *mean)
{
    TRY(program_copy(&t->first_stage, &t->model.tree.stages.at[0].program));
    TRY(walk_open(w, &t->model.tree));
    return equivalent_of_mean(w, mean);
}

/* The units are those that suit the mean of the scenarios. */
static failure *scale(job *j, stochastic_state *t, bool resumed)
{
    tree_walk walk = {0};
    linear_program mean = {0};
    failure *failed = comm_agree(j->comm, pose_mean(t, &walk, &mean));
    failed = failed ? failed : units_agree(j, resumed, &mean, &t->memory, &t->units);
    walk_close(&walk);
    program_free(&mean);
    if (!failed)
        events_scale(&t->model.tree, t->units);
    return failed;
}

failure *stochastic_read(job *j, stochastic_state *t, bool resumed)
{
    record texts = {0};
    t->least_cost = t->cost_of_decisions = (interval){NAN, NAN};
    t->wait_and_see = t->cost_of_mean_decisions = t->proof.bound = NAN;
    failure *failed = job_read_for_all(j, smps_gather, NULL, &texts);
    failed = failed ? failed : comm_agree(j->comm, parse(j, t, &texts));
    record_free(&texts);
    return failed ? failed : scale(j, t, resumed);
}

void stochastic_free(stochastic_state *t)
{
    benders_close(&t->benders);
    cuts_free(&t->relaxed_cuts);
    dual_decomposition_close(&t->copies);
    tree_clear(&t->search.tree);
    failure_free(t->opening);
    program_free(&t->first_stage);
    smps_free(&t->model);
    arena_free(&t->memory);
}

name_table stochastic_decision_table(const stochastic_state *t)
{
    return (name_table){DECISIONS_FILE, "column,value", &t->model.core.columns,
                        t->model.first_columns.at, t->columns};
}

name_table stochastic_price_table(const stochastic_state *t)
{
    return (name_table){PRICES_FILE, "row,price", &t->model.core.rows, t->model.first_rows.at,
                        (int)t->model.first_rows.count};
}

failure *stochastic_open_benders(const stochastic_state *t, const event_tree *future,
                                 const double *fixed, benders *b)
{
    stage_names called = {{smps_event_name, &t->model}, {smps_first_column_name, &t->model}};
    return benders_open(b, future, called, t->model.core.constant, fixed);
}
