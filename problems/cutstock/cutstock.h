/* Cutting stock: cut the pieces ordered from rolls of stock, at the least cost. Bin packing is the
 * case of one stock at a cost of 1. */
#ifndef WALRAS_CUTSTOCK_H
#define WALRAS_CUTSTOCK_H

#include "problems/search/search.h"
#include "workers/solvers/knapsack/knapsack.h"

extern const family CUTSTOCK;

#define CUTSTOCK_PLAN_FILE "patterns.csv"
#define CUTSTOCK_PLAN_HEADER "rolls,stock,waste,pieces"

/* Lengths are whole numbers of 1 / `scale`. Items are distinct, and go from the longest down. */
typedef struct order_book {
    int item_count, stock_count;
    const int64_t *length, *stock_length;
    const int *demand;
    const double *stock_cost;
    double scale;
    record storage;
} order_book;

/* Collective. Free `storage` after a failure too. */
failure *order_book_read(job *j, order_book *book);

/* ---- patterns.c: the relaxation of Gilmore and Gomory ---- */

/* A price is a piece's worth, and a block a stock. A pattern is the feasibility cut
 * cost - copies . u >= 0, and its weight is the number of rolls cut that way. */
typedef struct pattern_market {
    const order_book *book;
    bool any_pattern; /* may hold more of an item than is left to cut */
    int *left, *copies, *items;
    double *demand, *lower, *upper, *start, *values;
    cut_list first_patterns;
    packer packer;
    arena memory;
} pattern_market;

failure *patterns_create(pattern_market *m, const order_book *book);
/* For the demand in `left`. Starts from prices in proportion to length. */
void patterns_decompose(pattern_market *m, decomposition *d);
void patterns_free(pattern_market *m);

/* ---- plan.c ---- */

/* A plan is a list of integers: one run after another. */
typedef struct run_of_rolls {
    int rolls, stock, kinds;
    struct {
        int item, copies;
    } pieces[];
} run_of_rolls;

#define FOR_RUNS(r, plan)                                      \
    for (const run_of_rolls *r = (const void *)(plan)->at;     \
         (r) && (const int *)(r) < (plan)->at + (plan)->count; \
         (r) = (const void *)&(r)->pieces[(r)->kinds])

/* Appends up to `rolls` of the pattern, less the pieces that are not `left`, and updates that. */
failure *plan_cut(int_list *plan, const order_book *book, const cut_list *patterns, int j,
                  int rolls, int *left);
/* Cuts all that is left, each roll taking the longest pieces that fit. */
failure *plan_finish(int_list *plan, const order_book *book, int *left);
double plan_cost(const int_list *plan, const order_book *book);
failure *plan_write(const int_list *plan, const order_book *book, const char *folder);

/* ---- dive.c: the search, whose study is a pattern_market ---- */

failure *dive_begin(void *study, const outcome *relaxed, tree *t);
failure *dive_expand(void *study, const node *n, tree *t);

failure *cutstock_verify(job *j, const stored_result *result, json_t *findings);

extern const option_spec ORDERS_OPTIONS[];
failure *orders_generate(const options *o, const char *folder, const notifier *written);

#endif
