/* Demand routed across a graph whose links have convex costs, as a decomposition. The prices are
 * the links', a block is an origin with all its classes, and a group's value is the cost of its
 * demand on shortest paths. One graph may be solved for several cases in turn. */
#ifndef WALRAS_ASSIGNMENT_H
#define WALRAS_ASSIGNMENT_H

#include "workers/oracles/assignment/analysis.h"
#include "workers/oracles/assignment/elastic.h"
#include "workers/oracles/assignment/find_detours.h"
#include "workers/oracles/assignment/shift.h"

/* What it points at must outlive the solve or, if it is kept, the assignment. */
typedef struct assignment_case {
    const trip_class *classes;
    smooth_term cost; /* SMOOTH_OF_QUANTITY */
    bool refine; /* groups keep flows and improve them; otherwise each pass gives one plain cut,
 and demand must be fixed */
    bool keep;   /* later cases, with as many groups, start from this one's flows */
    analysis *analysis; /* gets the solution; or NULL */
} assignment_case;

/* What the groups on one rank share. */
typedef struct assignment {
    const graph *graph;
    int class_count;
    router *routers; /* by class */
    double **costs;  /* likewise, by link */
    assignment_case now;
    oracle oracle;
    loader loader;
    row_stock stock;
    scout scout;
    draft draft;
    elastic_step elastic;
    double *total, *class_total; /* by link */
    link_load *loads;            /* by lane, then by node */
    double *work;                /* by origin */
    struct origin_group *kept;   /* the first of a list */
    arena kept_rows, memory;
} assignment;

/* Free it after a failure too. */
failure *assignment_create(assignment *a, const graph *g, const demand *all_trips, int class_count,
                           path_method method);
/* Fills `d`, which points into `a`. */
void assignment_pose(assignment *a, assignment_case posed, decomposition *d);
void assignment_free(assignment *a);

/* Sets `least`, by `given_pair`, to the cost of the class's shortest paths at these prices. */
failure *assignment_least_costs(assignment *a, const trip_class *c, const double *price,
                                double *least);

#endif
