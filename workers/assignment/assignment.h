/* Demand routed across a graph whose links have convex costs, as a decomposition. The prices are
 * the links', a block is an origin, and a group's value is the cost of its demand on shortest
 * paths. */
#ifndef WALRAS_ASSIGNMENT_H
#define WALRAS_ASSIGNMENT_H

#include "workers/assignment/scout.h"
#include "workers/assignment/shift.h"
#include "workers/paths/loader.h"
#include "workers/paths/routes.h"

typedef struct assignment_method {
    bool refine; /* groups keep flows and improve them; otherwise each pass gives one plain cut */
    path_method paths;
    route_list *routes; /* with `refine`, gets the solution by `given_pair`; or NULL */
} assignment_method;

/* What the groups on one rank share. */
typedef struct assignment {
    const graph *graph;
    const demand *demand;
    smooth_term cost;
    oracle oracle;
    route_list *routes;
    router router;
    loader loader;
    row_stock stock;
    scout scout;
    draft draft;
    double *total;    /* by link */
    link_load *loads; /* by lane, then by node */
    arena memory;
} assignment;

/* `cost` is SMOOTH_OF_QUANTITY. Fills `d`, which points into `a`. Free it after a failure too. */
failure *assignment_create(assignment *a, const graph *g, const demand *trips, smooth_term cost,
                           assignment_method method, decomposition *d);
void assignment_free(assignment *a);

#endif
