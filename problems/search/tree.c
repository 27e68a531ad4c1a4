#include "problems/search/tree.h"

#include <math.h>

/* A bound is guarded by this share of its size, which is far more than its rounding error. */
static const double GUARD = 1e-11;

static double guard_of(double bound, double unit)
{
    return GUARD * fmax(fabs(bound), 100 * unit);
}

double bound_rounded_up(double bound, double unit)
{
    if (unit == 0 || !isfinite(bound))
        return bound;
    /* Adding 0 turns -0 into 0. */
    return fmax(bound - guard_of(bound, unit),
                ceil((bound - guard_of(bound, unit)) / unit) * unit) +
           0;
}

double bound_beyond(double cost)
{
    return cost + fmax(1, 1e-6 * fabs(cost));
}

/* Costs have a common unit only if all are multiples of this, since sums of those are exact. */
static const double FINEST_UNIT = 0.25;

double common_unit(const double *costs, size_t count)
{
    double unit = 0;
    for (size_t i = 0; i < count; i++) {
        if (fmod(costs[i], FINEST_UNIT) != 0 || fabs(costs[i]) > 0x1p40)
            return 0;
        for (double other = fabs(costs[i]); other > 0;) {
            double rest = fmod(unit, other);
            unit = other;
            other = rest;
        }
    }
    return unit > 0 ? unit : 1;
}

double tree_cutoff(const tree *t)
{
    if (isinf(t->cost))
        return bound_beyond(t->most_cost);
    /* A little less than the gap, which rounding must not push the result over. */
    double wanted = t->cost - 0.999 * t->gap * fmax(1, fabs(t->cost));
    if (t->unit == 0)
        return wanted;
    double next = (ceil(wanted / t->unit) - 1) * t->unit;
    return next + 2 * guard_of(next, t->unit);
}

failure *tree_offer(tree *t, double cost, const int *solution, size_t length)
{
    if (!(cost < t->cost))
        return NULL;
    RESIZE(t->solution, length);
    if (length)
        COPY(t->solution.at, solution, length);
    t->cost = cost;
    return NULL;
}

failure *tree_add(tree *t, const node *n)
{
    if (n->bound > tree_cutoff(t))
        return NULL;
    APPEND(t->open, (node){.bound = n->bound, .priority = n->priority});
    node *copy = &t->open.at[t->open.count - 1];
    RESIZE(copy->choices, n->choices.count);
    RESIZE(copy->prices, n->prices.count);
    if (n->choices.count)
        COPY(copy->choices.at, n->choices.at, n->choices.count);
    if (n->prices.count)
        COPY(copy->prices.at, n->prices.at, n->prices.count);
    return NULL;
}

enum { NODE_BOUND, NODE_PRIORITY, NODE_CHOICES, NODE_PRICES, NODE_FIGURES };

failure *tree_save(const tree *t, record *to)
{
    const node *first = t->open.at, *end = first ? first + t->open.count : first;
    double counts[] = {t->cost, t->work, t->expanded, t->plunges}, *figures = NULL, *prices = NULL;
    size_t choice_count = 0, price_count = 0;
    int *choices = NULL;
    RECORD_PUT(to, "tree_counts", counts, COUNT_OF(counts));
    RECORD_PUT(to, "tree_solution", t->solution.at, t->solution.count);
    RECORD_ADD(to, "tree_nodes", figures, NODE_FIGURES * t->open.count);
    for (const node *n = first; n < end; n++, figures += NODE_FIGURES) {
        figures[NODE_BOUND] = n->bound;
        figures[NODE_PRIORITY] = n->priority;
        figures[NODE_CHOICES] = (double)n->choices.count;
        figures[NODE_PRICES] = (double)n->prices.count;
        choice_count += n->choices.count;
        price_count += n->prices.count;
    }
    RECORD_ADD(to, "tree_choices", choices, choice_count);
    for (const node *n = first; n < end; choices += n->choices.count, n++)
        COPY(choices, n->choices.at, n->choices.count);
    RECORD_ADD(to, "tree_prices", prices, price_count);
    for (const node *n = first; n < end; prices += n->prices.count, n++)
        COPY(prices, n->prices.at, n->prices.count);
    return NULL;
}

failure *tree_merge(tree *t, const record *from)
{
    const double *counts = NULL, *figures = NULL;
    const int *solution = NULL;
    size_t length = record_count(from, "tree_solution");
    RECORD_VIEW(from, "tree_counts", counts, 4);
    RECORD_VIEW(from, "tree_solution", solution, length);
    TRY(tree_offer(t, counts[0], solution, length));
    t->work += counts[1];
    t->expanded += counts[2];
    t->plunges += counts[3];

    field_reader nodes = record_reader(from, "tree_nodes", FIELD_DOUBLE),
                 choices = record_reader(from, "tree_choices", FIELD_INT),
                 prices = record_reader(from, "tree_prices", FIELD_DOUBLE);
    while ((figures = field_read(&nodes, NODE_FIGURES))) {
        int choice_count = (int)figures[NODE_CHOICES], price_count = (int)figures[NODE_PRICES];
        node view = {figures[NODE_BOUND],
                     figures[NODE_PRIORITY],
                     {(int *)field_read(&choices, choice_count), (size_t)choice_count, 0},
                     {(double *)field_read(&prices, price_count), (size_t)price_count, 0}};
        if (!view.choices.at || !view.prices.at)
            return record_lacks("tree_nodes");
        TRY(tree_add(t, &view));
    }
    return NULL;
}

void node_free(node *n)
{
    free(n->choices.at);
    free(n->prices.at);
}

void tree_clear(tree *t)
{
    for (size_t i = 0; i < t->open.count; i++)
        node_free(&t->open.at[i]);
    free(t->open.at);
    free(t->solution.at);
    *t = (tree){.unit = t->unit,
                .gap = t->gap,
                .most_cost = t->most_cost,
                .cost = t->cost,
                .comm = t->comm};
}
