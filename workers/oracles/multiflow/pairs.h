/* Commodities that each go from one origin to one destination, as an oracle. A block is a pair of
 * the demand, a price is a link's, and a cut is a shortest path. */
#ifndef WALRAS_PAIRS_H
#define WALRAS_PAIRS_H

#include "common/contract/decomposition.h"
#include "workers/solvers/paths/demand.h"
#include "workers/solvers/paths/routes.h"

typedef struct pair_flows {
    const demand *demand;
    const double *unit_cost; /* by link; prices come on top */
    route_list *routes;      /* gets the recovered solution, by `given_pair` */
    router router;
    double *length;
    int *origin_of;            /* by pair */
    int searched;              /* the batch of origins that the router is at; -1 for none */
    struct pair_group *groups; /* at their first pairs */
    int *path;
    double *total;
    marks used;
    int *index;
    double *value;
    arena memory;
} pair_flows;

/* Fills in the blocks and the oracle of `d`. Free it after a failure too. */
failure *pair_flows_create(pair_flows *p, const graph *g, const demand *pairs,
                           const double *unit_cost, path_method method, route_list *routes,
                           decomposition *d);
void pair_flows_free(pair_flows *p);

#endif
