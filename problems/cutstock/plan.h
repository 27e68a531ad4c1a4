/* Builds cutting plans. */
#ifndef WALRAS_CUTSTOCK_PLAN_H
#define WALRAS_CUTSTOCK_PLAN_H

#include "common/data/cuts.h"
#include "problems/cutstock/model.h"

/* A run is a number of rolls that are cut alike. A plan is a list of integers that holds one run
 * after another. */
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
/* Returns the length of the pieces that are cut from one roll of the run. */
int64_t plan_length_used(const run_of_rolls *r, const cutstock_model *orders);

#endif
