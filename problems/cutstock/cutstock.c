#include "problems/cutstock/cutstock.h"

#include "problems/cutstock/generate.h"
#include "problems/cutstock/io.h"
#include "problems/cutstock/state.h"
#include "problems/cutstock/verify.h"

static const option_spec CUTSTOCK_OPTIONS[] = {
    {"orders", OPTION_INPUT, OPTION_STEERS, "FILE", NULL, "the stock and the items, as in BPPLIB"},
    {"patterns", OPTION_CHOICE, OPTION_DEFINES, "proper|any", "proper",
     "whether the bound's patterns keep within the demand"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|bpp|csp", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

static failure *load(job *j, void *state, decomposition *d)
{
    cutstock_state *t = state;
    bool any_pattern = options_is(&j->options, "patterns", "any");
    TRY(cutstock_read(j, &t->orders));
    TRY(comm_agree(j->comm, cutstock_solver_create(&t->solver, &t->orders, any_pattern, d)));
    return job_warm_start(j, "prices", d->price_count, &t->solver.oracle.memory, &d->start);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    cutstock_state *t = state;
    TRY(verdict);
    return cutstock_search(&t->solver, j->comm, search_options_of(j), s, result);
}

static void release(void *state)
{
    cutstock_state *t = state;
    cutstock_solver_free(&t->solver);
    record_free(&t->orders.storage);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const cutstock_state *t = state;
    json_int_t rolls = 0;
    search_summarise(&t->solver.search, result, summary);
    FOR_RUNS (r, &t->solver.search.tree.solution)
        rolls += r->rolls;
    json_object_set_new(summary, "rolls", rolls ? json_integer(rolls) : json_null());
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const cutstock_state *t = state;
    TRY(search_write(result, to));
    return search_found(&t->solver.search)
               ? plan_write(&t->solver.search.tree.solution, &t->orders, to->folder)
               : NULL;
}

const family CUTSTOCK = {.name = "cutstock",
                         .purpose = "cutting stock and bin packing",
                         .options = CUTSTOCK_OPTIONS,
                         .integer = true,
                         .state_size = sizeof(cutstock_state),
                         .load = load,
                         .conclude = conclude,
                         .release = release,
                         .summarise = summarise,
                         .write = write_solution,
                         .verify = cutstock_verify,
                         .generator_options = CUTSTOCK_GENERATOR_OPTIONS,
                         .generate = cutstock_generate};
