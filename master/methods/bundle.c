/* The proximal bundle method: the next point is the optimum of the model less a proximal term,
 * whose weight follows Kiwiel's rule. That optimum is found as the centre under a very heavy
 * epigraph cut. */
#include "master/cutting_plane/cutting_plane.h"

/* A step is serious, and moves the proximal centre, if it gains this share of the prediction. */
static const double SERIOUS = 0.1;

typedef struct proximal_bundle {
    cutting_plane plane;
    double proximal_weight; /* 0 before the first step */
} proximal_bundle;

static failure *create(void *state, master_run *run)
{
    return cutting_plane_create(state, run, (centring_style){0});
}

static void adapt_proximal_weight(proximal_bundle *b)
{
    dual *d = &b->plane.dual;
    double ratio = dual_gain_ratio(d);
    if (b->proximal_weight == 0) {
        b->proximal_weight = fmax(dual_projected_slope(d), 1e-9) / dual_first_step_length(d);
        cutting_plane_open_region(&b->plane);
    } else if (ratio > 0.5) {
        /* 2 (1 - ratio) puts the step at the top of a parabola with both values and the slope. */
        b->proximal_weight *= fmax(2 * (1 - ratio), 0.1);
    } else if (ratio < -1) {
        b->proximal_weight *= 1.3;
    }
}

static failure *next_point(void *state)
{
    proximal_bundle *b = state;
    bool placed = false;
    TRY(cutting_plane_intervene(&b->plane, &placed));
    if (placed)
        return NULL;
    /* A probe that paid shows how long the steps should be. */
    double gain = b->plane.test.refutation.gain, distance = b->plane.test.refutation.distance;
    if (gain > 0)
        b->proximal_weight = fmin(b->proximal_weight, gain / (distance * distance));
    cutting_plane_widen_region(&b->plane);
    adapt_proximal_weight(b);
    TRY(cutting_plane_choose_prices(&b->plane));
    return cutting_plane_move(&b->plane,
                              (centring_weights){.epigraph_weight = HEAVY_EPIGRAPH_WEIGHT,
                                                 .proximal_weight = b->proximal_weight});
}

static failure *absorb(void *state)
{
    proximal_bundle *b = state;
    return cutting_plane_absorb_if_gains(&b->plane, SERIOUS * b->plane.dual.predicted_gain);
}

static failure *save_or_load(void *state, stored_state *stored)
{
    proximal_bundle *b = state;
    TRY(stored_number(stored, "rival_weight", &b->proximal_weight));
    return cutting_plane_save_or_load(&b->plane, stored);
}

const master_method bundle_method = {.name = "bundle",
                                     .state_size = sizeof(proximal_bundle),
                                     .accepts = dual_needs_prices,
                                     .create = create,
                                     .next_point = next_point,
                                     .absorb = absorb,
                                     .save_or_load = save_or_load,
                                     CUTTING_PLANE_OPERATIONS};
