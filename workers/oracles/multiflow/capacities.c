#include "workers/oracles/multiflow/capacities.h"

#include "common/base/sum.h"
#include "workers/oracles/multiflow/active_links.h"

#include <math.h>

static curve_point worth_of_capacity(const void *capacities, int i, double price)
{
    double capacity = ((const double *)capacities)[i];
    return (curve_point){price > 0 ? capacity * price : 0, capacity, 0};
}

failure *capacities_impose(decomposition *d, arena *owner, const double *capacity)
{
    double *lower = NULL, *upper = NULL;
    NEW(owner, lower, d->price_count);
    NEW(owner, upper, d->price_count);
    for (int i = 0; i < d->price_count; i++)
        upper[i] = isfinite(capacity[i]) && capacity[i] > 0 ? INFINITY : 0;
    d->lower = lower;
    d->upper = upper;
    d->active_set = &NEARLY_FULL_LINKS;
    d->smooth = (smooth_term){SMOOTH_OF_PRICE, worth_of_capacity, .context = capacity};
    return NULL;
}

/* A shortfall's typical price is this many times that which is the same on all capacities. */
static const double ABOVE_EVEN_PRICE = 10;

typedef struct shortfall_group {
    shortfall *shared;
    void *inner; /* NULL for the last block */
} shortfall_group;

static failure *open_group(void *problem, int group, block_range blocks, void **state)
{
    shortfall *s = problem;
    shortfall_group *g = NULL;
    NEW(&s->memory, g, 1);
    g->shared = s;
    *state = g;
    if (blocks.first == s->blocks.block_count)
        return NULL;
    return s->blocks.oracle->open(s->blocks.problem, group, blocks, &g->inner);
}

static void close_group(void *state)
{
    const shortfall_group *g = state;
    if (g->inner && g->shared->blocks.oracle->close)
        g->shared->blocks.oracle->close(g->inner);
}

static failure *prepare(void *problem, const query *m, bool exact)
{
    const decomposition *blocks = &((shortfall *)problem)->blocks;
    return blocks->oracle->prepare ? blocks->oracle->prepare(blocks->problem, m, exact) : NULL;
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    const shortfall_group *g = state;
    const shortfall *s = g->shared;
    int count = s->blocks.price_count;
    if (g->inner)
        return s->blocks.oracle->evaluate(g->inner, m, out);
    out->value = 1 + sum_of_products(s->slope, m->price, count) >= 0 ? 0 : -INFINITY;
    TRY(cuts_add_dense(out->cuts, (cut){.group = out->group, .feasibility = true, .constant = 1},
                       s->slope, count));
    return cuts_add(out->cuts, (cut){.group = out->group}, NULL, NULL);
}

failure *shortfall_create(shortfall *s, const decomposition *blocks, const double *capacity,
                          decomposition *d)
{
    static const oracle WITH_GROWTH = {
        .open = open_group, .close = close_group, .prepare = prepare, .evaluate = evaluate};
    *s = (shortfall){.blocks = *blocks};
    NEW(&s->memory, s->slope, blocks->price_count);
    double total = 0;
    for (int i = 0; i < blocks->price_count; i++) {
        s->slope[i] = isfinite(capacity[i]) ? -capacity[i] : 0;
        total -= s->slope[i];
    }
    *d = (decomposition){.price_count = blocks->price_count,
                         .block_count = blocks->block_count + 1,
                         .sparse_cuts = true,
                         .typical_price = total > 0 ? ABOVE_EVEN_PRICE / total : 1,
                         .oracle = &WITH_GROWTH,
                         .problem = s};
    return capacities_impose(d, &s->memory, capacity);
}
