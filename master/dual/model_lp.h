/* For a family that can solve the cuts' model as an LP. The optimum is a bound even where the
 * prices have none. It also stands in for the centre where that is in trouble, as it is in a domain
 * without an interior: Kelley's method is slow, but it ends. */
#ifndef WALRAS_DUAL_MODEL_LP_H
#define WALRAS_DUAL_MODEL_LP_H

#include "master/dual/dual.h"

/* After a pass: takes the LP's optimum as the upper bound, where that is worth its time. */
failure *model_lp_tighten(dual *d);

/* After centrings that fail, only the LP gives points for a while. */
void model_lp_note_centring(dual *d, bool converged);
/* Whether the next point should be the LP's optimum. */
bool model_lp_is_due(const dual *d);
/* Moves the point there. `unbounded` tells that it is only the best within the trust region. */
failure *model_lp_move_point(dual *d, bool *unbounded);
/* Cuts that are light at the centre may be all that keeps the LP's optimum near it. */
bool model_lp_needs_all_cuts(const dual *d);

#endif
