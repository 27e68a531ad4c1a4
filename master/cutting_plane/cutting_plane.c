#include "master/cutting_plane/cutting_plane.h"

#include "common/base/sum.h"
#include "master/dual/model_lp.h"
#include "master/dual/pass.h"

/* So many centrings may seek a first point within the constraints, or a proof that there is none.
 */
enum { FIRST_CENTRINGS = 5 };

static const double OPENING = 100, WIDENING = 3;

/* Prices that have run this far, and still gain, have no optimum. */
static const double UNBOUNDED_RADIUS = 1e30;

failure *cutting_plane_create(cutting_plane *plane, master_run *run, centring_style style)
{
    plane->test = (estimate_test){.tested_value = -INFINITY};
    TRY(dual_create(&plane->dual, run, true));
    if (!plane->dual.holds_cuts)
        return NULL;
    return centring_step_create(&plane->centring, &plane->dual, style);
}

void cutting_plane_destroy(void *state)
{
    cutting_plane *plane = state;
    centring_step_free(&plane->centring);
    dual_free(&plane->dual);
}

failure *cutting_plane_start(void *state)
{
    dual *d = &((cutting_plane *)state)->dual;
    failure *failed = NULL;
    dual_start(d);
    for (int k = 0; k < FIRST_CENTRINGS && !failed && !point_is_admissible(d->problem, d->point);
         k++)
        failed = d->run->method->next_point(state);
    if (failed ? failed->status != WALRAS_STALLED : point_is_admissible(d->problem, d->point))
        return failed;
    failure_free(failed);
    return failure_new(WALRAS_STALLED, "no point was found on the equalities, in the ball and "
                                       "within the bounds, and no proof that there is none");
}

failure *cutting_plane_intervene(cutting_plane *plane, bool *placed)
{
    plane->centring.origin = FROM_ELSEWHERE;
    plane->test.refutation.gain = 0;
    *placed = model_lp_is_due(&plane->dual);
    if (*placed)
        return centring_step_by_lp(&plane->centring);
    if (!estimate_test_is_running(&plane->test))
        return NULL;
    return estimate_test_probe(&plane->test, &plane->centring, placed);
}

void cutting_plane_open_region(cutting_plane *plane)
{
    plane->dual.trust_radius *= OPENING;
}

void cutting_plane_widen_region(cutting_plane *plane)
{
    dual *d = &plane->dual;
    if (d->problem->unknown_scale && dual_gain_ratio(d) > 0.5 && plane->centring.step_length > 0.5)
        d->trust_radius *= WIDENING;
}

/* No oracle can prove an objective unbounded, but exact values that rise so far are good evidence.
 */
static failure *run_away(const dual *d)
{
    const double *best = d->run->result->price;
    if (isinf(d->run->now.lower_bound) ||
        sum_of_products(best, best, d->price_count) < UNBOUNDED_RADIUS)
        return failure_new(WALRAS_STALLED,
                           "the prices run off without limit, and no exact value shows a gain");
    return failure_new(WALRAS_UNBOUNDED, "the objective rises without limit along the prices");
}

failure *cutting_plane_choose_prices(cutting_plane *plane)
{
    dual *d = &plane->dual;
    if (!dual_of_quantity(d) && d->trust_radius > UNBOUNDED_RADIUS)
        return run_away(d);
    active_set_choose(&plane->centring.active, d, plane->centring.barrier);
    return NULL;
}

failure *cutting_plane_move(cutting_plane *plane, centring_weights weights)
{
    return centring_step_take(&plane->centring, weights);
}

failure *cutting_plane_write_query(void *state, request *evaluation)
{
    (void)evaluation;
    cutting_plane *plane = state;
    return dual_write_query(&plane->dual, estimate_test_is_running(&plane->test));
}

failure *cutting_plane_absorb_if_gains(cutting_plane *plane, double least_gain)
{
    dual *d = &plane->dual;
    TRY(pass_absorb(d, estimate_test_is_running(&plane->test) ? 0 : least_gain));
    estimate_test_review(&plane->test, &plane->centring);
    pass_note_gain(d, 1);
    d->run->result->centre_steps += plane->centring.origin == FROM_CENTRE;
    d->run->result->kelley_steps += plane->centring.origin == FROM_MODEL_OPTIMUM;
    return NULL;
}

failure *cutting_plane_absorb(void *state)
{
    return cutting_plane_absorb_if_gains(state, 0);
}

method_standing cutting_plane_standing(const void *state)
{
    const cutting_plane *plane = state;
    method_standing standing = pass_standing(&plane->dual);
    standing.testing_estimate = estimate_test_is_running(&plane->test);
    return standing;
}

failure *cutting_plane_update_outcome(void *state)
{
    return pass_update_outcome(&((cutting_plane *)state)->dual);
}

failure *cutting_plane_serve(void *state, int task)
{
    cutting_plane *plane = state;
    return task == TASK_CENTRE ? centring_step_serve(&plane->centring)
                               : pass_serve(&plane->dual, task);
}

failure *cutting_plane_save_or_load(void *state, stored_state *stored)
{
    cutting_plane *plane = state;
    TRY(centring_step_save_or_load(&plane->centring, stored));
    TRY(estimate_test_save_or_load(&plane->test, stored));
    return dual_save_or_load(&plane->dual, stored);
}
