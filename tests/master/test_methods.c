/* The table of methods, the driver's limits, and the level method. */
#include "tests/support/check.h"
#include "tests/support/functions.h"

#include "common/io/options.h"
#include "master/driver/method.h"

TEST(every_method_is_found_under_the_name_in_its_line)
{
#define CHECK_LINE(method, name, users) assert_true(method_named(name) == &(method));
    MASTER_METHODS(CHECK_LINE)
    assert_null(method_named("simplex"));
    assert_true(word_among("level", PROGRAM_MASTERS) && word_among("level", LIBRARY_MASTERS));
    assert_true(word_among("frank-wolfe", PROGRAM_MASTERS));
    assert_false(word_among("frank-wolfe", LIBRARY_MASTERS));
    assert_false(word_among("volume", PROGRAM_MASTERS));
}

static failure *start_halving(void *state)
{
    *(double *)state = 1;
    return NULL;
}

static failure *halve(void *state, int last, progress *row, walras_status *status)
{
    double *width = state;
    assert_true(row->iteration < last);
    row->iteration++;
    row->upper_bound = row->gap = *width /= 2;
    *status = *width < 0.01 ? WALRAS_OPTIMAL : WALRAS_OK;
    return NULL;
}

static void expect_ending(const settings *s, stop_reason reason, int iterations)
{
    static const master_method HALVING = {.name = "halving", .start = start_halving, .step = halve};
    double width = 0;
    outcome result;
    assert_succeeds(driver_solve_by_steps(&COMM_SELF, &HALVING, &width, 1, s, &result));
    assert_int_equal(outcome_stop_reason(&result), reason);
    assert_int_equal(result.history.count, iterations);
    assert_near(result.last.upper_bound, ldexp(1, -iterations), 0);
    assert_string_equal(result.method, "halving");
    outcome_free(&result);
}

TEST(the_driver_stops_for_a_verdict_then_a_signal_then_a_limit)
{
    const volatile sig_atomic_t signalled = 1;
    settings s = settings_default();
    s.max_iterations = 7;
    expect_ending(&s, STOP_GAP, 7);
    s.max_iterations = 3;
    expect_ending(&s, STOP_ITERATIONS, 3);
    s.deadline = -INFINITY;
    expect_ending(&s, STOP_TIME, 1);
    s.interrupt = &signalled;
    expect_ending(&s, STOP_SIGNAL, 1);
}

TEST(the_level_method_reaches_six_digits_on_the_standard_functions)
{
    const test_function all[] = {
        function_maxquad(),         function_shor(),          function_goffin(),
        function_mxhilb(),          function_l1hilb(),        function_chained_cb3(100),
        function_chained_cb3(1000), function_chained_lq(100), function_chained_lq(1000)};
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        double tolerance = 1e-6 * fmax(1, fabs(all[i].minimum));
        function_problem problem;
        decomposition d = function_decompose(&problem, all[i]);
        settings s = settings_default();
        s.method = &level_method;
        s.max_iterations = 400;
        s.enough = -all[i].minimum - tolerance;
        outcome result;
        assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
        assert_near(-result.last.lower_bound, all[i].minimum, tolerance);
        outcome_free(&result);
        arena_free(&problem.memory);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_is_found_under_the_name_in_its_line),
        cmocka_unit_test(the_driver_stops_for_a_verdict_then_a_signal_then_a_limit),
        cmocka_unit_test(the_level_method_reaches_six_digits_on_the_standard_functions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
