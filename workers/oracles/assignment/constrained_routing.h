/* Assignment with a limit on detours (Jahn, Moehring, Schulz and Stier-Moses): a pair may use only
 * paths whose normal length is within a factor of its least. Flows by origin cannot express that,
 * so here each pair keeps its paths, and shifts flow to the cheapest between exact passes. */
#ifndef WALRAS_FAIR_H
#define WALRAS_FAIR_H

#include "workers/oracles/assignment/assignment.h"
#include "workers/solvers/paths/bounded.h"

typedef struct fair_routing {
    assignment_case now; /* with fixed demand */
    int class_count;
    double factor;
    const double *normal_length; /* by class, then link */
    oracle oracle;
    bounded_search search;
    draft draft;
    double *cost;  /* by class, then link */
    double *total; /* by link */
    int *side[2];
    link_load *loads;
    int *on_path; /* by link, and 0 between uses */
    arena memory;
} fair_routing;

/* Takes the graph and the origins of `a`. Fills `d`. Free it after a failure too. */
failure *fair_create(fair_routing *f, const assignment *a, assignment_case posed,
                     const double *normal_length, double factor, decomposition *d);
void fair_free(fair_routing *f);

#endif
