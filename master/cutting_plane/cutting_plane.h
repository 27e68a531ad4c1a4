/* Finds points from the cuts' model, by centring. A method that does so owns one of these as the
 * first member of its state, and supplies only its rule: how the trust region adapts, and how heavy
 * the epigraph cut and the proximal term are. Its `next_point` reads
 *
 *     TRY(cutting_plane_intervene(plane, &placed));
 *     if (placed)
 *         return NULL;
 *     ... adapt the trust radius ...
 *     TRY(cutting_plane_choose_prices(plane));
 *     return cutting_plane_move(plane, weights);
 */
#ifndef WALRAS_CUTTING_PLANE_CUTTING_PLANE_H
#define WALRAS_CUTTING_PLANE_CUTTING_PLANE_H

#include "master/cutting_plane/estimate_test.h"

/* An epigraph cut of this weight puts the centre at the model's optimum, to three digits. */
#define HEAVY_EPIGRAPH_WEIGHT 1e3

typedef struct cutting_plane {
    dual dual;
    centring_step centring;
    estimate_test test;
} cutting_plane;

failure *cutting_plane_create(cutting_plane *plane, master_run *run, centring_style style);

/* Places the next point where that is not the method's to choose: at the optimum of the family's LP
 * (see model_lp.h), or at a probe that tests an estimate. */
failure *cutting_plane_intervene(cutting_plane *plane, bool *placed);

/* For a method whose trust region only keeps the step finite. The first enlarges it once, and the
 * second whenever it has held back a step that paid. */
void cutting_plane_open_region(cutting_plane *plane);
void cutting_plane_widen_region(cutting_plane *plane);

/* Chooses the prices that move, and how far they may go. */
failure *cutting_plane_choose_prices(cutting_plane *plane);
/* Moves the point to the centre under these weights, and takes the upper bound that it proves. */
failure *cutting_plane_move(cutting_plane *plane, centring_weights weights);

/* As pass_absorb. */
failure *cutting_plane_absorb_if_gains(cutting_plane *plane, double least_gain);

/* These serve as the method's operations. */
failure *cutting_plane_absorb(void *state);
failure *cutting_plane_save_or_load(void *state, stored_state *stored);
failure *cutting_plane_start(void *state);
failure *cutting_plane_write_query(void *state, request *evaluation);
method_standing cutting_plane_standing(const void *state);
failure *cutting_plane_update_outcome(void *state);
failure *cutting_plane_serve(void *state, int task);
void cutting_plane_destroy(void *state);

/* Those that no method has a reason to replace, for its table. */
#define CUTTING_PLANE_OPERATIONS                                                        \
    .start = cutting_plane_start, .write_query = cutting_plane_write_query,             \
    .standing = cutting_plane_standing, .update_outcome = cutting_plane_update_outcome, \
    .serve = cutting_plane_serve, .destroy = cutting_plane_destroy

#endif
