/* Tests an estimate further afield, where nothing says how far away the optimum may be.
 *
 * An estimate looks only a few steps ahead, and a slope too gentle to matter there may go on for
 * very long. So the model is centred within a horizon, which is widened until the centre runs off
 * towards it. This costs no call, and if it never happens the test is passed. Otherwise the oracle
 * is probed in that direction: first nearby, since it may not stand wild prices, and ever further
 * while nothing is lost. A gain refutes the estimate. A loss gives a cut that closes that way. */
#ifndef WALRAS_CUTTING_PLANE_ESTIMATE_TEST_H
#define WALRAS_CUTTING_PLANE_ESTIMATE_TEST_H

#include "master/cutting_plane/centring_step.h"

typedef struct estimate_test {
    double horizon; /* 0 while no test runs */
    double probe_length, losses_left;
    double tested_value, radius_before; /* the lower bound and trust radius when the test began */
    /* If a test has just refuted its estimate: what it gained, and at what distance. */
    struct {
        double gain, distance;
    } refutation;
} estimate_test;

static inline bool estimate_test_is_running(const estimate_test *test)
{
    return test->horizon > 0;
}

/* After a pass: begins a test, or takes in its probe. */
void estimate_test_review(estimate_test *test, const centring_step *centring);
/* Moves the point to the next probe. If the test is over instead, the point is the best so far and
 * `probes` is false. */
failure *estimate_test_probe(estimate_test *test, centring_step *centring, bool *probes);

failure *estimate_test_save_or_load(estimate_test *test, stored_state *stored);

#endif
