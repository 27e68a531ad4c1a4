/* One iteration of the saddle-point method, and the evaluations that it needs. */
#ifndef WALRAS_SADDLE_STEP_H
#define WALRAS_SADDLE_STEP_H

#include "workers/saddle/state.h"

/* Sets the objective and SLOPE. Returns false outside the domain. */
bool saddle_evaluate(saddle *s, vector_name at);
/* Does the same, but with the curved functions flattened by the inertia, as step.c describes. */
bool saddle_evaluate_mixed(saddle *s, vector_name at);
/* Returns the distance from a point, which has just been evaluated, to its perturbation. It is 0 at
 * a saddle point. */
double saddle_error(saddle *s, vector_name at);
/* Takes one iteration from POINT, which must be evaluated. Returns false if there is no step to
 * take. */
bool saddle_step(saddle *s);

#endif
