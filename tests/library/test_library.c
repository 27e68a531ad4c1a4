/* The public interface, on problems solved by hand. */
#include "tests/support/check.h"

#include "common/base/memory.h"

#define assert_ok(call) assert_int_equal(call, WALRAS_OK)

static const double TARGET[] = {1, -2, 3};

/* Block b is |x_b - TARGET_b|. */
static int distance(void *context, int block, const double *x, walras_answer *a)
{
    double sign = context ? *(const double *)context : 1;
    double slope = x[block] >= TARGET[block] ? sign : -sign;
    return walras_add_cut(a, WALRAS_EXACT, slope * (x[block] - TARGET[block]), 1, &block, &slope);
}

static walras *three_distances(void)
{
    walras *w = walras_create(3, 3);
    walras_set_oracle(w, distance, NULL);
    assert_ok(walras_set_option(w, "gap", "1e-8"));
    return w;
}

static void expect_optimum(walras *w, double optimum, bool proven)
{
    walras_status status = walras_solve(w);
    if (status != WALRAS_OPTIMAL)
        fail_msg("%s: %s", walras_status_name(status), walras_message(w));
    assert_near(walras_get_number(w, "objective"), optimum, 1e-7 * fmax(1, fabs(optimum)));
    double lower = walras_get_number(w, "lower_bound"), upper = walras_get_number(w, "upper_bound");
    assert_false(lower > optimum + 1e-9 || upper < optimum - 1e-9);
    assert_true(!proven || upper - lower <= 1e-8 * fmax(1, fabs(optimum)) * 1.01);
    walras_destroy(w);
}

static void set_box(walras *w, double half_width)
{
    const double lower[] = {-half_width, -half_width, -half_width},
                 upper[] = {half_width, half_width, half_width};
    assert_ok(walras_set_vector(w, "lower", lower, 3));
    assert_ok(walras_set_vector(w, "upper", upper, 3));
}

TEST(a_box_and_weights_in_either_sense)
{
    const double weights[] = {1, 2, 4};
    for (int maximise = 0; maximise < 2; maximise++) {
        double sign = maximise ? -1 : 1;
        walras *w = three_distances();
        walras_set_oracle(w, distance, &sign);
        assert_ok(walras_set_option(w, "sense", maximise ? "maximise" : "minimise"));
        assert_ok(walras_set_vector(w, "weights", weights, 3));
        set_box(w, 1.5);
        expect_optimum(w, sign * (2 * 0.5 + 4 * 1.5), true);
    }
}

/* The nearest point has the signs of the target, and all three entries alike. */
TEST(a_ball)
{
    walras *w = three_distances();
    assert_ok(walras_set_option(w, "ball-radius", "1.5"));
    expect_optimum(w, 6 - 1.5 * sqrt(3), true);
}

/* The target's entries sum to 2, and its first two to -1. */
TEST(equalities_that_the_start_does_not_meet)
{
    const double all[] = {1, 1, 1}, two[] = {1, 1, 0};
    walras *w = three_distances();
    set_box(w, 20);
    assert_ok(walras_add_equality(w, all, 3, 7));
    assert_ok(walras_add_equality(w, all, 3, 7));
    assert_ok(walras_add_equality(w, two, 3, 6));
    expect_optimum(w, 7 + 2, true);

    w = three_distances();
    set_box(w, 1);
    assert_ok(walras_add_equality(w, all, 3, 7));
    assert_int_equal(walras_solve(w), WALRAS_INFEASIBLE);
    walras_destroy(w);
}

static int half_square(void *context, const double *x, double *value, double *gradient,
                       double *hessian)
{
    (void)context;
    for (int i = 0; i < 3; i++) {
        *value += x[i] * x[i] / 2;
        gradient[i] = x[i];
        hessian[i] = 1;
    }
    return 0;
}

static int half_square_of_sum(void *context, const double *x, double *value, double *gradient,
                              double *hessian)
{
    (void)context;
    double sum = x[0] + x[1] + x[2];
    *value = sum * sum / 2;
    for (int i = 0; i < 9; i++) {
        gradient[i % 3] = sum;
        hessian[i] = 1;
    }
    return 0;
}

TEST(smooth_and_linear_terms)
{
    walras *w = three_distances();
    set_box(w, 20);
    walras_set_smooth(w, half_square, NULL);
    expect_optimum(w, 1.5 + 1 + 2, true); /* at (1, -1, 1) */

    w = three_distances();
    set_box(w, 20);
    walras_set_smooth(w, half_square_of_sum, NULL);
    assert_ok(walras_set_option(w, "full-hessian", "yes"));
    expect_optimum(w, 0.5 + 1, true); /* where the sum is 1 */

    const double linear[] = {2, 0.5, 0};
    w = three_distances();
    set_box(w, 20);
    assert_ok(walras_set_vector(w, "linear", linear, 3));
    expect_optimum(w, -40 + 21 - 1, true); /* at (-20, -2, 3) */
}

/* The same, where x_2 - x_1 <= 1. */
static int constrained(void *context, int block, const double *x, walras_answer *a)
{
    const double slope[] = {0, -1, 1};
    if (block == 0 && x[2] - x[1] > 1)
        return walras_add_cut(a, WALRAS_FEASIBILITY, x[2] - x[1] - 1, 3, NULL, slope);
    return distance(context, block, x, a);
}

TEST(feasibility_cuts_from_an_infeasible_start)
{
    walras *w = three_distances();
    walras_set_oracle(w, constrained, NULL);
    assert_ok(walras_set_vector(w, "start", TARGET, 3));
    set_box(w, 20);
    expect_optimum(w, 4, true);
}

/* Until asked to be exact, it gives values that are too low. */
static int fuzzy(void *calls, int block, const double *x, walras_answer *a)
{
    double error = fmin(walras_answer_accuracy(a), 0.5), slope = x[block] >= TARGET[block] ? 1 : -1;
    *(int *)calls += error > 0;
    return walras_add_cut(a, error > 0 ? WALRAS_INEXACT : WALRAS_EXACT,
                          slope * (x[block] - TARGET[block]) - error, 1, &block, &slope);
}

TEST(inexact_values_enter_no_bound)
{
    int inexact_calls = 0;
    walras *w = three_distances();
    set_box(w, 1.5);
    walras_set_oracle(w, fuzzy, &inexact_calls);
    assert_ok(walras_set_option(w, "max-iterations", "2"));
    assert_int_equal(walras_solve(w), WALRAS_LIMIT);
    assert_true(isnan(walras_get_number(w, "upper_bound")));
    assert_ok(walras_set_option(w, "max-iterations", "500"));
    expect_optimum(w, 2, true);
    assert_true(inexact_calls > 12);
}

TEST(every_master_and_proximal_setting_finds_the_optimum)
{
    const char *const settings[][2] = {{"master", "kelley"},
                                       {"master", "bundle"},
                                       {"master", "level"},
                                       {"groups", "1"},
                                       {"proximal-weight", "1"},
                                       {"fixed-proximal-centre", "yes"},
                                       {"epigraph-weight", "10"},
                                       {"filter", "no"},
                                       {"objective-lower-bound", "-3"},
                                       {"objective-upper-bound", "3"}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        walras *w = three_distances();
        set_box(w, 1.5);
        assert_ok(walras_set_option(w, settings[i][0], settings[i][1]));
        expect_optimum(w, 2, true);
    }
    walras *w = three_distances();
    assert_ok(walras_set_option(w, "master", "subgradient"));
    assert_int_equal(walras_solve(w), WALRAS_STALLED);
    assert_near(walras_get_number(w, "objective"), 0, 1e-6);
    walras_destroy(w);
}

static int faulty(void *fault, int block, const double *x, walras_answer *a)
{
    double slope[] = {0, 0, x[2] >= 3 ? -1 : 1};
    int kind = *(int *)fault;
    if (block < 2)
        return distance(NULL, block, x, a);
    walras_add_cut(a, WALRAS_EXACT, kind == 0 ? NAN : fabs(x[2] - 3), kind == 1 ? 2 : 3, NULL,
                   slope);
    return 0;
}

TEST(a_faulty_answer_names_its_block_and_iteration)
{
    const char *const messages[] = {"block 2, iteration 1: the value is nan",
                                    "block 2, iteration 1: the slope has 2 entries",
                                    "block 2, iteration 2: the"};
    for (int fault = 0; fault < 3; fault++) {
        walras *w = three_distances();
        walras_set_oracle(w, faulty, &fault);
        assert_int_equal(walras_solve(w), WALRAS_BAD_INPUT);
        assert_non_null(strstr(walras_message(w), messages[fault]));
        walras_destroy(w);
    }
}

static int stop_at_three(void *context, const walras *w)
{
    (void)context;
    return walras_get_number(w, "iterations") == 3;
}

static walras_status step(walras *w)
{
    const double *x = NULL;
    walras_status status = walras_ask(w, &x);
    for (int block = 0; status == WALRAS_OK && block < 3; block++)
        assert_ok(distance(NULL, block, x, walras_answer_for(w, block)));
    return status == WALRAS_OK ? walras_tell(w) : status;
}

TEST(stepping_stopping_and_resuming_give_the_same_run)
{
    file_path folder = scratch_folder();
    walras *whole = three_distances();
    assert_int_equal(walras_solve(whole), WALRAS_OPTIMAL);
    for (int stepping = 0; stepping < 2; stepping++) {
        walras *first = three_distances(), *second = three_distances();
        if (stepping) {
            assert_ok(step(first));
            assert_ok(step(first));
            assert_ok(walras_save(first, folder.text));
        } else {
            walras_set_progress(first, stop_at_three, NULL);
            assert_ok(walras_set_option(first, "out", folder.text));
            assert_int_equal(walras_solve(first), WALRAS_INTERRUPTED);
            assert_string_equal(walras_stop_reason(first), "signal");
        }
        assert_ok(walras_set_option(second, "resume", folder.text));
        walras_status status = WALRAS_OK;
        while (status == WALRAS_OK)
            status = stepping ? step(second) : walras_solve(second);
        assert_int_equal(status, WALRAS_OPTIMAL);
        assert_true(walras_get_number(second, "objective") ==
                    walras_get_number(whole, "objective"));
        assert_true(walras_get_number(second, "iterations") ==
                    walras_get_number(whole, "iterations"));
        walras_destroy(first);
        walras_destroy(second);
    }
    walras_destroy(whole);
    scratch_remove(&folder);
}

TEST(a_parameter_file_acts_and_names_what_does_not)
{
    const char text[] =
        "# two are enough\nMaxOuterIterations I 2\nVerbosity Int 3\nBall I 1\nRadiusBall D 1.5\n";
    file_path folder = scratch_folder(),
              file = scratch_file(&folder, "param.txt", text, sizeof text - 1);
    walras *w = three_distances();
    assert_ok(walras_read_parameters(w, file.text));
    assert_string_equal(walras_message(w), "these parameters have no effect here: Verbosity");
    assert_int_equal(walras_solve(w), WALRAS_LIMIT);
    assert_ok(walras_set_option(w, "max-iterations", "500"));
    file = scratch_file(&folder, "typo.txt", "\nTolernce D 1", 13);
    assert_int_equal(walras_read_parameters(w, file.text), WALRAS_BAD_INPUT);
    assert_non_null(strstr(walras_message(w), "typo.txt:2"));
    expect_optimum(w, 6 - 1.5 * sqrt(3), true);
    scratch_remove(&folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_box_and_weights_in_either_sense),
        cmocka_unit_test(a_ball),
        cmocka_unit_test(equalities_that_the_start_does_not_meet),
        cmocka_unit_test(smooth_and_linear_terms),
        cmocka_unit_test(feasibility_cuts_from_an_infeasible_start),
        cmocka_unit_test(inexact_values_enter_no_bound),
        cmocka_unit_test(every_master_and_proximal_setting_finds_the_optimum),
        cmocka_unit_test(a_faulty_answer_names_its_block_and_iteration),
        cmocka_unit_test(stepping_stopping_and_resuming_give_the_same_run),
        cmocka_unit_test(a_parameter_file_acts_and_names_what_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
