#include "master/cutting_plane/estimate_test.h"

#include "common/base/sum.h"

/* The last horizon, in lengths of the best prices or of 1. */
static const double FURTHEST = 1e14;
static const double WIDENING = 10, MOST_WIDENING = 1e3;
/* The centre has run off when it has gone this share of the way. */
static const double RUN_OFF = 0.1;

/* It takes more cuts than prices to close all ways. So many probes may lose. */
enum { LOSSES = 40, LOSSES_PER_PRICE = 3, MOST_LOSSES = 400 };

static void begin_test(estimate_test *test, const dual *d)
{
    test->tested_value = d->run->now.lower_bound;
    test->radius_before = d->trust_radius;
    test->horizon = test->probe_length = dual_least_distance(d);
    test->losses_left = fmin(LOSSES + LOSSES_PER_PRICE * (double)d->price_count, MOST_LOSSES);
}

static bool has_gained(const estimate_test *test, const dual *d)
{
    return d->run->now.lower_bound > test->tested_value + dual_tolerance(d);
}

static void end_test(estimate_test *test, dual *d)
{
    test->horizon = 0;
    d->trust_radius = test->radius_before;
    if (d->run->settings->fixed_proximal_centre)
        ZERO(d->proximal_centre, d->price_count);
    if (!has_gained(test, d))
        return;
    d->trust_radius = fmax(d->trust_radius, test->probe_length);
    run_forget_gap(d->run);
    test->refutation.gain = d->run->now.lower_bound - test->tested_value;
    test->refutation.distance = test->probe_length;
}

void estimate_test_review(estimate_test *test, const centring_step *centring)
{
    const dual *d = centring->dual;
    if (!estimate_test_is_running(test)) {
        if (d->problem->unknown_scale && has_gained(test, d) &&
            centring->nearby_estimate - d->run->now.lower_bound <= dual_tolerance(d))
            begin_test(test, d);
        return;
    }
    test->losses_left -= !(d->gain > 0);
    if (d->gain > -dual_tolerance(d) / 100)
        test->probe_length *= WIDENING;
    else if (has_gained(test, d))
        test->losses_left = 0;
}

static void shorten_step(estimate_test *test, centring_step *centring)
{
    dual *d = centring->dual;
    double length = centring->step_length * d->trust_radius;
    double share = fmin(test->probe_length / length, 1);
    for (int i = 0; i < d->price_count; i++)
        d->point[i] = d->proximal_centre[i] + share * (d->point[i] - d->proximal_centre[i]);
    test->probe_length = share * length;
    if (share < 1)
        centring->origin = FROM_ELSEWHERE;
    point_clamp(d->problem, d->point);
}

failure *estimate_test_probe(estimate_test *test, centring_step *centring, bool *probes)
{
    /* A light epigraph cut keeps the centre wide. */
    static const centring_weights EXPLORING = {.epigraph_weight = 1, .explores = true};
    dual *d = centring->dual;
    const double *best = d->run->result->price;
    double furthest = FURTHEST * fmax(1, sqrt(sum_of_products(best, best, d->price_count)));
    COPY(d->proximal_centre, best, d->price_count);
    test->horizon = fmax(test->horizon, test->probe_length);
    *probes = false;
    while (test->losses_left > 0 && test->horizon < furthest && test->probe_length < FURTHEST) {
        d->trust_radius = test->horizon;
        active_set_choose(&centring->active, d, centring->barrier);
        failure *failed = centring_step_take(centring, EXPLORING);
        if (failed && failed->status != WALRAS_STALLED)
            return failed;
        failure_free(failed);
        if (failed)
            break;
        *probes = centring->step_length > RUN_OFF && centring->rise > dual_tolerance(d);
        if (*probes) {
            shorten_step(test, centring);
            return NULL;
        }
        /* A slope that moved the centre by this share of the way shows so many times further. */
        test->horizon *= fmin(fmax(1 / centring->step_length, WIDENING), MOST_WIDENING);
    }
    end_test(test, d);
    COPY(d->point, best, d->price_count);
    return NULL;
}

failure *estimate_test_save_or_load(estimate_test *test, stored_state *stored)
{
    TRY(stored_optional_number(stored, "horizon", &test->horizon));
    TRY(stored_optional_number(stored, "probe_length", &test->probe_length));
    TRY(stored_optional_number(stored, "losses_left", &test->losses_left));
    TRY(stored_optional_number(stored, "tested_value", &test->tested_value));
    return stored_optional_number(stored, "home_reach", &test->radius_before);
}
