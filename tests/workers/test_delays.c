#include "tests/support/check.h"

#include "workers/oracles/assignment/bpr.h"
#include "workers/oracles/assignment/kleinrock.h"

TEST(price_and_slope_are_the_derivatives_of_the_integral)
{
    const double powers[] = {0, 0.3, 1, 2.5, 4, 16.83}, flow = 90, step = 1e-4;
    for (size_t i = 0; i < COUNT_OF(powers); i++) {
        bpr link = bpr_make(2, 0.3, 80, powers[i]);
        curve_point at = bpr_at(&link, 0, flow);
        curve_point below = bpr_at(&link, 0, flow - step), above = bpr_at(&link, 0, flow + step);
        assert_near(at.first, 2 + 0.3 * pow(flow / 80, powers[i]), 1e-14);
        assert_near(at.first, (above.value - below.value) / (2 * step), 1e-8);
        assert_near(at.second, (above.first - below.first) / (2 * step), 1e-8);
        assert_near(bpr_at(&link, 0, 0).value, 0, 0);
        assert_true(isfinite(bpr_at(&link, 0, 0).second));
    }
}

TEST(kleinrock_is_exact_up_to_its_knee_and_lower_beyond)
{
    const double capacity = 8, step = 1e-7, flows[] = {0, 6, 7.9996, 9};
    assert_near(kleinrock_at(&capacity, 0, 6).value, 3, 0);
    assert_true(kleinrock_at(&capacity, 0, 7.9996).value < 7.9996 / 0.0004);
    for (size_t i = 0; i < COUNT_OF(flows); i++) {
        curve_point at = kleinrock_at(&capacity, 0, flows[i]);
        curve_point below = kleinrock_at(&capacity, 0, flows[i] - step),
                    above = kleinrock_at(&capacity, 0, flows[i] + step);
        assert_near((above.value - below.value) / (2 * step), at.first, 1e-6 * at.first);
        assert_near((above.first - below.first) / (2 * step), at.second, 1e-6 * at.second);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(price_and_slope_are_the_derivatives_of_the_integral),
        cmocka_unit_test(kleinrock_is_exact_up_to_its_knee_and_lower_beyond),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
