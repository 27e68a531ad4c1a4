/* The last word on a linear model that was decomposed: the simplex method on all of it, on rank 0.
 * It proves what the decomposition only suspects, and takes over where that stalls. */
#ifndef WALRAS_WHOLE_H
#define WALRAS_WHOLE_H

#include "common/data/label.h"
#include "common/data/linear_program.h"
#include "problems/family/job.h"

/* With more entries, it could take far longer than the decomposition did. */
static const double MOST_WHOLE_ENTRIES = 1e6;

typedef struct whole_model {
    const linear_program *program; /* on rank 0; NULL if the model is too large */
    bool integer;
    double constant;
    labeller rows, columns;
    double *x, *price; /* on rank 0, if it found the optimum; they belong to the outcome */
} whole_model;

/* Whether a run that ended so, with a failure or without, needs the call below. */
bool whole_is_needed(const failure *verdict, const outcome *result, bool integer);

/* Collective. Takes the run's failure, and returns one that is proven. Without one, the outcome is
 * either optimal, with `x` and `price`, or stalled. */
failure *whole_settle(const job *j, whole_model *w, outcome *result, failure *verdict);

#endif
