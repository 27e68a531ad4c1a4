#include "problems/gap/gap.h"

#include "problems/gap/generate.h"
#include "problems/gap/io.h"
#include "problems/gap/state.h"
#include "problems/gap/verify.h"

static const option_spec GAP_OPTIONS[] = {
    {"problem", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "costs, uses and capacities, as in OR-Library"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|orlib", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

static failure *load(job *j, void *state, decomposition *d)
{
    gap_state *t = state;
    TRY(gap_read(j, &t->model));
    TRY(comm_agree(j->comm, gap_solver_create(&t->solver, &t->model, d)));
    return job_warm_start(j, "prices", d->price_count, &t->solver.oracle.memory, &d->start);
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)resumed;
    return gap_prepare(&((gap_state *)state)->solver, j->comm, s, d);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    gap_state *t = state;
    TRY(verdict);
    return gap_search(&t->solver, j->comm, search_options_of(j), s, result);
}

static void release(void *state)
{
    gap_state *t = state;
    gap_solver_free(&t->solver);
    record_free(&t->model.storage);
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const gap_state *t = state;
    const search *done = &t->solver.search;
    TRY(search_write(result, to));
    return search_found(done) ? gap_write(&t->model, &done->tree.solution, to->folder) : NULL;
}

const family GAP = {.name = "gap",
                    .purpose = "generalised assignment of jobs to agents",
                    .options = GAP_OPTIONS,
                    .integer = true,
                    .state_size = sizeof(gap_state),
                    .load = load,
                    .prepare = prepare,
                    .conclude = conclude,
                    .release = release,
                    .summarise = search_summarise,
                    .write = write_solution,
                    .verify = gap_verify,
                    .generator_options = GAP_GENERATOR_OPTIONS,
                    .generate = gap_generate};
