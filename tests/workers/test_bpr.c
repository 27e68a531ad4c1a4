#include "tests/support/check.h"

#include "workers/assignment/bpr.h"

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(price_and_slope_are_the_derivatives_of_the_integral),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
