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
typedef struct cutstock_model {
    int item_count, stock_count;
    const int64_t *length, *stock_length;
    const int *demand;
    const double *stock_cost;
    double scale;
    record storage;
} cutstock_model;

/* Collective. Free `storage` after a failure too. */
failure *cutstock_read(job *j, cutstock_model *orders);

/* ---- patterns.c: the relaxation of Gilmore and Gomory ---- */

/* A price is a piece's worth, and a block a stock. A pattern is the feasibility cut
 * cost - copies . u >= 0, and its weight is the number of rolls cut that way. */
typedef struct pattern_oracle {
    const cutstock_model *orders;
    bool any_pattern; /* may hold more of an item than is left to cut */
    int *left, *copies, *items;
    double *demand, *lower, *upper, *start, *values;
    cut_list first_patterns;
    packer packer;
    arena memory;
} pattern_oracle;

failure *patterns_create(pattern_oracle *m, const cutstock_model *orders);
/* For the demand in `left`. Starts from prices in proportion to length. */
void patterns_decompose(pattern_oracle *m, decomposition *d);
void patterns_free(pattern_oracle *m);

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
failure *plan_cut(int_list *plan, const cutstock_model *orders, const cut_list *patterns, int j,
                  int rolls, int *left);
/* Cuts all that is left, each roll taking the longest pieces that fit. */
failure *plan_finish(int_list *plan, const cutstock_model *orders, int *left);
double plan_cost(const int_list *plan, const cutstock_model *orders);
failure *plan_write(const int_list *plan, const cutstock_model *orders, const char *folder);

/* ---- dive.c: the search, whose state is a pattern_oracle ---- */

failure *dive_begin(void *state, const outcome *relaxed, tree *t);
failure *dive_expand(void *state, const node *n, tree *t);

#endif
