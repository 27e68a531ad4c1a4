#include "problems/solve/solve.h"

#include "problems/convex/convex.h"
#include "problems/convex/io.h"
#include "problems/convex/solve.h"
#include "problems/convex/verify.h"

static const option_spec SOLVE_OPTIONS[] = {
    {"model", OPTION_INPUT, OPTION_STEERS, "MODEL", NULL, "an .mps, .lp or .nl file"},
    {"method", OPTION_CHOICE, OPTION_DEFINES, "auto|ipm|saddle", "auto", "the method"},
    {"tolerance", OPTION_POSITIVE, OPTION_STEERS, "X", NULL, "the relative violation allowed"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|mps|lp|nl", "auto", "the format of the model"},
    {"no-blocks", OPTION_SWITCH, OPTION_DEFINES, NULL, "no", "ignore a block suffix"},
    {0}};

static failure *read_model(job *j, void *state, record *message)
{
    convex_state *t = state;
    model_source source;
    failure *failed = convex_open_model(j, &source);
    failed = failed ? failed : convex_model_read(&t->model, j, &source);
    scanner_close(&source.text);
    bool shared = j->comm->size > 1 && options_is(&j->options, "method", "saddle");
    return failed || !shared ? failed : convex_model_pack(&t->model, message);
}

static failure *load(job *j, void *state, decomposition *d)
{
    convex_state *t = state;
    const options *o = &j->options;
    record message = {0};
    failure *failed = job_read_for_all(j, read_model, t, &message);
    if (!failed && j->comm->rank > 0 && message.count)
        failed = convex_model_unpack(&t->model, &message);
    record_free(&message);
    convex_settings asked = {
        .comm = j->comm,
        .warnings = &j->warnings,
        .method = options_is(o, "method", "saddle") ? BY_SADDLE : t->model.terms.all.count && !t->model.linear.quadratic.count ? BY_INTERIOR : BY_BARRIER,
        .goal = {options_number(o, "gap"), convex_tolerance(o, &t->model), CORRECTORS_BY_COST}};
    return comm_agree(j->comm, failed ? failed : convex_set_up(t, asked, d));
}

static failure *solve(const job *j, void *state, const decomposition *d, const settings *given,
                      outcome *result)
{
    (void)j;
    return convex_solve(state, d, given, result);
}

static void release(void *state)
{
    convex_free(state);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    CONVEX.summarise(state, result, summary);
}

const family SOLVE = {.name = "solve",
                      .purpose = "any MPS, LP or .nl model, by the method that suits it",
                      .options = SOLVE_OPTIONS,
                      .state_size = sizeof(convex_state),
                      .load = load,
                      .solve = solve,
                      .release = release,
                      .summarise = summarise,
                      .write = convex_write,
                      .verify = convex_verify};
