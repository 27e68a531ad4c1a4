/* One step of the point to a centre of the cuts' model, on all ranks that hold cuts. The centre
 * also weighs the cuts, which gives a solution and an upper bound. */
#ifndef WALRAS_CUTTING_PLANE_CENTRING_STEP_H
#define WALRAS_CUTTING_PLANE_CENTRING_STEP_H

#include "master/centre/centre.h"
#include "master/cutting_plane/active_set.h"
#include "master/dual/pass.h"

enum { TASK_CENTRE = PASS_TASKS_END };

/* How a point counts in the summary. */
typedef enum point_origin { FROM_ELSEWHERE, FROM_CENTRE, FROM_MODEL_OPTIMUM } point_origin;

/* What holds for all centrings of a method. */
typedef struct centring_style {
    point_origin counts_as;
    bool aggregates; /* each group's cuts are merged into one after every centring */
} centring_style;

typedef struct centring_weights {
    double epigraph_weight; /* of the epigraph cut, for each other slack */
    double proximal_weight; /* of a proximal term in the objective itself; 0 for none */
    /* With a radius, the centre is that of the set where the model is `level_gain` or more above
     * the proximal centre's value, and is drawn to the proximal centre as by a trust region of that
     * radius. A small radius makes it the projection on that set. */
    double level_gain, radius;
    bool explores;   /* for the test of an estimate, which wants a wide centre */
    bool keeps_cuts; /* none is pruned afterwards */
} centring_weights;

typedef struct centring_step {
    dual *dual;
    centring_style style;
    active_set active;
    model model;
    centre_result centre;

    /* Of the last step: */
    point_origin origin;
    double step_length;     /* from the proximal centre, as a share of the trust radius */
    double barrier;         /* mu */
    double nearby_estimate; /* of the optimum over prices near the point */
    double rise;            /* if it explored: of the model over `centre_value`, less rounding */
    arena memory;
} centring_step;

failure *centring_step_create(centring_step *c, dual *d, centring_style style);
void centring_step_free(centring_step *c);
failure *centring_step_save_or_load(centring_step *c, stored_state *stored);

/* Whether the Newton steps are those of step_loose.c. */
bool centring_step_is_loose(const centring_step *c);

/* Rank 0, after active_set_choose. If the centring fails, the family's LP stands in. */
failure *centring_step_take(centring_step *c, centring_weights weights);
failure *centring_step_by_lp(centring_step *c);
/* The other holders' part in TASK_CENTRE. */
failure *centring_step_serve(centring_step *c);

#endif
