/* The result's tables, and the arrays that `verify` and a warm start read. */
#include "problems/couple/tables.h"

#include "common/base/number.h"
#include "problems/couple/state.h"

const char *doubt_in_words(int doubts)
{
    if (doubts & INEXACT_BLOCK)
        return "a block's answer was not its best";
    if (doubts & SHIFTED)
        return "a limit is not convex, or its slopes are inexact";
    return doubts & DIFFERENCED ? "slopes come from finite differences"
                                : "a simulator is not declared convex";
}

static void print_row(FILE *to, const char *first, const char *second, const double *numbers,
                      size_t count)
{
    file_print_cell(to, first);
    if (second) {
        fputc(',', to);
        file_print_cell(to, second);
    }
    for (size_t k = 0; k < count; k++)
        fprintf(to, ",%s", number_format(numbers[k] + 0.0).text);
    fputc('\n', to);
}

static void print_goods(FILE *to, const void *context)
{
    const couple_state *t = context;
    int n = goods_count(&t->coupling);
    const double *total = t->outer.points.at + (size_t)t->outer.now.best_simulation * (size_t)n;
    fputs(GOODS_HEADER "\n", to);
    for (int i = 0; i < n; i++)
        print_row(to, names_at(&t->coupling.goods, i), NULL,
                  (double[]){total[i], t->outer.prices.at[i]}, 2);
}

static void print_limits(FILE *to, const void *context)
{
    const couple_state *t = context;
    size_t count = t->coupling.limits.count;
    const double *values = t->outer.values.at + (size_t)t->outer.now.best_simulation * count;
    fputs(LIMITS_HEADER "\n", to);
    for (size_t k = 0; k < count; k++) {
        const limit *l = &t->coupling.limits.at[k];
        double price = 0;
        for (size_t tangent = k; tangent < t->outer.multipliers.count; tangent += count)
            price += t->outer.multipliers.at[tangent];
        print_row(to, l->name, limit_relation(l), (double[]){l->bound, values[k], price}, 3);
    }
}

static void print_costs(FILE *to, const void *context)
{
    const coupling *c = &((const couple_state *)context)->coupling;
    const double *plan = ((const couple_state *)context)->outer.solution.at;
    fputs(COSTS_HEADER "\n", to);
    for (int k = 0; k < (int)c->blocks.count; plan += plan_size(c, k++))
        print_row(to, c->blocks.at[k].name, NULL, plan + PLAN_COST, 1);
}

/* For each block, the numbers of its plan from `first` on, by these names or else its columns'. */
static void print_by_block(FILE *to, const couple_state *t, const names *common, int first)
{
    const coupling *c = &t->coupling;
    const double *plan = t->outer.solution.at;
    for (int k = 0; k < (int)c->blocks.count; plan += plan_size(c, k++)) {
        const names *each = common ? common : &c->blocks.at[k].model.written.linear.columns;
        for (int i = 0; i < names_count(each); i++)
            print_row(to, c->blocks.at[k].name, names_at(each, i), plan + first + i, 1);
    }
}

static void print_quantities(FILE *to, const void *context)
{
    const couple_state *t = context;
    fputs(QUANTITIES_HEADER "\n", to);
    print_by_block(to, t, &t->coupling.goods, plan_quantities(&t->coupling));
}

static void print_decisions(FILE *to, const void *context)
{
    const couple_state *t = context;
    fputs(DECISIONS_HEADER "\n", to);
    print_by_block(to, t, NULL, plan_columns(&t->coupling));
}

static failure *list_mixture(const couple_state *t, double_list *mixture)
{
    const coupling *c = &t->coupling;
    const double *weight = t->outer.weights.at;
    for (int k = 0; k < (int)c->blocks.count; k++) {
        size_t count = (size_t)*weight++, size = plan_size(c, k);
        for (size_t p = 0; p < count; p++, weight++) {
            if (c->blocks.at[k].model.path || *weight == 0)
                continue;
            APPEND(*mixture, k);
            APPEND(*mixture, *weight);
            for (size_t e = 0; e < size; e++)
                APPEND(*mixture, t->outer.plans[k].at[p * size + e]);
        }
    }
    return NULL;
}

typedef struct listed {
    const coupling *coupling;
    double_list mixture;
} listed;

static void print_mixture(FILE *to, const void *context)
{
    const listed *l = context;
    const coupling *c = l->coupling;
    size_t size = MIXTURE_PLAN + (size_t)plan_columns(c);
    fputs(MIXTURE_HEADER "\n", to);
    for (size_t k = 0; k < l->mixture.count / size; k++) {
        const double *entry = l->mixture.at + k * size, *plan = entry + MIXTURE_PLAN;
        for (int i = 0; i < goods_count(c); i++)
            print_row(to, c->blocks.at[(int)entry[MIXTURE_BLOCK]].name, names_at(&c->goods, i),
                      (double[]){(double)k + 1, entry[MIXTURE_WEIGHT], plan[PLAN_PRICES + i],
                                 plan[plan_quantities(c) + i]},
                      4);
    }
}

static failure *write_all(const couple_state *t, listed *l, stored_result *to)
{
    const outer_state *b = &t->outer;
    TRY(list_mixture(t, &l->mixture));
    RECORD_PUT(&to->solution, "prices", b->prices.at, b->prices.count);
    RECORD_PUT(&to->solution, "points", b->points.at, b->points.count);
    RECORD_PUT(&to->solution, "multipliers", b->multipliers.at, b->multipliers.count);
    RECORD_PUT(&to->solution, "mixture", l->mixture.at, l->mixture.count);
    RECORD_PUT(&to->solution, "doubts", &b->now.doubts, 1);
    RECORD_PUT(&to->solution, "shifted_cuts", &b->now.shifts, 1);
    RECORD_PUT(&to->solution, "estimated_gap", &(double){outer_estimated_gap(t)}, 1);
    TRY(file_write(to->folder, GOODS_FILE, print_goods, t));
    TRY(file_write(to->folder, LIMITS_FILE, print_limits, t));
    TRY(file_write(to->folder, COSTS_FILE, print_costs, t));
    TRY(file_write(to->folder, QUANTITIES_FILE, print_quantities, t));
    TRY(file_write(to->folder, DECISIONS_FILE, print_decisions, t));
    return file_write(to->folder, MIXTURE_FILE, print_mixture, l);
}

failure *couple_write(const void *state, const outcome *result, stored_result *to)
{
    (void)result;
    const couple_state *t = state;
    listed l = {.coupling = &t->coupling};
    failure *failed = write_all(t, &l, to);
    free(l.mixture.at);
    return failed;
}
