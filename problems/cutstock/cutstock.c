#include "problems/cutstock/cutstock.h"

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

typedef struct cutstock_study {
    order_book book;
    pattern_market query;
    search search;
} cutstock_study;

static failure *load(job *j, void *study, decomposition *d)
{
    cutstock_study *t = study;
    TRY(order_book_read(j, &t->book));
    TRY(comm_agree(j->comm, patterns_create(&t->query, &t->book)));
    t->query.any_pattern = options_is(&j->options, "patterns", "any");
    patterns_decompose(&t->query, d);
    return job_warm_start(j, "prices", d->price_count, &t->query.memory, &d->start);
}

static failure *conclude(const job *j, void *study, const settings *s, outcome *result,
                         failure *verdict)
{
    cutstock_study *t = study;
    const search_plan plan = {.unit = common_unit(t->book.stock_cost, (size_t)t->book.stock_count),
                              .most_cost = INFINITY,
                              .work_limit = WORK_LIMIT,
                              .begin = dive_begin,
                              .expand = dive_expand};
    return verdict ? verdict : search_run(&t->search, &plan, j, &t->query, s, result);
}

static void release(void *study)
{
    cutstock_study *t = study;
    tree_clear(&t->search.tree);
    patterns_free(&t->query);
    record_free(&t->book.storage);
}

static void summarise(const void *study, const outcome *result, json_t *summary)
{
    const cutstock_study *t = study;
    json_int_t rolls = 0;
    search_summarise(&t->search, result, summary);
    FOR_RUNS (r, &t->search.tree.solution)
        rolls += r->rolls;
    json_object_set_new(summary, "rolls", rolls ? json_integer(rolls) : json_null());
}

static failure *write_solution(const void *study, const outcome *result, stored_result *to)
{
    const cutstock_study *t = study;
    TRY(search_write(result, to));
    return search_found(&t->search) ? plan_write(&t->search.tree.solution, &t->book, to->folder)
                                    : NULL;
}

const family CUTSTOCK = {.name = "cutstock",
                         .purpose = "cutting stock and bin packing",
                         .options = CUTSTOCK_OPTIONS,
                         .integer = true,
                         .state_size = sizeof(cutstock_study),
                         .load = load,
                         .conclude = conclude,
                         .release = release,
                         .summarise = summarise,
                         .write = write_solution,
                         .verify = cutstock_verify,
                         .generator_options = ORDERS_OPTIONS,
                         .generate = orders_generate};
