/* The case that an assignment is solving, and what the groups of origins on one rank share. */
#ifndef WALRAS_ASSIGNMENT_STATE_H
#define WALRAS_ASSIGNMENT_STATE_H

#include "workers/oracles/assignment/analysis.h"
#include "workers/oracles/assignment/elastic.h"
#include "workers/oracles/assignment/find_detours.h"
#include "workers/oracles/assignment/rescale.h"
#include "workers/oracles/assignment/shift.h"

/* The arrays of a case must outlive the solve or, if the case is kept, the assignment. */
typedef struct assignment_case {
    const trip_class *classes;
    smooth_term cost; /* SMOOTH_OF_QUANTITY */
    bool refine;      /* if false, each pass gives one plain cut, and demand must be fixed */
    bool keep;        /* later cases, with as many groups, start from this one's flows */
    /* The case takes over the flows of the last one in place, if that was in the series too, and
     * leaves its own for the next. Demand and costs may change in between. The origins, the groups,
     * the open links and the address of `classes` may not, and the demand is not elastic. */
    bool in_series;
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
    row_pool pool;
    detour_finder detour_finder;
    local_prices local_prices;
    elastic_step elastic;
    rescaler rescaler;            /* made for the second case of a series */
    double *total, *class_total;  /* by link */
    link_load *loads;             /* by lane, then by node */
    double *work;                 /* by origin */
    struct origin_group *kept;    /* the first of a list */
    struct origin_group *carried; /* likewise, between two cases of a series */
    arena kept_rows, memory;
} assignment;

#endif
