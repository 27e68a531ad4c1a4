/* Turns matrices of trips into the demand of a study. Every zone is an origin, with or without
 * trips, so that the origins stay the same from one set of matrices to the next. */
#ifndef WALRAS_TRAFFIC_ZONE_TRIPS_H
#define WALRAS_TRAFFIC_ZONE_TRIPS_H

#include "problems/traffic/scenario.h"
#include "workers/solvers/paths/demand.h"

typedef struct zone_trips {
    int count;
    int *node;        /* by zone: of the network */
    int *start, *end; /* by zone: nodes of the sorted graph */
    demand origins;   /* one pair for each; its `given_pair` is the origin's zone */
    bool *connected;  /* zones by zones; NULL until there are trips */
    record pairs;     /* holds the arrays of the demand */
    arena memory;
} zone_trips;

/* `number` takes the layout's vertices to the sorted graph. Free it after a failure too. */
failure *zone_trips_create(zone_trips *z, const road_layout *layout, const graph *g,
                           const int *number, const int *zone_node, int count);
void zone_trips_free(zone_trips *z);

/* On rank 0: fills `pairs` from a matrix for each class, and notes in the scenario the trips that
 * are not loaded. Those without a path are an error or are dropped, as its settings say. */
failure *zone_trips_pack(zone_trips *z, scenario *s, const graph *g, const double *const *matrices);
/* On any rank that has `pairs`: points the demand at them. */
failure *zone_trips_unpack(const zone_trips *z, scenario *s, demand *d);

#endif
