#include "include/walras/cutstock.h"

#include "library/models/arrays.h"
#include "problems/cutstock/cutstock.h"
#include "problems/cutstock/io.h"
#include "problems/cutstock/state.h"

#include <float.h>

enum { MOST_ITEMS = 100000000, MOST_PIECES = 1000000000 };

static double_list list_of(const record *given, const char *name)
{
    return (double_list){(double *)arrays_reals(given, name), record_count(given, name), 0};
}

static failure *build(const record *given, cutstock_model *orders)
{
    TRY(arrays_need(given, "stock", "walras_cutstock_set_stock"));
    bpplib_file f = {list_of(given, "stock"),
                     list_of(given, "cost"),
                     list_of(given, "length"),
                     {(int *)arrays_integers(given, "demand"), record_count(given, "demand"), 0},
                     {1, 0}};
    TRY(check_decimals("stock", f.stock.at, f.stock.count, &f.scale));
    TRY(check_decimals("length", f.length.at, f.length.count, &f.scale));
    double longest = 0;
    for (size_t k = 0; k < f.stock.count; k++)
        longest = fmax(longest, f.stock.at[k]);
    for (size_t i = 0; i < f.length.count; i++)
        if (f.demand.at[i] > 0 && f.length.at[i] > longest)
            return failure_new(WALRAS_INFEASIBLE,
                               "item %zu, of length %.15g, is longer than the stock (%.15g)", i,
                               f.length.at[i], longest);
    TRY(cutstock_pack(&f, &orders->storage));
    return cutstock_unpack(orders);
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    cutstock_state *t = state;
    bool any_pattern = options_is(&j->options, "patterns", "any");
    TRY(arrays_share(j, &w->given, "length", "walras_cutstock_set_orders"));
    TRY(comm_agree(j->comm, build(&w->given, &t->orders)));
    TRY(comm_agree(j->comm, cutstock_solver_create(&t->solver, &t->orders, any_pattern, d)));
    return warm_start_find(j, w, "prices", d->price_count, &d->start);
}

enum { ROLLS, STOCK, FIRST_PIECE, PIECE, COPIES, PLAN_ARRAYS };

static failure *put_plan(const int_list *plan, int_list lists[PLAN_ARRAYS], record *arrays)
{
    static const char *const NAMES[] = {"rolls", "stock", "first_piece", "piece", "copies"};
    APPEND(lists[FIRST_PIECE], 0);
    FOR_RUNS (r, plan) {
        int rolls = plan_rolls_in_all(plan, r);
        if (!rolls)
            continue;
        APPEND(lists[ROLLS], rolls);
        APPEND(lists[STOCK], r->stock);
        for (int e = 0; e < r->kinds; e++) {
            APPEND(lists[PIECE], r->pieces[e].item);
            APPEND(lists[COPIES], r->pieces[e].copies);
        }
        APPEND(lists[FIRST_PIECE], (int)lists[PIECE].count);
    }
    for (int i = 0; i < PLAN_ARRAYS; i++)
        RECORD_PUT(arrays, NAMES[i], lists[i].at, lists[i].count);
    return NULL;
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const cutstock_state *t = *state;
    double *length = NULL;
    if (j->comm->rank > 0 || !result->price)
        return NULL;
    RECORD_ADD(arrays, "length", length, t->orders.item_count);
    for (int i = 0; i < t->orders.item_count; i++)
        length[i] = (double)t->orders.length[i] / t->orders.scale;
    RECORD_PUT(arrays, "price", result->price, result->price_count);
    TRY(warm_start_keep(data, "prices", result->price, result->price_count));
    if (!search_found(&t->solver.search))
        return NULL;
    int_list lists[PLAN_ARRAYS] = {0};
    failure *failed = put_plan(&t->solver.search.tree.solution, lists, arrays);
    for (int i = 0; i < PLAN_ARRAYS; i++)
        free(lists[i].at);
    return failed;
}

static const model_kind KIND = {&CUTSTOCK, sizeof(warm_arrays), "format", load,
                                collect,   warm_arrays_free};

walras_model *walras_cutstock_create(void)
{
    return model_new(&KIND);
}

static failure *put_orders(record *to, int items, const double *length, const int *demand)
{
    int *kept = NULL;
    int64_t pieces = 0;
    TRY(check_count("the number of items", items, 1, MOST_ITEMS));
    TRY(check_reals("length", length, (size_t)items, DBL_MIN, DBL_MAX));
    TRY(check_integers("demand", demand, demand ? (size_t)items : 0, 0, MOST_PIECES));
    RECORD_PUT(to, "length", length, items);
    RECORD_ADD(to, "demand", kept, items);
    for (int i = 0; i < items; i++)
        pieces += kept[i] = demand ? demand[i] : 1;
    if (pieces < 1 || pieces > MOST_PIECES)
        return failure_new(WALRAS_BAD_INPUT, "found %lld pieces in all, expected 1 to %d",
                           (long long)pieces, MOST_PIECES);
    return NULL;
}

walras_status walras_cutstock_set_orders(walras_model *m, int items, const double *length,
                                         const int *demand)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh, failed ? failed : put_orders(&fresh, items, length, demand));
}

static failure *put_stock(record *to, int stocks, const double *length, const double *cost)
{
    TRY(check_count("the number of stocks", stocks, 1, MOST_ITEMS));
    TRY(check_reals("stock", length, (size_t)stocks, DBL_MIN, DBL_MAX));
    TRY(check_reals("cost", cost, cost ? (size_t)stocks : 0, DBL_MIN, DBL_MAX));
    RECORD_PUT(to, "stock", length, stocks);
    return arrays_put_or_fill(to, "cost", cost, stocks, 1);
}

walras_status walras_cutstock_set_stock(walras_model *m, int stocks, const double *length,
                                        const double *cost)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh, failed ? failed : put_stock(&fresh, stocks, length, cost));
}
