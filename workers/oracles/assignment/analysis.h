/* Reads results off a solution, origin by origin: the flows by class, through selected links, by
 * turn and by route. Every term is rounded to one grid, so that no sum depends on its order. */
#ifndef WALRAS_ANALYSIS_H
#define WALRAS_ANALYSIS_H

#include "workers/oracles/assignment/bush.h"
#include "workers/oracles/assignment/trips.h"
#include "workers/solvers/paths/routes.h"

typedef struct analysis_request {
    int class_count, pair_count; /* the pairs of all classes, as `given_pair` counts them */
    double most_flow;            /* no sum is far above this */
    bool class_flows, trips_made, turns;
    int selection_count;
    const bool *selected; /* by selection, then link */
    route_list *routes;   /* gets the solution by `given_pair`; or NULL */
} analysis_request;

typedef struct analysis {
    const graph *graph;
    analysis_request wanted;
    /* The arrays below are parts of this one. Each is NULL if it is not wanted. */
    double *sums;
    size_t sum_count;
    double *class_flow;     /* by class, then link */
    double *made;           /* by pair */
    double *turn_flow;      /* by class, then turn */
    double *selected_flow;  /* by selection, class and link */
    double *selected_trips; /* by selection, then pair */
    /* The turns from link a are first_turn[a] + i, onto the i-th link out of its head. */
    int *first_turn;

    double grid;
    double *inflow, *passed, *ahead, *supply; /* by node, and 0 between uses */
    double *flow;                             /* by link, likewise */
    arena memory;
} analysis;

/* Free its memory after a failure too. */
failure *analysis_create(analysis *a, const graph *g, analysis_request wanted);

/* Tells whether the analysis needs analysis_add_bush besides analysis_add_flow. */
static inline bool analysis_follows_trips(const analysis *a)
{
    return a->turn_flow || a->selected_flow || a->wanted.routes;
}

static inline void analysis_add(const analysis *a, double *sum, double term)
{
    *sum += (term + a->grid) - a->grid;
}

static inline void analysis_add_flow(const analysis *a, int class, int link, double flow)
{
    if (a->class_flow)
        analysis_add(
            a, &a->class_flow[(size_t) class * (size_t)a->graph->link_count + (size_t)link], flow);
}

/* The trips that a bush carries: a range of one origin's pairs, with a volume for each. */
typedef struct bush_trips {
    int class;
    const demand *demand;
    int first_pair, end_pair;
    const double *volume;
    double share; /* the weight of these trips in the solution */
} bush_trips;

failure *analysis_add_bush(analysis *a, const bush *b, const bush_trips *trips);

#endif
