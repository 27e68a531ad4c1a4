/* Prim's algorithm on the complete graph. The places outside the tree are kept packed, so that each
 * step is a few vector loops. */
#include "workers/solvers/places/one_tree.h"

#include "common/base/processor.h"

failure *one_tree_create(one_tree *t, arena *owner, const metric *m)
{
    double **by_place[] = {&t->x, &t->y, &t->price, &t->cheapest, &t->from};
    t->metric = m;
    NEW(owner, t->edges, m->count);
    NEW(owner, t->place, m->count);
    for (size_t a = 0; a < COUNT_OF(by_place); a++)
        NEW(owner, *by_place[a], m->count + QUAD);
    return NULL;
}

static inline void keep_if_cheaper(one_tree *t, int e, int added, double own_price)
{
    double cost = metric_between(t->metric, added, t->place[e]) - t->price[e] - own_price;
    if (cost < t->cheapest[e]) {
        t->cheapest[e] = cost;
        t->from[e] = added;
    }
}

/* Few edges from the new place are cheaper. A test on squares, which needs no root, rules out the
 * others four at a time. */
FOR_EACH_PROCESSOR static void offer_edges(one_tree *t, int outside, int added, double own_price)
{
    const metric *m = t->metric;
    double stretch = m->kind == METRIC_ATT ? sqrt(10) : 1;
    for (int first = 0; first < outside; first += QUAD) {
        quad_bits near = {1, 1, 1, 1};
        if (m->kind != METRIC_TABLE) {
            quad dx = QUAD_AT(t->x + first) - m->x[added], dy = QUAD_AT(t->y + first) - m->y[added];
            /* Rounding takes less than 1 off a distance. */
            quad most =
                (QUAD_AT(t->cheapest + first) + QUAD_AT(t->price + first) + (own_price + 2)) *
                stretch;
            near = (quad_bits)(dx * dx + dy * dy <= most * most);
        }
        if (near[0] | near[1] | near[2] | near[3])
            for (int e = first; e < first + QUAD && e < outside; e++)
                keep_if_cheaper(t, e, added, own_price);
    }
}

FOR_EACH_PROCESSOR static int cheapest_outside(const double *cheapest, int outside)
{
    enum { STRETCH = 8 * QUAD };
    int best = 0;
    for (int first = 0; first < outside; first += STRETCH) {
        quad_bits cheaper = {0};
        for (int e = first; e < first + STRETCH && e < outside; e += QUAD)
            cheaper |= (quad_bits)(QUAD_AT(cheapest + e) < cheapest[best]);
        if (cheaper[0] | cheaper[1] | cheaper[2] | cheaper[3])
            for (int e = first; e < first + STRETCH && e < outside; e++)
                best = cheapest[e] < cheapest[best] ? e : best;
    }
    return best;
}

static void move_entry(one_tree *t, int from, int to)
{
    t->place[to] = t->place[from];
    t->x[to] = t->x[from];
    t->y[to] = t->y[from];
    t->price[to] = t->price[from];
    t->cheapest[to] = t->cheapest[from];
    t->from[to] = t->from[from];
}

/* Lists the places from `first` on as outside, with no edge yet. Returns their number. */
static int list_outside(one_tree *t, int first, const double *price)
{
    const metric *m = t->metric;
    for (int place = first, e = 0; place < m->count; place++, e++) {
        t->place[e] = place;
        t->x[e] = m->x ? m->x[place] : 0;
        t->y[e] = m->y ? m->y[place] : 0;
        t->price[e] = price[place];
        t->cheapest[e] = INFINITY;
    }
    return m->count - first;
}

/* Returns the place that it reaches. */
static int take_cheapest_edge(one_tree *t, int *outside, int edge)
{
    int e = cheapest_outside(t->cheapest, *outside);
    t->edges[edge][0] = (int)t->from[e];
    t->edges[edge][1] = t->place[e];
    move_entry(t, --*outside, e);
    return t->edges[edge][1];
}

void one_tree_find(one_tree *t, const double *price)
{
    int outside = list_outside(t, 1, price), edge = 0;
    offer_edges(t, outside, 0, price[0]);
    take_cheapest_edge(t, &outside, edge++);
    take_cheapest_edge(t, &outside, edge++);
    outside = list_outside(t, 2, price);
    for (int added = 1; outside > 0; added = take_cheapest_edge(t, &outside, edge++))
        offer_edges(t, outside, added, price[added]);
}
