#include "problems/solve/solve.h"

#include "problems/blocks/solve.h"
#include "problems/solve/generate.h"
#include "problems/solve/io.h"
#include "problems/solve/methods.h"
#include "problems/solve/verify.h"

static const option_spec SOLVE_OPTIONS[] = {
    {"model", OPTION_INPUT, OPTION_STEERS, "MODEL", NULL, "an .mps, .lp or .nl file"},
    {"dec", OPTION_INPUT, OPTION_STEERS, "[DEC]", NULL, "its blocks, if they are not to be sought"},
    {"method", OPTION_CHOICE, OPTION_DEFINES, SOLVE_METHODS, "auto",
     "interior point, prices on linking rows, cuts on linking columns, saddle point, or Clp and "
     "Cbc"},
    {"crossover", OPTION_SWITCH, OPTION_STEERS, NULL, "no", "move an LP's solution to a vertex"},
    {"start", OPTION_PATH, OPTION_STEERS, "FILE", NULL,
     "a table column,value to start from; columns may be missing"},
    {"tolerance", OPTION_POSITIVE, OPTION_STEERS, "X", NULL,
     "the relative violation allowed (default: 1e-8; 1e-6 in blocks; by saddle, a tenth of the "
     "gap)"},
    {"factor", OPTION_CHOICE, OPTION_DEFINES, "tree|mumps", "tree",
     "ipm on an LP or QP: factor by a tree of blocks, or whole by MUMPS"},
    {"find-blocks", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "seek the blocks even if a .dec file is beside the model"},
    {"no-blocks", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "seek no blocks in an integer model, and ignore an .nl file's block suffix"},
    SEARCH_OPTIONS,
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|mps|lp|nl", "auto", "the format of the model"},
    {0}};

static solve_settings settings_of(job *j)
{
    const options *o = &j->options;
    return (solve_settings){.comm = j->comm,
                            .warnings = &j->warnings,
                            .gap = options_number(o, "gap"),
                            .tolerance = options_number(o, "tolerance"),
                            .groups = options_integer(o, "groups", 0),
                            .crossover = options_on(o, "crossover"),
                            .factoring =
                                options_is(o, "factor", "mumps") ? SPARSE_MUMPS : SPARSE_TREE,
                            .search = search_options_of(j),
                            .remembered = &j->problem};
}

/* Whether --warm-start gives the master's prices, and not the columns' values. */
static bool starts_from_prices(const solve_plan *plan)
{
    return plan->method == METHOD_LAGRANGIAN || plan->by_suffix;
}

static void warn_of_unused_options(const job *j, const solve_state *t)
{
    const solve_plan *plan = &t->plan;
    const method_table *table = solve_table_of(plan);
    char why[64];
    snprintf(why, sizeof why, "the method is %s", solve_method_name(plan->method));
    if (!table->scales && !plan->by_suffix)
        job_warn_unused(j,
                        plan->method == METHOD_WHOLE || plan->method == METHOD_SADDLE
                            ? "master|newton"
                            : "master",
                        why);
    if (t->convex.method != BY_BARRIER)
        job_warn_unused(j, "factor", "it is for --method ipm on an LP or QP");
    if (!table->shares_model)
        job_warn_unused(j, "groups", why);
    if (!table->scales && j->comm->rank == 0 && options_given_anew(&j->options, "dec"))
        notify(&j->warnings, "the .dec file has no effect: %s", why);
    if (!plan->integer && !table->takes_start)
        job_warn_unused(j, starts_from_prices(plan) ? "start" : "start|warm-start", why);
    if (plan->integer)
        job_warn_unused(j, "crossover|tolerance", "the model has integer columns");
    else
        job_warn_unused(j, "bound-only|effort", "the model has no integer columns");
    if (plan->integer && plan->method == METHOD_BENDERS)
        job_warn_unused(j, "bound-only|effort", why);
    if (t->convex.model.terms.all.count)
        job_warn_unused(j, "crossover", "the model is not linear");
    if (options_given(&j->options, "start") && !starts_from_prices(plan))
        job_warn_unused(j, "warm-start", "--start gives the start");
}

static failure *keep_start(convex_model *m, const double *x, int columns)
{
    RESIZE(m->start, columns);
    COPY(m->start.at, x, columns);
    return NULL;
}

static failure *start_from_decisions(const job *j, solve_state *t)
{
    const double *x = NULL;
    double columns = program_columns(&solve_model(t)->program);
    if (starts_from_prices(&t->plan) || comm_any(j->comm, options_given(&j->options, "start")))
        return NULL;
    comm_copy(j->comm, 0, &columns, 1);
    TRY(job_warm_start(j, "decisions", (int)columns, &t->memory, &x));
    bool keeps = x && program_columns(&solve_model(t)->program);
    return comm_agree(j->comm, keeps ? keep_start(&t->convex.model, x, (int)columns) : NULL);
}

static failure *load(job *j, void *state, decomposition *d)
{
    solve_state *t = state;
    t->asked = settings_of(j);
    TRY(solve_read(j, t));
    TRY(start_from_decisions(j, t));
    TRY(solve_set_up(t, d));
    warn_of_unused_options(j, t);
    if (!starts_from_prices(&t->plan))
        return NULL;
    TRY(job_warm_start(j, "prices", d->price_count, &t->memory, &d->start));
    bool scales = d->start && t->plan.method == METHOD_LAGRANGIAN;
    return comm_agree(j->comm, scales ? blocks_scale_start(&t->blocks, d) : NULL);
}

static failure *solve(const job *j, void *state, const decomposition *d, const settings *s,
                      outcome *result)
{
    (void)j;
    return solve_run(state, d, s, result);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    (void)j;
    return solve_conclude(state, s, result, verdict);
}

static void release(void *state)
{
    solve_free(state);
}

const family SOLVE = {.name = "solve",
                      .purpose = "any MPS, LP or .nl model, by the method that suits it",
                      .options = SOLVE_OPTIONS,
                      .state_size = sizeof(solve_state),
                      .load = load,
                      .solve = solve,
                      .conclude = conclude,
                      .release = release,
                      .summarise = solve_summarise,
                      .write = solve_write,
                      .verify = solve_verify,
                      .generator_options = SOLVE_GENERATOR_OPTIONS,
                      .generate = solve_generate};
