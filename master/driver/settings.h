/* How a run is to go: its method, its limits, and where it reports and saves. */
#ifndef WALRAS_DRIVER_SETTINGS_H
#define WALRAS_DRIVER_SETTINGS_H

#include "master/centre/newton_system.h"
#include "master/driver/outcome.h"

#include <signal.h>

typedef struct master_method master_method; /* see method.h */

typedef struct checkpoint_plan {
    const char *folder; /* NULL for no checkpoints */
    bool only_if_interrupted;
    bool keep_last_state;        /* for checkpoint_after_run */
    int iterations;              /* between two; 0 to go by `seconds` */
    double seconds;              /* NaN to choose by what a checkpoint costs */
    double unsaved_seconds;      /* of earlier runs, which this one's checkpoints would save too */
    const record *job, *problem; /* the caller's own sections */
    void (*saving)(bool begins); /* optional: told when the writing of one begins and ends */
    const char *resume_from;     /* a checkpoint file, or NULL */
} checkpoint_plan;

typedef enum factoring { FACTOR_AUTO, FACTOR_LAPACK, FACTOR_SCALAPACK } factoring;

/* What to do when a cut contradicts a value. */
typedef enum convexity { CONVEXITY_TRUST, CONVEXITY_CHECK, CONVEXITY_REPAIR } convexity;

typedef struct settings {
    const master_method *method;
    double gap;
    bool gap_is_relative; /* `gap` applies to the relative gap; needs SMOOTH_OF_QUANTITY */
    int max_iterations;
    double deadline; /* on clock_seconds */
    int groups;      /* cut down to the number of blocks */
    factoring factoring;
    newton_form dense_form;          /* where rank 0 has all cuts */
    double known_lower, known_upper; /* on the optimum, taken on trust */
    double enough;                   /* a lower bound above this ends the run as optimal */
    double target;                   /* a value above the optimum, but not far */
    double least_proximal_weight, most_proximal_weight;
    bool fixed_proximal_centre; /* the proximal term stays at the origin */
    /* The epigraph cut weighs the first, plus the second for each slack; that is NaN for the
     * default. */
    double epigraph_weight, epigraph_weight_per_cut;
    bool keep_duplicates;
    convexity convexity;
    checkpoint_plan checkpoints;
    const volatile sig_atomic_t *interrupt;
    double *divisible_seconds; /* optional: gets what a rank for each group would spare rank 0 */
    void (*report)(void *context, const progress *row);
    void (*report_search)(void *context, const progress *row); /* rows that follow the run */
    void *report_context;
} settings;

#endif
