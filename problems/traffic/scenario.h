/* A traffic job's inputs as its options make them: the network with a cost for each link, and the
 * trips that will be loaded. Both the solver and `verify` start from here. */
#ifndef WALRAS_SCENARIO_H
#define WALRAS_SCENARIO_H

#include "problems/traffic/tntp.h"
#include "workers/paths/graph.h"

typedef struct scenario {
    road_network network;
    trip_table trips;
    double *fixed_cost; /* by link: free-flow time, plus toll and length at their factors */
    bool system_optimum;
    double loaded, within_zones, dropped; /* trips */

    /* For routing, a closed zone is two nodes: trips leave from the first, and arrive at a second
     * that has no way out. The trips' ends are nodes of this graph. */
    int node_count;
    int *tail, *head;
    graph roads;
    arena memory;
} scenario;

/* In this order. Free the scenario after a failure too. */
failure *scenario_read_network(job *j, scenario *s);
failure *scenario_read_trips(job *j, scenario *s);
void scenario_free(scenario *s);

static inline int scenario_link_count(const scenario *s)
{
    return (int)s->network.links.count;
}

/* The user's id of a node of the routing graph. */
int64_t scenario_node_id(const scenario *s, int node);

#endif
