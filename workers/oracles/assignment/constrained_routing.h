/* The constrained system optimum of Jahn, Moehring, Schulz and Stier-Moses: a pair may use only
 * paths whose normal length is within a factor of its least. Flows by origin cannot express that,
 * so here each pair keeps its paths, and shifts flow to the cheapest between exact passes. */
#ifndef WALRAS_CONSTRAINED_ROUTING_H
#define WALRAS_CONSTRAINED_ROUTING_H

#include "workers/oracles/assignment/assignment.h"
#include "workers/solvers/paths/bounded.h"

typedef struct constrained_routing {
    assignment_case now; /* with fixed demand */
    int class_count;
    double factor;
    const double *normal_length; /* by class, then link */
    oracle oracle;
    bounded_search search;
    local_prices local_prices;
    double *cost;  /* by class, then link */
    double *total; /* by link */
    int *side[2];
    link_load *loads;
    int *on_path; /* by link, and 0 between uses */
    arena memory;
} constrained_routing;

/* Takes the graph and the origins of `a`. Fills `d`. Free it after a failure too. */
failure *constrained_routing_create(constrained_routing *f, const assignment *a,
                                    assignment_case given, const double *normal_length,
                                    double factor, decomposition *d);
void constrained_routing_free(constrained_routing *f);

#endif
