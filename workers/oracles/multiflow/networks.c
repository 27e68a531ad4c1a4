#include "workers/oracles/multiflow/networks.h"

#include "common/base/sum.h"

#include <math.h>

typedef struct commodity_group {
    network_flows *shared;
    block_range commodities;
} commodity_group;

static int price_count(const network_flows *n)
{
    return (int)(n->problem->capacity.count + n->own.count);
}

static failure *open_group(void *problem, int group, block_range commodities, void **state)
{
    (void)group;
    network_flows *n = problem;
    commodity_group *g = NULL;
    NEW(&n->memory, g, 1);
    *g = (commodity_group){n, commodities};
    *state = g;
    return NULL;
}

static void build_network(network_flows *n, int commodity, const double *price)
{
    const multiflow *f = n->problem;
    mincost *solver = &n->solver;
    multiflow_offers_to(f, commodity, n->offers);
    for (int link = 0; link < n->graph.link_count; link++)
        n->own_price[link] = -1;
    for (int i = n->first_own[commodity]; i < n->first_own[commodity + 1]; i++)
        n->own_price[n->own.at[i].link] = (int)f->capacity.count + i;

    for (int a = 0; a < n->graph.link_count; a++) {
        int link = n->graph.given_link[a];
        const offer *o = n->offers[link];
        solver->cost[a] = solver->capacity[a] = 0;
        if (!o)
            continue;
        solver->cost[a] = (n->only_capacities ? 0 : o->cost) +
                          (o->resource == NO_RESOURCE ? 0 : price[o->resource]) +
                          (n->own_price[link] < 0 ? 0 : price[n->own_price[link]]);
        solver->capacity[a] = n->only_capacities ? INFINITY : multiflow_room(f, o);
    }
    ZERO(solver->supply, f->node_count);
    multiflow_add_supplies(f, commodity, 1, solver->supply);
}

failure *network_flows_solve(network_flows *n, int commodity, const double *price)
{
    build_network(n, commodity, price);
    mincost_verdict verdict = mincost_solve(&n->solver);
    if (verdict == MINCOST_INFEASIBLE)
        return failure_new(WALRAS_INFEASIBLE,
                           "commodity %d cannot get from its sources to its sinks", commodity + 1);
    if (verdict == MINCOST_UNBOUNDED)
        return failure_new(WALRAS_UNBOUNDED,
                           "commodity %d can go round a cycle of negative cost without limit",
                           commodity + 1);
    return NULL;
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    const commodity_group *g = state;
    network_flows *n = g->shared;
    precise_sum value = {0}, constant = {0};
    ZERO(n->total, price_count(n));
    for (int k = g->commodities.first; k < g->commodities.first + g->commodities.count; k++) {
        TRY(network_flows_solve(n, k, m->price));
        for (int a = 0; a < n->graph.link_count; a++) {
            int link = n->graph.given_link[a];
            double flow = n->solver.flow[a];
            if (flow == 0)
                continue;
            sum_add(&value, flow * n->solver.cost[a]);
            sum_add(&constant, n->only_capacities ? 0 : flow * n->offers[link]->cost);
            if (n->offers[link]->resource != NO_RESOURCE)
                n->total[n->offers[link]->resource] += flow;
            if (n->own_price[link] >= 0)
                n->total[n->own_price[link]] += flow;
        }
    }
    out->value = sum_value(value);
    return cuts_add_dense(out->cuts, (cut){.group = out->group, .constant = sum_value(constant)},
                          n->total, price_count(n));
}

static failure *recover(void *state, const query *m, double share)
{
    const commodity_group *g = state;
    network_flows *n = g->shared;
    const peeling flow = {&n->graph, n->solver.flow, n->solver.supply, .keep_cycles = true};
    for (int k = g->commodities.first; k < g->commodities.first + g->commodities.count; k++) {
        TRY(network_flows_solve(n, k, m->price));
        double largest = 0;
        for (int a = 0; a < n->graph.link_count; a++)
            largest = fmax(largest, flow.flow[a] *= share);
        for (int v = 0; v < n->graph.node_count; v++)
            flow.supply[v] *= share;
        for (int v = 0; v < n->graph.node_count; v++)
            TRY(routes_peel(n->routes, &flow, k, v, -flow.supply[v]));
        TRY(routes_peel_cycles(n->routes, &flow, k, 1e-12 * largest));
    }
    return NULL;
}

static failure *list_own_capacities(network_flows *n)
{
    for (int k = 0; k < n->problem->commodity_count; k++) {
        multiflow_offers_to(n->problem, k, n->offers);
        for (int link = 0; link < n->graph.link_count; link++)
            if (n->offers[link] && isfinite(n->offers[link]->capacity))
                APPEND(n->own, (own_capacity){k, link, n->offers[link]->capacity});
        n->first_own[k + 1] = (int)n->own.count;
    }
    return NULL;
}

failure *network_flows_create(network_flows *n, const multiflow *f, bool only_capacities,
                              route_list *routes, decomposition *d)
{
    static const oracle CHEAPEST_FLOWS = {
        .open = open_group, .evaluate = evaluate, .recover = recover};
    int links = multiflow_link_count(f);
    *n = (network_flows){.problem = f, .routes = routes, .only_capacities = only_capacities};
    TRY(graph_create(&n->graph, &n->memory, f->node_count, links, f->tail.at, f->head.at, NULL));
    TRY(mincost_create(&n->solver, &n->memory, &n->graph));
    NEED(n->offers = arena_take(&n->memory, (size_t)links, sizeof(offer *)));
    NEW(&n->memory, n->own_price, links);
    NEW(&n->memory, n->first_own, f->commodity_count + 1);
    if (only_capacities)
        TRY(list_own_capacities(n));
    NEW(&n->memory, n->total, price_count(n));
    *d = (decomposition){.price_count = price_count(n),
                         .block_count = f->commodity_count,
                         .default_groups = f->commodity_count,
                         .sparse_cuts = true,
                         .oracle = &CHEAPEST_FLOWS,
                         .problem = n};
    return NULL;
}

void network_flows_free(network_flows *n)
{
    free(n->own.at);
    arena_free(&n->memory);
}
