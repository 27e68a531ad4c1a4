/* The commodities of a multiflow as an oracle. A block is a commodity, a price is a resource's, and
 * a cut is a minimum-cost flow. */
#ifndef WALRAS_NETWORKS_H
#define WALRAS_NETWORKS_H

#include "common/base/marks.h"
#include "common/contract/decomposition.h"
#include "common/data/multiflow.h"
#include "workers/oracles/multiflow/mincost.h"
#include "workers/solvers/paths/routes.h"

/* A commodity's own capacity on a link. */
typedef struct own_capacity {
    int commodity, link;
    double capacity;
} own_capacity;

typedef struct network_flows {
    const multiflow *problem;
    route_list *routes; /* gets the recovered solution, on `graph`'s links */
    graph graph;
    mincost solver;
    const offer **offers; /* by given link, for the commodity last solved */

    /* With `only_capacities`, costs are left out and no capacity binds. Instead, each commodity's
     * own capacities are priced too, after the resources. */
    bool only_capacities;
    LIST(own_capacity) own;
    int *first_own; /* by commodity */
    int *own_price; /* by given link, for the commodity last solved; -1 for none */

    double *total;
    arena memory;
} network_flows;

/* Fills in the blocks and the oracle of `d`. Free it after a failure too. */
failure *network_flows_create(network_flows *n, const multiflow *f, bool only_capacities,
                              route_list *routes, decomposition *d);
void network_flows_free(network_flows *n);

/* Leaves the commodity's cheapest flow at these prices in the solver. */
failure *network_flows_solve(network_flows *n, int commodity, const double *price);

#endif
