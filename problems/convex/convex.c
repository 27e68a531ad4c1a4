#include "problems/convex/convex.h"

#include "problems/convex/generate/generate.h"
#include "problems/convex/io.h"
#include "problems/convex/verify.h"
#include "problems/family/result.h"

static const option_spec CONVEX_OPTIONS[] = {
    {"model", OPTION_INPUT, OPTION_STEERS, "MODEL", NULL, "an .nl, .mps or .lp file"},
    {"method", OPTION_CHOICE, OPTION_DEFINES, "ipm|saddle", "ipm",
     "the interior point method, or the saddle-point method"},
    {"tolerance", OPTION_POSITIVE, OPTION_STEERS, "X", NULL,
     "the relative violation allowed (default: 1e-8; 1e-6 in blocks; by saddle, a tenth of the "
     "gap)"},
    {"no-blocks", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "ipm: solve it whole, despite a block suffix"},
    {"correctors", OPTION_CHOICE, OPTION_DEFINES, "auto|none|0|1|2|3|4|5|6", "auto",
     "ipm: centrality correctors per step; none drops Mehrotra's too"},
    {"scaling", OPTION_CHOICE, OPTION_DEFINES, "dynamic|fixed", "dynamic",
     "saddle: whether the scales follow the iterates; fixed is there for comparison"},
    {"no-restarts", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "saddle: neither average nor restart, for comparison"},
    {"ampl", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "write a .sol file beside the .nl file"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|nl|mps|lp", "auto", "the format of the model"},
    {0}};

static interior_goal goal_of(const options *o, const convex_model *m)
{
    interior_goal goal = {options_number(o, "gap"), convex_tolerance(o, m), CORRECTORS_BY_COST};
    if (!options_is(o, "correctors", "auto"))
        goal.correctors = options_is(o, "correctors", "none")
                              ? CORRECTORS_NONE
                              : options_text(o, "correctors")[0] - '0';
    return goal;
}

/* Blocks that no row links are solved whole, which is as fast on one rank. */
static failure *set_up(const job *j, convex_state *t, decomposition *d)
{
    const smooth_program *p = &t->whole.program;
    t->goal = goal_of(&j->options, &t->model);
    t->method = options_is(&j->options, "method", "saddle") ? BY_SADDLE : BY_INTERIOR;
    TRY(convex_model_formulas(&t->model, &t->whole));
    TRY(smooth_point_create(&t->solution, &t->memory, p));
    NEW(&t->memory, t->y, p->rows);
    NEW(&t->memory, t->spare_y, p->rows);
    NEW(&t->memory, t->reduced, p->variables);
    t->touching = t->solution.x;
    TRY(smooth_check_bounds(p));
    if (convex_wants_blocks(&j->options, &t->model))
        TRY(convex_find_sectors(t));
    *d = t->convex_blocks.engine;
    d->maximises = t->model.linear.sense < 0;
    t->method = d->price_count ? BY_SECTORS : t->method;
    return NULL;
}

static failure *start_warm(const job *j, convex_state *t, decomposition *d)
{
    smooth_program *p = &t->whole.program;
    const double *x = NULL;
    if (t->method == BY_SECTORS)
        return job_warm_start(j, "prices", d->price_count, &t->memory, &d->start);
    TRY(job_warm_start(j, "decisions", p->variables, &t->memory, &x));
    if (x)
        COPY(p->start, x, p->variables);
    comm_copy(j->comm, 0, p->start, (size_t)p->variables);
    return NULL;
}

static void warn_of_unused_options(const job *j, const convex_state *t)
{
    if (t->method != BY_SECTORS)
        job_warn_unused(j, "master|newton", "the model is solved whole, without the master");
    if (t->method == BY_INTERIOR)
        job_warn_unused(j, "groups", "the interior point method keeps the model in one piece");
    if (t->method == BY_SADDLE)
        job_warn_unused(j, "correctors|no-blocks", "it is for --method ipm");
    else
        job_warn_unused(j, "scaling|no-restarts", "it is for --method saddle");
}

static failure *load(job *j, void *state, decomposition *d)
{
    convex_state *t = state;
    record message = {0};
    failure *failed = job_read_for_all(j, convex_read, t, &message);
    failed = failed || j->comm->rank == 0 ? failed : convex_model_unpack(&t->model, &message);
    record_free(&message);
    TRY(comm_agree(j->comm, failed ? failed : set_up(j, t, d)));
    warn_of_unused_options(j, t);
    return start_warm(j, t, d);
}

/* A model that proves not to be convex away from the iterates keeps its solution, but loses its
 * lower bound. */
static failure *check_convexity(const job *j, convex_state *t, outcome *result)
{
    if (!t->curvature.bend)
        TRY(convex_open_curvature(t));
    TRY(t->method == BY_INTERIOR ? NULL : curvature_check(&t->curvature, t->solution.x));
    failure *found = curvature_probe(&t->curvature, t->solution.x);
    if (!found || found->status != WALRAS_BAD_INPUT)
        return found;
    notify(&j->warnings, "%s; so the solution may be optimal only locally, and has no bound",
           found->message);
    failure_free(found);
    if (result->status == WALRAS_OPTIMAL)
        outcome_stall(result, "the model is not convex, so the optimum may be only local");
    result->last.lower_bound = -INFINITY;
    result->last.gap = INFINITY;
    for (size_t i = 0; i < result->history.count; i++) {
        result->history.at[i].lower_bound = -INFINITY;
        result->history.at[i].gap = INFINITY;
    }
    return NULL;
}

static failure *finish(const job *j, convex_state *t, outcome *result)
{
    smooth_evaluate(&t->whole.program, &t->solution);
    smooth_reduce(&t->whole.program, &t->solution, t->y, t->reduced);
    TRY(check_convexity(j, t, result));
    return options_on(&j->options, "ampl") ? convex_write_sol(j, t, result) : NULL;
}

static failure *solve(const job *j, void *state, const decomposition *d, const settings *given,
                      outcome *result)
{
    convex_state *t = state;
    if (t->method == BY_SECTORS)
        TRY(convex_by_sectors(j, t, d, given, result));
    else
        TRY((t->method == BY_SADDLE ? convex_by_saddle : convex_by_interior)(j, t, given, result));
    return comm_agree(j->comm, j->comm->rank == 0 ? finish(j, t, result) : NULL);
}

static void release(void *state)
{
    convex_state *t = state;
    convex_blocks_close(&t->convex_blocks);
    curvature_free(&t->curvature);
    formulas_free(&t->whole);
    convex_model_free(&t->model);
    arena_free(&t->memory);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const convex_state *t = state;
    const smooth_program *p = &t->whole.program;
    double violation = 0;
    for (int i = 0, k = p->variables; i < p->rows && result->solved; i++, k++)
        violation = fmax(violation,
                         fmax(p->lower[k] - t->solution.row[i], t->solution.row[i] - p->upper[k]));
    summary_set(summary, "feasibility_error", result->solved ? violation : NAN);
    json_object_set_new(summary, "variables", json_integer(p->variables));
    json_object_set_new(summary, "constraints", json_integer(p->rows));
    if (t->method == BY_SECTORS)
        json_object_set_new(summary, "blocks", json_integer(t->convex_blocks.partition.count));
}

const family CONVEX = {.name = "convex",
                       .purpose = "a smooth convex program, or a linear one",
                       .options = CONVEX_OPTIONS,
                       .state_size = sizeof(convex_state),
                       .load = load,
                       .solve = solve,
                       .release = release,
                       .summarise = summarise,
                       .write = convex_write,
                       .verify = convex_verify,
                       .generator_options = CONVEX_GENERATOR_OPTIONS,
                       .generate = convex_generate};
