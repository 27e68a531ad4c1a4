#include "problems/cutstock/cutstock.h"

#include "common/base/sum.h"

#include <math.h>

/* The best prices are close to the pieces' shares of a roll: this far, relative to those. */
static const double FIRST_REACH = 0.002;

failure *patterns_create(pattern_market *m, const order_book *book)
{
    m->book = book;
    double **by_item[] = {&m->demand, &m->lower, &m->upper, &m->start, &m->values};
    for (size_t a = 0; a < COUNT_OF(by_item); a++)
        NEW(&m->memory, *by_item[a], book->item_count);
    NEW(&m->memory, m->left, book->item_count);
    NEW(&m->memory, m->copies, book->item_count);
    NEW(&m->memory, m->items, book->item_count);
    COPY(m->left, book->demand, book->item_count);
    return NULL;
}

void patterns_free(pattern_market *m)
{
    cuts_free(&m->first_patterns);
    packer_free(&m->packer);
    arena_free(&m->memory);
}

static failure *price_stock(pattern_market *m, int stock, const double *price, answer *out)
{
    const order_book *book = m->book;
    const cut_list *found = &m->packer.packings;
    double cost = book->stock_cost[stock];
    TRY(knapsack_solve(&m->packer,
                       &(knapsack){book->item_count, price, book->length, m->copies,
                                   book->stock_length[stock], .runners_up = book->item_count,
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

void patterns_decompose(pattern_market *m, decomposition *d)
{
    static const oracle STOCKS = {.open = block_run_open, .close = free, .evaluate = evaluate};
    const order_book *book = m->book;
    for (int i = 0; i < book->item_count; i++) {
        m->demand[i] = m->left[i];
        m->copies[i] = m->any_pattern ? KNAPSACK_UNLIMITED : m->left[i];
        m->upper[i] = m->start[i] = m->left[i] ? INFINITY : 0;
        for (int k = 0; k < book->stock_count; k++) {
            if (book->length[i] > book->stock_length[k])
                continue;
            m->upper[i] = fmin(m->upper[i], book->stock_cost[k]);
            m->start[i] = fmin(m->start[i], book->stock_cost[k] * (double)book->length[i] /
                                                (double)book->stock_length[k]);
        }
    }
    *d = (decomposition){.price_count = book->item_count,
                         .block_count = book->stock_count,
                         .default_groups = book->stock_count,
                         .lower = m->lower,
                         .upper = m->upper,
                         .start = m->start,
                         .first_reach = FIRST_REACH *
                                        sqrt(sum_of_products(m->start, m->start, book->item_count)),
                         .first_cuts = &m->first_patterns,
                         .smooth = smooth_linear(m->demand),
                         .whole_cuts = true,
                         .only_domain = true,
                         .oracle = &STOCKS,
                         .problem = m};
}
