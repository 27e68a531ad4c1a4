#include "problems/couple/couple.h"

#include "problems/couple/solve.h"
#include "problems/couple/tables.h"
#include "problems/couple/verify.h"
#include "problems/family/result.h"
#include "workers/solvers/linear/linear.h"

static const option_spec COUPLE_OPTIONS[] = {
    {"job", OPTION_INPUT, OPTION_STEERS, "JOB.ini", NULL,
     "the goods, blocks, simulators and limits"},
    {"timeout", OPTION_POSITIVE, OPTION_STEERS, "SECONDS", NULL,
     "for one answer of a program that has no timeout of its own"},
    {"retries", OPTION_WHOLE, OPTION_STEERS, "N", "2",
     "how often a failed call is repeated, likewise"},
    {0}};

static failure *load(job *j, void *state, decomposition *d)
{
    couple_state *t = state;
    coupling *c = &t->coupling;
    TRY(linear_require());
    TRY(coupling_read(c, j));
    TRY(couple_set_up(t, &j->problem));
    job_warn_unused(j, "groups", "each block is a group");
    job_warn_unused(j, "newton", "the systems are small, and LAPACK factors them");
    *d = (decomposition){0};
    return job_warm_start(j, "prices", goods_count(c), &c->memory, &t->start);
}

static failure *solve(const job *j, void *state, const decomposition *d, const settings *s,
                      outcome *result)
{
    (void)d;
    return couple_solve(state, &j->warnings, s, result);
}

static void release(void *state)
{
    couple_free(state);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const couple_state *t = state;
    const outer_scalars *now = &t->outer.now;
    if (t->estimated_verdict)
        json_object_set_new(summary, "stop_reason", json_string(stop_reason_name(STOP_ESTIMATE)));
    if (outer_has_doubts(t)) {
        json_object_set_new(summary, "optimum", json_string("local"));
        json_object_set_new(summary, "unproven", json_string(doubt_in_words((int)now->doubts)));
        summary_set(summary, "estimated_gap", result->solved ? outer_estimated_gap(t) : NAN);
    }
    if (t->coupling.simulators.count) {
        json_object_set_new(summary, "simulations", json_integer(outer_simulations(t)));
        json_object_set_new(summary, "simulator_calls", json_integer((int)t->coupling.calls));
        json_object_set_new(summary, "shifted_cuts", json_integer((int)now->shifts));
    }
    json_object_set_new(summary, "repeated_calls", json_integer((int)t->repeated));
}

const family COUPLE = {.name = "couple",
                       .purpose = "your own models and simulators, coupled through prices",
                       .options = COUPLE_OPTIONS,
                       .job_file = true,
                       .owns_section = coupling_owns_section,
                       .state_size = sizeof(couple_state),
                       .load = load,
                       .solve = solve,
                       .release = release,
                       .summarise = summarise,
                       .write = couple_write,
                       .verify = couple_verify};
