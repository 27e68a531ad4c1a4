/* When the demand does not fit: the largest share of it that does, and the capacities that prove
 * it.
 *
 * That is another run of the master, for the least growth s of all capacities with which everything
 * fits; the share is 1 / (1 + s). At its prices u, the demand on its cheapest routes would pay 1 +
 * s times what all capacity is worth. */
#include "problems/flow/shortfall.h"

#include "workers/oracles/assignment/kleinrock.h"
#include "workers/oracles/multiflow/capacities.h"

#include <limits.h>
#include <stdio.h>

/* Links get a tiny cost, so that paths are short where prices are zero. In all it adds this to s.
 */
static const double TIE_BREAKING = 1e-7;

/* A capacity is in the proof if it has this share of the largest part in it. */
static const double SATURATED = 1e-4;
enum { LINKS_NAMED = 8 };

typedef struct shortfall_run {
    pair_flows pair_flows;
    network_flows network_flows;
    shortfall shortfall;
    double *capacity;
    double usable; /* the share of each capacity that counts */
    outcome result;
    arena memory;
} shortfall_run;

static failure *decompose_pairs(flow_solver *t, shortfall_run *q, decomposition *blocks)
{
    const routing *r = &t->routing;
    int count = r->graph.link_count;
    double *step_cost = NULL, sent = 0, total = 0;
    NEW(&q->memory, q->capacity, count);
    NEW(&q->memory, step_cost, count);
    for (size_t p = 0; p < t->pair_commodity.count; p++)
        sent += r->demand.volume[p];
    for (int a = 0; a < count; a++)
        total += fmin(q->capacity[a] = q->usable * t->capacity[a], sent);
    for (int a = 0; a < count; a++)
        step_cost[a] = TIE_BREAKING / total;
    return pair_flows_create(&q->pair_flows, &r->graph, &r->demand, step_cost, r->method, NULL,
                             blocks);
}

static failure *decompose_networks(flow_solver *t, shortfall_run *q, decomposition *blocks)
{
    const network_flows *n = &q->network_flows;
    size_t shared = t->problem.capacity.count;
    TRY(network_flows_create(&q->network_flows, &t->problem, true, NULL, blocks));
    NEW(&q->memory, q->capacity, blocks->price_count);
    for (size_t i = 0; i < (size_t)blocks->price_count; i++)
        q->capacity[i] = i < shared ? t->problem.capacity.at[i] : n->own.at[i - shared].capacity;
    return NULL;
}

static failure *decompose(flow_solver *t, shortfall_run *q, decomposition *d)
{
    decomposition blocks;
    TRY((t->pairs ? decompose_pairs : decompose_networks)(t, q, &blocks));
    return shortfall_create(&q->shortfall, &blocks, q->capacity, d);
}

static bottleneck bottleneck_at(const flow_solver *t, const shortfall_run *q, int price)
{
    const multiflow *f = &t->problem;
    bottleneck b = {0, EVERY_COMMODITY, q->capacity[price] / q->usable, q->result.price[price]};
    if (t->pairs) {
        b.link = flow_link_of_price(t, price);
    } else if ((size_t)price >= f->capacity.count) {
        const own_capacity *own = &q->network_flows.own.at[(size_t)price - f->capacity.count];
        b.link = own->link;
        b.commodity = own->commodity;
    } else {
        for (size_t i = f->offers.count; i-- > 0;)
            b.link = f->offers.at[i].resource == price ? f->offers.at[i].link : b.link;
    }
    return b;
}

static int by_link(const void *left, const void *right)
{
    const bottleneck *a = left, *b = right;
    return a->link != b->link ? a->link - b->link : a->commodity - b->commodity;
}

static failure *list_bottlenecks(flow_solver *t, const shortfall_run *q, int price_count)
{
    const double *price = q->result.price;
    double largest = 0;
    for (int i = 0; i < price_count; i++)
        largest = fmax(largest, price[i] > 0 ? price[i] * q->capacity[i] : 0);
    for (int i = 0; i < price_count; i++)
        if (price[i] > 0 && price[i] * q->capacity[i] >= SATURATED * largest)
            APPEND(t->bottlenecks, bottleneck_at(t, q, i));
    if (t->bottlenecks.count)
        qsort(t->bottlenecks.at, t->bottlenecks.count, sizeof(bottleneck), by_link);
    return NULL;
}

static failure *report(flow_solver *t, const shortfall_run *q, int price_count)
{
    if (q->result.status != WALRAS_OPTIMAL)
        return failure_new(WALRAS_INFEASIBLE,
                           "the demand cannot be routed; the search for the share that can was cut "
                           "short, at no more than %.6g",
                           1 / (1 + fmax(q->result.last.lower_bound - TIE_BREAKING, 0)));
    double share = 1 / ((1 + q->result.last.upper_bound) * q->usable);
    if (share > 1 + q->result.last.gap + TIE_BREAKING)
        return failure_new(WALRAS_STALLED,
                           "the demand fits only with some links over %g%% full, where Kleinrock's "
                           "delay is out of reach",
                           100 * q->usable);
    t->routable_share = fmin(share, 1);
    TRY(list_bottlenecks(t, q, price_count));

    char names[LINKS_NAMED * 32 + 32] = "";
    for (size_t i = 0, at = 0; i < t->bottlenecks.count && i <= LINKS_NAMED; i++) {
        int link = t->bottlenecks.at[i].link;
        at += (size_t)(i < LINKS_NAMED
                           ? snprintf(names + at, sizeof names - at, "%s%d->%d", i ? ", " : "",
                                      multiflow_node_number(&t->problem, t->problem.tail.at[link]),
                                      multiflow_node_number(&t->problem, t->problem.head.at[link]))
                           : snprintf(names + at, sizeof names - at, " and %zu more",
                                      t->bottlenecks.count - i));
    }
    return failure_new(WALRAS_INFEASIBLE,
                       "the demand cannot be routed: the largest share of it that fits is %.6g "
                       "(%.4f%%). The saturated links: %s",
                       t->routable_share, 100 * t->routable_share, names);
}

static failure *find_shortfall(flow_solver *t, const comm *all, const settings *given,
                               shortfall_run *q)
{
    decomposition d;
    TRY(comm_agree(all, decompose(t, q, &d)));
    settings s = settings_default();
    s.groups = INT_MAX;
    s.factoring = given->factoring;
    s.deadline = given->deadline;
    s.interrupt = given->interrupt;
    failure *failed = master_solve(all, &d, &s, &q->result);
    if (failed && failed->status == WALRAS_INFEASIBLE)
        t->routable_share = 0; /* no capacity would help */
    TRY(failed);
    return comm_agree(all, all->rank == 0 ? report(t, q, d.price_count) : NULL);
}

failure *flow_explain_shortfall(flow_solver *t, const comm *all, const settings *s)
{
    shortfall_run q = {.usable = t->cost == COST_KLEINROCK ? KLEINROCK_TRUE_UP_TO : 1};
    failure *verdict = find_shortfall(t, all, s, &q);
    pair_flows_free(&q.pair_flows);
    network_flows_free(&q.network_flows);
    outcome_free(&q.result);
    arena_free(&q.shortfall.memory);
    arena_free(&q.memory);
    return verdict;
}
