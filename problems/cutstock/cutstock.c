#include "problems/cutstock/cutstock.h"

#include "problems/cutstock/generate.h"
#include "problems/cutstock/verify.h"
#include "problems/family/result.h"

#include <math.h>

static const option_spec CUTSTOCK_OPTIONS[] = {
    {"orders", OPTION_INPUT, OPTION_STEERS, "FILE", NULL, "the stock and the items, as in BPPLIB"},
    {"patterns", OPTION_CHOICE, OPTION_DEFINES, "proper|any", "proper",
     "whether the bound's patterns keep within the demand"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|bpp|csp", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

static const double WORK_LIMIT = 5e9;

typedef struct cutstock_state {
    cutstock_model orders;
    pattern_oracle oracle;
    search search;
} cutstock_state;

static failure *load(job *j, void *state, decomposition *d)
{
    cutstock_state *t = state;
    TRY(cutstock_read(j, &t->orders));
    TRY(comm_agree(j->comm, patterns_create(&t->oracle, &t->orders)));
    t->oracle.any_pattern = options_is(&j->options, "patterns", "any");
    patterns_decompose(&t->oracle, d);
    return job_warm_start(j, "prices", d->price_count, &t->oracle.memory, &d->start);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    cutstock_state *t = state;
    const search_plan plan = {.unit =
                                  common_unit(t->orders.stock_cost, (size_t)t->orders.stock_count),
                              .most_cost = INFINITY,
                              .work_limit = WORK_LIMIT,
                              .begin = dive_begin,
                              .expand = dive_expand};
    return verdict ? verdict
                   : search_run(&t->search, &plan, j->comm, search_options_of(j), &t->oracle, s,
                                result);
}

static void release(void *state)
{
    cutstock_state *t = state;
    tree_clear(&t->search.tree);
    patterns_free(&t->oracle);
    record_free(&t->orders.storage);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const cutstock_state *t = state;
    json_int_t rolls = 0;
    search_summarise(&t->search, result, summary);
    FOR_RUNS (r, &t->search.tree.solution)
        rolls += r->rolls;
    json_object_set_new(summary, "rolls", rolls ? json_integer(rolls) : json_null());
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const cutstock_state *t = state;
    TRY(search_write(result, to));
    return search_found(&t->search) ? plan_write(&t->search.tree.solution, &t->orders, to->folder)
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
