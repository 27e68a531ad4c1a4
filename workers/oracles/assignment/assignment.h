/* Demand routed across a graph whose links have convex costs, as a decomposition. The prices are
 * the links', a block is an origin with all its classes, and a group's value is the cost of its
 * demand on shortest paths. One graph may be solved for several cases in turn. */
#ifndef WALRAS_ASSIGNMENT_H
#define WALRAS_ASSIGNMENT_H

#include "workers/oracles/assignment/state.h"

/* Free it after a failure too. */
failure *assignment_create(assignment *a, const graph *g, const demand *all_trips, int class_count,
                           path_method method);
/* Makes `given` the case to solve, and describes it in `d`, which then points into `a`. */
void assignment_set_case(assignment *a, assignment_case given, decomposition *d);
/* Drops the flows that a series has left, so that its next case starts afresh. */
void assignment_end_series(assignment *a);
void assignment_free(assignment *a);

/* Sets `least`, by `given_pair`, to the cost of the class's shortest paths at these prices. */
failure *assignment_least_costs(assignment *a, const trip_class *c, const double *price,
                                double *least);

#endif
