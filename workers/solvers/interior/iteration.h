/* The iterations of the interior point method. They serve both the caller's program, through
 * interior.h, and the auxiliary programs that explain why that has stalled. */
#ifndef WALRAS_INTERIOR_ITERATION_H
#define WALRAS_INTERIOR_ITERATION_H

#include "workers/solvers/interior/state.h"

/* What the iterations ask when they are in doubt. Each function fails with the cause if it finds
 * one. */
typedef struct stall_diagnosis {
    failure *(*explain_stall)(interior *s);
    failure *(*find_ray)(interior *s); /* for a program that is feasible */
} stall_diagnosis;

/* These four do what their namesakes in interior.h do. An auxiliary program has no diagnosis, and
 * is not tested for infeasibility either. */
failure *iteration_open(const smooth_program *p, interior **opened);
void iteration_close(interior *s);
failure *iteration_begin(interior *s, interior_goal goal, interior_answer *out);
failure *iteration_step(interior *s, const stall_diagnosis *diagnosis, interior_answer *out);

/* Computes the reduced costs, the bounds and mu for the present iterate. */
void iteration_measure(interior *s);
void iteration_report(const interior *s, interior_answer *out);

#endif
