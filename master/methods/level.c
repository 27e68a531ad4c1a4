/* The level bundle method (Lemaréchal, Nemirovskii and Nesterov, 1995), in its proximal form.
 *
 * An iteration finds the optimum of the model, sets a level between that and the best value, and
 * projects the best prices on the set where the model reaches the level. The paper solves an LP and
 * a QP for this. Here each is a centring that stops a little inside its set.
 *
 * The paper's prices lie in a compact set. A trust region stands in for it, and grows when steps
 * come near its edge. It may be far too wide, so the level is also held down while steps lose. */
#include "master/cutting_plane/cutting_plane.h"

#include <float.h>

/* The level lies this share of the way from the best value to the model's optimum. */
static const double LEVEL_SHARE = 0.5;
/* The limit on the level's gain grows after a step that achieved half of that gain, and falls after
 * one that lost as much as it should have gained. */
static const double HIGHER = 2, LOWER = 0.5;

/* The epigraph cut's weights. The first finds the model's optimum to within a tenth of its gain. */
static const double OPTIMUM_WEIGHT = 10, PROJECTION_WEIGHT = 1;
/* A projection may go past the level by about this share of the last one's length. That length is
 * taken to fall no faster than the second share. */
static const double PROJECTION_SLACK = 0.3, STEEPEST_FALL = 0.1;
/* The trust radius doubles after a step that gains, and is longer than this share of it. */
static const double LONG_STEP = 0.25;
/* A gain below this share of the best value is rounding. */
static const double FLAT = 1e-13;

typedef struct level_bundle {
    cutting_plane plane;
    double level_gain; /* of the last level over the best value; 0 if the point had no level */
    double most_gain;  /* the limit on that */
    double distance;   /* of the last projection; 0 before the first */
    double *last_point;
} level_bundle;

static failure *create(void *state, master_run *run)
{
    level_bundle *l = state;
    l->most_gain = INFINITY;
    TRY(cutting_plane_create(&l->plane, run, (centring_style){0}));
    NEW(&l->plane.dual.memory, l->last_point, run->problem->price_count);
    return NULL;
}

/* Learns from the last step, which aimed at this gain. */
static void adapt(level_bundle *l, double level_gain)
{
    dual *d = &l->plane.dual;
    const estimate_test *test = &l->plane.test;
    if (level_gain > 0 && d->gain > level_gain / 2)
        l->most_gain = HIGHER * level_gain;
    else if (level_gain > 0 && d->gain < -level_gain && isfinite(d->gain))
        l->most_gain = LOWER * level_gain;
    if (d->gain > 0 && l->plane.centring.step_length > LONG_STEP)
        d->trust_radius *= 2;
    if (l->distance == 0)
        l->distance = dual_first_step_length(d);
    /* A probe that paid shows how much is to be gained, and how far away. */
    if (test->refutation.gain > 0) {
        l->most_gain = fmax(l->most_gain, test->refutation.gain);
        l->distance = fmax(l->distance, test->refutation.distance);
    }
}

/* The point is at the model's optimum. The last query is the better start for the projection. */
static failure *project(level_bundle *l)
{
    dual *d = &l->plane.dual;
    double most = fmax(l->most_gain, LEVEL_SHARE * dual_tolerance(d));
    double gap = fmin(d->predicted_gain, d->run->now.upper_bound - d->centre_value);
    l->level_gain = fmin(LEVEL_SHARE * fmax(gap, 0), most);
    COPY(d->point, l->last_point, d->price_count);
    /* The optimum's solution may have filled capacities whose prices were held. */
    TRY(cutting_plane_choose_prices(&l->plane));
    TRY(cutting_plane_move(&l->plane,
                           (centring_weights){.epigraph_weight = PROJECTION_WEIGHT,
                                              .level_gain = l->level_gain,
                                              .radius = PROJECTION_SLACK * l->distance}));
    double step_length = fmax(l->plane.centring.step_length, DBL_EPSILON);
    l->distance = fmax(step_length * d->trust_radius, STEEPEST_FALL * l->distance);
    return NULL;
}

/* There is no level before some prices are feasible, nor once the model is flat to rounding. */
static bool has_room_for_level(const dual *d)
{
    double rounding = FLAT * fmax(1, fabs(d->centre_value));
    return isfinite(d->centre_value) && !(d->predicted_gain <= rounding);
}

static failure *next_point(void *state)
{
    level_bundle *l = state;
    dual *d = &l->plane.dual;
    double aimed_at = l->level_gain;
    bool placed = false, projects = has_room_for_level(d);
    l->level_gain = 0;
    TRY(cutting_plane_intervene(&l->plane, &placed));
    if (placed)
        return NULL;
    adapt(l, aimed_at);
    COPY(l->last_point, d->point, d->price_count);
    TRY(cutting_plane_choose_prices(&l->plane));
    TRY(cutting_plane_move(
        &l->plane, (centring_weights){.epigraph_weight = OPTIMUM_WEIGHT, .keeps_cuts = projects}));
    /* If the family's LP had to step in, the centring is in no state to project. */
    bool centred = l->plane.centring.origin != FROM_MODEL_OPTIMUM;
    return projects && centred && has_room_for_level(d) ? project(l) : NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    level_bundle *l = state;
    TRY(stored_number(stored, "level_gain", &l->level_gain));
    TRY(stored_number(stored, "most_level_gain", &l->most_gain));
    TRY(stored_number(stored, "projection_distance", &l->distance));
    return cutting_plane_save_or_load(&l->plane, stored);
}

const master_method level_method = {.name = "level",
                                    .state_size = sizeof(level_bundle),
                                    .accepts = dual_needs_prices,
                                    .create = create,
                                    .next_point = next_point,
                                    .absorb = cutting_plane_absorb,
                                    .save_or_load = save_or_load,
                                    CUTTING_PLANE_OPERATIONS};
