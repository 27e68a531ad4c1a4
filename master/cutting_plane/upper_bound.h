/* What the cuts' weights at a centre prove. With y and c the weighted sums of slopes and constants,
 * no prices do better than  c + max (y . u - h(u)). */
#ifndef WALRAS_CUTTING_PLANE_UPPER_BOUND_H
#define WALRAS_CUTTING_PLANE_UPPER_BOUND_H

#include "master/centre/centre.h"
#include "master/dual/dual.h"

/* Takes that bound and, where there is none, an estimate. `step_length` is that of
 * centring_step.h. Returns the estimate for prices nearby, even where there is a proof. */
double upper_bound_from_centre(dual *d, const centre_result *centre, double step_length);

/* Collective over the holders: whether the weights prove that no prices are feasible. */
bool weights_prove_no_prices(dual *d, const centre_result *centre);

#endif
