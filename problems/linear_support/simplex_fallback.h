/* Solves a decomposed linear model in one piece, by the simplex method on rank 0. This proves an
 * infeasibility or unboundedness that the decomposition only suspects, and finishes a stalled run.
 */
#ifndef WALRAS_SIMPLEX_FALLBACK_H
#define WALRAS_SIMPLEX_FALLBACK_H

#include "common/data/label.h"
#include "common/data/linear_program.h"
#include "master/master.h"

/* With more entries, the simplex method could take far longer than the decomposition did. */
static const double MOST_FALLBACK_ENTRIES = 1e6;

typedef struct fallback_context {
    const comm *comm;
    const notifier *warnings;
    double gap; /* that the user asked for */
} fallback_context;

typedef struct simplex_fallback {
    const linear_program *program; /* on rank 0; NULL if the model is too large */
    bool integer;
    double constant;
    labeller rows, columns;
    double *x, *price; /* on rank 0, if it found the optimum; they belong to the outcome */
} simplex_fallback;

/* Whether a run that ended so, with a failure or without, needs the call below. */
bool fallback_is_needed(const failure *verdict, const outcome *result, bool integer);

/* Collective. Takes the run's failure, and returns one that is proven. Without one, the outcome is
 * either optimal, with `x` and `price`, or stalled. */
failure *fallback_solve(const fallback_context *run, simplex_fallback *w, outcome *result,
                        failure *verdict);

#endif
