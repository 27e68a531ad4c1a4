#include "problems/flow/solve.h"

#include "problems/flow/shortfall.h"
#include "problems/flow/solution.h"
#include "workers/oracles/assignment/bpr.h"
#include "workers/oracles/assignment/kleinrock.h"
#include "workers/oracles/multiflow/active_links.h"
#include "workers/oracles/multiflow/capacities.h"

static failure *list_links_and_pairs(flow_solver *t)
{
    const multiflow *f = &t->problem;
    for (int a = 0; a < multiflow_link_count(f); a++)
        if (flow_link_capacity(f, a) > 0)
            APPEND(t->open_link, a);
    double volume = 0;
    for (int k = 0, from = 0, to = 0; k < f->commodity_count; k++)
        if (flow_pair(f, k, &from, &to, &volume))
            APPEND(t->pair_commodity, k);
    return NULL;
}

static failure *put_network(void *state)
{
    flow_solver *t = state;
    int count = (int)t->open_link.count, *tail = NULL, *head = NULL;
    NEW(&t->memory, tail, count);
    NEW(&t->memory, head, count);
    for (int a = 0; a < count; a++) {
        tail[a] = t->problem.tail.at[t->open_link.at[a]];
        head[a] = t->problem.head.at[t->open_link.at[a]];
    }
    TRY(graph_create(&t->routing.graph, &t->memory, t->problem.node_count, count, tail, head,
                     NULL));
    return routing_put_network(&t->routing, t->problem.node_count, count, tail, head);
}

static failure *put_pairs(void *state)
{
    flow_solver *t = state;
    int count = (int)t->pair_commodity.count, *from = NULL, *to = NULL;
    double *volume = NULL;
    bool *connected = NULL;
    NEW(&t->memory, from, count);
    NEW(&t->memory, to, count);
    NEW(&t->memory, volume, count);
    NEW(&t->memory, connected, count);
    for (int p = 0; p < count; p++)
        flow_pair(&t->problem, t->pair_commodity.at[p], &from[p], &to[p], &volume[p]);
    TRY(demand_check_paths(&t->routing.graph, count, from, to, connected));
    for (int p = 0; p < count; p++)
        if (!connected[p]) {
            t->routable_share = 0;
            return failure_new(
                WALRAS_INFEASIBLE,
                "no path leads from node %d to node %d, for the %.10g units of commodity %d",
                multiflow_node_number(&t->problem, from[p]),
                multiflow_node_number(&t->problem, to[p]), volume[p], t->pair_commodity.at[p] + 1);
        }
    return routing_put_pairs(&t->routing, count, from, to, volume);
}

/* No flow within the capacities costs more than all links full: a bound above that proves that
 * there is no such flow. */
static failure *impose_capacities(flow_solver *t, decomposition *d)
{
    const multiflow *f = &t->problem;
    double sent = 0, costs = 0;
    for (size_t i = 0; i < f->supplies.count; i++)
        sent += fabs(f->supplies.at[i].amount) *
                (f->supplies.at[i].commodity < 0 ? f->commodity_count : 1);
    t->most_value = 1;
    for (size_t i = 0; i < f->offers.count; i++) {
        const offer *o = &f->offers.at[i];
        costs += fabs(o->cost);
        t->most_value += fabs(o->cost) * (t->pairs ? fmin(sent, multiflow_room(f, o)) : sent);
    }
    d->most_value = &t->most_value;
    d->typical_price = costs > 0 ? costs / (double)f->offers.count : 1;
    return capacities_impose(d, &t->memory, t->capacity);
}

static failure *delay_of(flow_solver *t, smooth_term *delay)
{
    int count = t->routing.graph.link_count;
    if (t->cost == COST_BPR) {
        bpr *links = NULL;
        NEW(&t->memory, links, count);
        for (int a = 0; a < count; a++)
            links[a] = bpr_make(t->unit_cost[a], FLOW_BPR_B * t->unit_cost[a], t->capacity[a],
                                FLOW_BPR_POWER);
        *delay = (smooth_term){SMOOTH_OF_QUANTITY, bpr_at, .context = links};
        t->most_value = INFINITY;
        return NULL;
    }
    double *knee = NULL;
    NEW(&t->memory, knee, count);
    for (int a = 0; a < count; a++) {
        knee[a] = KLEINROCK_TRUE_UP_TO * t->capacity[a];
        t->most_value += kleinrock_at(t->capacity, a, knee[a]).value;
    }
    *delay = (smooth_term){SMOOTH_OF_QUANTITY, kleinrock_at, t->capacity, .true_up_to = knee};
    return NULL;
}

static failure *refine_by_origin(flow_solver *t, smooth_term delay, decomposition *d)
{
    const routing *r = &t->routing;
    t->trips.demand = r->demand;
    TRY(analysis_create(&t->analysis, &r->graph, (analysis_request){.routes = &t->routes}));
    TRY(assignment_create(&t->assignment, &r->graph, &r->demand, 1, r->method));
    assignment_set_case(
        &t->assignment,
        (assignment_case){&t->trips, delay, .refine = true, .analysis = &t->analysis}, d);
    return NULL;
}

static failure *decompose_pairs(flow_solver *t, bool refine, decomposition *d)
{
    const routing *r = &t->routing;
    int count = r->graph.link_count;
    double *nothing = NULL;
    NEW(&t->memory, t->unit_cost, count);
    NEW(&t->memory, t->capacity, count);
    NEW(&t->memory, nothing, count);
    for (int a = 0; a < count; a++) {
        t->unit_cost[a] = t->problem.offers.at[flow_link_of_price(t, a)].cost;
        t->capacity[a] = flow_link_capacity(&t->problem, flow_link_of_price(t, a));
    }
    if (t->cost == COST_LINEAR) {
        TRY(pair_flows_create(&t->pair_flows, &r->graph, &r->demand, t->unit_cost, r->method,
                              &t->routes, d));
        return impose_capacities(t, d);
    }
    smooth_term delay = {0};
    TRY(delay_of(t, &delay));
    if (!refine)
        TRY(pair_flows_create(&t->pair_flows, &r->graph, &r->demand, nothing, r->method, &t->routes,
                              d));
    else
        TRY(refine_by_origin(t, delay, d));
    d->smooth = delay;
    d->active_set = refine ? NULL : &CONGESTED_LINKS;
    d->most_value = &t->most_value;
    return NULL;
}

static failure *decompose(flow_solver *t, bool refine, decomposition *d)
{
    TRY(routes_create(&t->routes, t->problem.commodity_count, t->problem.node_count));
    if (t->pairs)
        return decompose_pairs(t, refine, d);
    t->capacity = t->problem.capacity.at;
    TRY(network_flows_create(&t->network_flows, &t->problem, false, &t->routes, d));
    return impose_capacities(t, d);
}

failure *flow_set_up(flow_solver *t, const comm *all, routing_options paths, bool refine,
                     decomposition *d)
{
    t->routable_share = NAN;
    t->pairs = flow_is_pairs(&t->problem);
    if (t->pairs) {
        TRY(comm_agree(all, list_links_and_pairs(t)));
        TRY(routing_share(&t->routing, all, paths, put_network, put_pairs, t));
    }
    return comm_agree(all, decompose(t, refine, d));
}

failure *flow_conclude(flow_solver *t, const comm *all, const settings *s, outcome *result,
                       failure *verdict)
{
    /* The prices rise without limit exactly when the flow does not fit. Of the other failures, only
     * a commodity's negative cycle is unbounded too, and that comes before any bound. */
    bool overflows = verdict && verdict->status == WALRAS_UNBOUNDED &&
                     comm_any(all, result->last.lower_bound > t->most_value);
    if (overflows || (verdict && verdict->status == WALRAS_INFEASIBLE)) {
        failure_free(verdict);
        return flow_explain_shortfall(t, all, s);
    }
    return verdict || !result->solved ? verdict : flow_collect_solution(t, all, s->gap, result);
}

void flow_solver_free(flow_solver *t)
{
    pair_flows_free(&t->pair_flows);
    assignment_free(&t->assignment);
    arena_free(&t->analysis.memory);
    network_flows_free(&t->network_flows);
    routes_free(&t->routes);
    routes_free(&t->solution);
    routing_free(&t->routing);
    multiflow_free(&t->problem);
    free(t->open_link.at);
    free(t->pair_commodity.at);
    free(t->bottlenecks.at);
    arena_free(&t->memory);
}

void flow_start_from(const flow_solver *t, const double *stored, double *start, int count)
{
    const multiflow *f = &t->problem;
    for (int i = 0; i < count; i++) {
        int at = t->pairs ? flow_link_of_price(t, i) : i;
        at = t->pairs && t->cost == COST_LINEAR ? f->offers.at[at].resource : at;
        start[i] = at == NO_RESOURCE ? 0 : stored[at];
    }
}
