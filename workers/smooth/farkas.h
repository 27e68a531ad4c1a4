/* Farkas's lemma: multipliers y prove that a convex program has no feasible point if the tangent of
 * y . (g - sides) is positive on the whole box. Where the box is open, its slope must all but
 * vanish. */
#ifndef WALRAS_FARKAS_H
#define WALRAS_FARKAS_H

#include "workers/smooth/program.h"

/* Fails as infeasible if they do, naming the rows that weigh most. No multiplier may be against its
 * row's bend. `scratch` has room for the variables. */
failure *farkas_check(const smooth_program *p, const smooth_point *at, const double *y,
                      double tolerance, double *scratch);

#endif
