/* The proximal analytic centre of a model: the prices u and epigraph variables z that maximise
 *
 *     w0 log(sum z - h(u) - level) + sum log(slack) - sum rho_i (u_i - c_i)^2 / 2,
 *
 * with one slack per cut and per bound, and c the proximal centre. The first term is the epigraph
 * cut. Scaled by the barrier weight mu = (its slack) / w0, this is a point on the central path of
 * the model, and it is found as one: by primal-dual Newton steps that solve for mu along with the
 * rest. */
#ifndef WALRAS_CENTRE_H
#define WALRAS_CENTRE_H

#include "master/centre/goal.h"

/* Collective over the model's communicator. Moves `argument` (see supply.h) from the last query
 * point to the centre, and leaves each cut's weight in the model. */
failure *centre_find(model *m, const centre_goal *goal, double *argument, centre_result *result);

#endif
