#include "problems/cutstock/patterns.h"

#include "common/base/sum.h"

#include <math.h>

/* The master starts with each piece priced at its share of a roll. The best prices are expected
 * this far from there, relative to the size of that start. */
static const double FIRST_RADIUS = 0.002;

/* Even prices that lose give many patterns. So the trust radius never shrinks, and grows slowly
 * until a step loses twice what the model predicted it to gain. */
static const step_rule STEPS = {.grow_above = -2,
                                .grow_fast_above = INFINITY,
                                .shrink_below = -INFINITY,
                                .most_epigraph_factor = 1};
/* Patterns come by the hundred, and most are soon wanted again, so the master keeps many. */
enum { PATTERNS_PER_ITEM = 10 };

failure *patterns_create(pattern_oracle *m, const cutstock_model *orders)
{
    m->orders = orders;
    double **by_item[] = {&m->demand, &m->lower, &m->upper, &m->start, &m->values};
    for (size_t a = 0; a < COUNT_OF(by_item); a++)
        NEW(&m->memory, *by_item[a], orders->item_count);
    NEW(&m->memory, m->left, orders->item_count);
    NEW(&m->memory, m->copies, orders->item_count);
    NEW(&m->memory, m->items, orders->item_count);
    COPY(m->left, orders->demand, orders->item_count);
    return NULL;
}

void patterns_free(pattern_oracle *m)
{
    cuts_free(&m->first_patterns);
    packer_free(&m->packer);
    arena_free(&m->memory);
}

static failure *price_stock(pattern_oracle *m, int stock, const double *price, answer *out)
{
    const cutstock_model *orders = m->orders;
    const cut_list *found = &m->packer.packings;
    double cost = orders->stock_cost[stock];
    TRY(knapsack_solve(&m->packer,
                       &(knapsack){orders->item_count, price, orders->length, m->copies,
                                   orders->stock_length[stock], .runners_up = orders->item_count,
                                   .margin = INFINITY}));
    for (int j = 0; j < cuts_count(found); j++) {
        const cut *c = &found->cuts.at[j];
        if (j > 0 && c->constant < cost)
            break;
        for (int e = 0; e < c->length; e++)
            m->values[e] = -found->value.at[c->first + (size_t)e];
        cut shape = {
            .length = c->length, .group = out->group, .feasibility = true, .constant = cost};
        if (c->length)
            TRY(cuts_add(out->cuts, shape, found->index.at + c->first, m->values));
    }
    return NULL;
}

static failure *evaluate(void *state, const query *call, answer *out)
{
    const block_run *g = state;
    for (int stock = g->blocks.first; stock < g->blocks.first + g->blocks.count; stock++)
        TRY(price_stock(g->problem, stock, call->price, out));
    return NULL;
}

/* The most that a pattern is worth, as a multiple of its stock's cost. Prices that are divided by
 * this are feasible, which gives Farley's bound. */
static double gauge(const cut_list *patterns, const double *price)
{
    double most = 0;
    for (int j = 0; j < cuts_count(patterns); j++)
        most = fmax(most, -cut_dot(patterns, j, price) / patterns->cuts.at[j].constant);
    return most;
}

void patterns_decompose(pattern_oracle *m, decomposition *d)
{
    static const oracle STOCKS = {
        .open = block_run_open, .close = free, .evaluate = evaluate, .gauge = gauge};
    const cutstock_model *orders = m->orders;
    for (int i = 0; i < orders->item_count; i++) {
        m->demand[i] = m->left[i];
        m->copies[i] = m->any_pattern ? KNAPSACK_UNLIMITED : m->left[i];
        m->upper[i] = m->start[i] = m->left[i] ? INFINITY : 0;
        for (int k = 0; k < orders->stock_count; k++) {
            if (orders->length[i] > orders->stock_length[k])
                continue;
            m->upper[i] = fmin(m->upper[i], orders->stock_cost[k]);
            m->start[i] = fmin(m->start[i], orders->stock_cost[k] * (double)orders->length[i] /
                                                (double)orders->stock_length[k]);
        }
    }
    *d = (decomposition){.price_count = orders->item_count,
                         .block_count = orders->stock_count,
                         .default_groups = orders->stock_count,
                         .lower = m->lower,
                         .upper = m->upper,
                         .start = m->start,
                         .first_radius = FIRST_RADIUS * sqrt(sum_of_products(m->start, m->start,
                                                                             orders->item_count)),
                         .first_cuts = &m->first_patterns,
                         .smooth = smooth_linear(m->demand),
                         .primal = PRIMAL_IN_CUTS,
                         .steps = &STEPS,
                         .cuts_per_price = PATTERNS_PER_ITEM,
                         .oracle = &STOCKS,
                         .problem = m};
}
