#include "problems/cutstock/solve.h"

#include "problems/cutstock/dive.h"

#include <math.h>

static const double WORK_LIMIT = 5e9;

failure *cutstock_solver_create(cutstock_solver *t, const cutstock_model *orders, bool any_pattern,
                                decomposition *d)
{
    TRY(patterns_create(&t->oracle, orders));
    t->oracle.any_pattern = any_pattern;
    patterns_decompose(&t->oracle, d);
    return NULL;
}

void cutstock_solver_free(cutstock_solver *t)
{
    tree_clear(&t->search.tree);
    patterns_free(&t->oracle);
}

failure *cutstock_search(cutstock_solver *t, const comm *all, search_options asked,
                         const settings *s, outcome *result)
{
    const cutstock_model *orders = t->oracle.orders;
    const search_plan plan = {.unit = common_unit(orders->stock_cost, (size_t)orders->stock_count),
                              .most_cost = INFINITY,
                              .work_limit = WORK_LIMIT,
                              .begin = dive_begin,
                              .expand = dive_expand};
    return search_run(&t->search, &plan, all, asked, &t->oracle, s, result);
}
