/* The state of a solve, and its solution. */
#ifndef WALRAS_FLOW_SOLVER_H
#define WALRAS_FLOW_SOLVER_H

#include "problems/family/routing.h"
#include "problems/flow/model.h"
#include "workers/oracles/assignment/assignment.h"
#include "workers/oracles/multiflow/networks.h"
#include "workers/oracles/multiflow/pairs.h"

/* A capacity in the proof that the demand does not fit. */
typedef struct bottleneck {
    int link, commodity; /* EVERY_COMMODITY for a shared one */
    double capacity, price;
} bottleneck;

typedef struct flow_solver {
    multiflow problem;
    flow_cost cost;
    bool pairs; /* see flow_is_pairs */

    /* With pairs, the links that have capacity are routed on, and each has a price. */
    routing routing;
    int_list open_link, pair_commodity;
    double *unit_cost, *capacity; /* by price */
    double most_value;

    /* One of these three answers for the commodities. */
    pair_flows pair_flows;
    assignment assignment;
    trip_class trips;
    analysis analysis;
    network_flows network_flows;
    route_list routes;

    /* On rank 0, at the end. */
    route_list solution; /* in the problem's own numbers */
    double *link_flow, *link_cost, *link_price, *link_capacity, *resource_price;
    double routable_share; /* NaN unless it is infeasible */
    LIST(bottleneck) bottlenecks;
    arena memory;
} flow_solver;

/* With pairs: the problem's link that has this price. */
static inline int flow_link_of_price(const flow_solver *t, int price)
{
    return t->open_link.at[t->routing.graph.given_link[price]];
}

static inline const route *routes_before(const route_list *list, int number)
{
    return number ? &list->routes.at[number - 1] : NULL;
}

#define FOR_ROUTES(r, list, commodity)                                       \
    for (const route *r = routes_before(list, (list)->latest[commodity]); r; \
         (r) = routes_before(list, (r)->earlier))

#endif
