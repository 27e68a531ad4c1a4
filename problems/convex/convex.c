#include "problems/convex/convex.h"

#include "problems/convex/generate/generate.h"
#include "problems/convex/io.h"
#include "problems/convex/solve.h"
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

static failure *start_warm(const job *j, convex_state *t, decomposition *d)
{
    smooth_program *p = &t->whole.program;
    const double *x = NULL;
    if (t->method == BY_BARRIER)
        return NULL;
    if (t->method == BY_BLOCKS)
        return job_warm_start(j, "prices", d->price_count, &t->memory, &d->start);
    TRY(job_warm_start(j, "decisions", p->variables, &t->memory, &x));
    if (x)
        COPY(p->start, x, p->variables);
    comm_copy(j->comm, 0, p->start, (size_t)p->variables);
    return NULL;
}

static void warn_of_unused_options(const job *j, const convex_state *t)
{
    if (t->method != BY_BLOCKS)
        job_warn_unused(j, t->method == BY_BARRIER ? "master" : "master|newton",
                        "the model is solved whole, without the master");
    if (t->method == BY_INTERIOR)
        job_warn_unused(j, "groups", "the interior point method keeps the model in one piece");
    if (t->method == BY_BARRIER)
        job_warn_unused(j, "groups", "the interior point method finds its own blocks");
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
    bool by_barrier = comm_any(j->comm, t->method == BY_BARRIER);
    if (!failed && !by_barrier && j->comm->rank > 0)
        failed = convex_model_unpack(&t->model, &message);
    record_free(&message);
    convex_settings asked = convex_settings_of(j, &t->model);
    asked.method = by_barrier ? BY_BARRIER : asked.method;
    TRY(comm_agree(j->comm, failed ? failed : convex_set_up(t, asked, d)));
    d->maximises = comm_any(j->comm, d->maximises);
    warn_of_unused_options(j, t);
    return start_warm(j, t, d);
}

static failure *solve(const job *j, void *state, const decomposition *d, const settings *given,
                      outcome *result)
{
    TRY(convex_solve(state, d, given, result));
    bool writes_sol = j->comm->rank == 0 && options_on(&j->options, "ampl");
    return comm_agree(j->comm, writes_sol ? convex_write_sol(j, state, result) : NULL);
}

static void release(void *state)
{
    convex_free(state);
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
    if (t->method == BY_BLOCKS)
        json_object_set_new(summary, "blocks", json_integer(t->blocks.partition.count));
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
