/* One iteration of the saddle-point method, and the evaluations that it needs. */
#ifndef WALRAS_SADDLE_STEP_H
#define WALRAS_SADDLE_STEP_H

#include "workers/saddle/state.h"

/* Sets the objective and SLOPE. Returns false outside the domain. */
bool saddle_evaluate(saddle *s, vector_name at);
/* Likewise, but with the curved functions as an iteration sees them. */
bool saddle_evaluate_mixed(saddle *s, vector_name at);
/* The distance from a point, just evaluated, to its perturbation. It is 0 at a saddle point. */
double saddle_error(saddle *s, vector_name at);
/* One iteration, from POINT evaluated to the next. Returns false if there is no step to take. */
bool saddle_step(saddle *s);

#endif
