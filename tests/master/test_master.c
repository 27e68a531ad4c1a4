/* The master alone, on functions whose optimum is known. */
#include "tests/support/check.h"
#include "tests/support/functions.h"

#include "common/base/random.h"

typedef struct trial {
    function_problem problem;
    decomposition decomposition;
    settings settings;
    outcome result;
} trial;

static void set_up(trial *t, test_function f, int groups)
{
    t->decomposition = function_decompose(&t->problem, f);
    t->settings = settings_default();
    t->settings.groups = groups;
}

static failure *run(trial *t)
{
    return master_solve(&COMM_SELF, &t->decomposition, &t->settings, &t->result);
}

static void tear_down(trial *t)
{
    outcome_free(&t->result);
    arena_free(&t->problem.memory);
}

/* Every row of the history must bracket the maximum, and the last must be within the gap. */
static void expect_maximum(trial *t, double maximum, double known_to)
{
    assert_succeeds(run(t));
    assert_int_equal(t->result.status, WALRAS_OPTIMAL);
    for (size_t i = 0; i < t->result.history.count; i++) {
        assert_true(t->result.history.at[i].lower_bound <= maximum + known_to);
        assert_true(t->result.history.at[i].upper_bound >= maximum - known_to);
    }
    assert_near(t->result.last.lower_bound, maximum,
                t->settings.gap * fmax(1, fabs(maximum)) + known_to);
}

static void expect_published_minimum(test_function f, int groups, newton_form form)
{
    trial t;
    set_up(&t, f, groups);
    t.settings.dense_form = form;
    expect_maximum(&t, -f.minimum, 1e-7 * fabs(f.minimum));
    tear_down(&t);
}

TEST(standard_functions_reach_their_published_minima)
{
    const test_function all[] = {
        function_maxquad(), function_shor(),         function_goffin(),       function_mxhilb(),
        function_l1hilb(),  function_chained_lq(30), function_chained_cb3(30)};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        expect_published_minimum(all[i], 1, NEWTON_CHEAPEST);
}

TEST(chained_functions_of_a_thousand_variables)
{
    expect_published_minimum(function_chained_cb3(1000), 999, NEWTON_CHEAPEST);
    expect_published_minimum(function_chained_lq(1000), 999, NEWTON_CHEAPEST);
    expect_published_minimum(function_chained_lq(1000), 1, NEWTON_CHEAPEST);
}

TEST(every_form_of_newton_system_finds_the_minimum)
{
    for (newton_form form = NEWTON_DENSE_PRICES; form <= NEWTON_SPARSE; form++) {
        expect_published_minimum(function_maxquad(), 1, form);
        expect_published_minimum(function_chained_cb3(20), 5, form);
    }
}

TEST(an_epigraph_variable_per_term_saves_iterations)
{
    double iterations[2];
    for (int split = 0; split < 2; split++) {
        trial t;
        set_up(&t, function_chained_cb3(60), split ? 59 : 1);
        expect_maximum(&t, -118, 0);
        iterations[split] = t.result.last.iteration;
        tear_down(&t);
    }
    assert_true(3 * iterations[1] < iterations[0]);
}

TEST(an_open_domain_gives_an_estimate_and_no_upper_bound)
{
    trial t;
    set_up(&t, function_shor(), 1);
    assert_succeeds(run(&t));
    assert_true(isinf(t.result.last.upper_bound));
    assert_near(t.result.last.estimate, -22.600162, 1e-4);
    tear_down(&t);
}

/* Term i is |x_i - target_i|. */
static double distance_to_target(const void *data, int i, int n, const double *x, double *slope)
{
    (void)n;
    double apart = x[i] - ((const double *)data)[i];
    slope[i] += copysign(1, apart);
    return fabs(apart);
}

static curve_point half_square(const void *context, int index, double argument)
{
    (void)context, (void)index;
    return (curve_point){argument * argument / 2, argument, 1};
}

static double clamp(double x, double low, double high)
{
    return fmin(fmax(x, low), high);
}

enum { SIZE = 7 };

/* |x - t| + x^2 / 2 is least at t clamped to [-1, 1], and then to the box. */
TEST(boxes_and_smooth_terms_give_the_derived_optimum_with_proof)
{
    random_stream random = {1};
    for (int round = 0; round < 30; round++) {
        bool smooth = round % 2;
        double target[SIZE], lower[SIZE], upper[SIZE], best[SIZE], maximum = 0;
        for (int i = 0; i < SIZE; i++) {
            target[i] = random_between(&random, -3, 3);
            lower[i] = random_between(&random, -4, 2);
            upper[i] = lower[i] + (i ? random_between(&random, 0.1, 5) : 0);
            best[i] = clamp(smooth ? clamp(target[i], -1, 1) : target[i], lower[i], upper[i]);
            maximum -= fabs(best[i] - target[i]) + (smooth ? best[i] * best[i] / 2 : 0);
        }
        trial t;
        set_up(&t, (test_function){"", SIZE, SIZE, distance_to_target, .data = target},
               1 + round % SIZE);
        t.decomposition.lower = lower;
        t.decomposition.upper = upper;
        if (smooth)
            t.decomposition.smooth = (smooth_term){SMOOTH_OF_PRICE, half_square, .context = NULL};
        t.settings.gap = 1e-9;
        expect_maximum(&t, maximum, 1e-13);
        assert_true(t.result.last.gap <= 1e-9);
        for (int i = 0; i < SIZE; i++)
            assert_near(t.result.price[i], best[i], 1e-3);
        tear_down(&t);
    }
}

/* The square is its own conjugate. The blocks must take what is supplied: the price itself. */
TEST(the_weights_recover_the_primal_solution_in_both_forms)
{
    const double target[SIZE] = {-2, -0.5, 0.25, 0, 0.9, 3, 1.5};
    double maximum = 0;
    for (int i = 0; i < SIZE; i++)
        maximum -= fabs(target[i]) > 1 ? fabs(target[i]) - 0.5 : target[i] * target[i] / 2;
    for (int conjugate = 0; conjugate < 2; conjugate++) {
        trial t;
        set_up(&t, (test_function){"", SIZE, SIZE, distance_to_target, .data = target}, 2);
        t.decomposition.smooth = (smooth_term){conjugate ? SMOOTH_OF_QUANTITY : SMOOTH_OF_PRICE,
                                               half_square, .context = NULL};
        t.settings.gap = 1e-10;
        expect_maximum(&t, maximum, 1e-13);
        for (int i = 0; i < SIZE; i++)
            assert_near(t.result.quantity[i], clamp(target[i], -1, 1), 1e-4);
        tear_down(&t);
    }
}

static double sum_of_all(const void *data, int term, int n, const double *x, double *slope)
{
    (void)data, (void)term;
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += x[i];
        slope[i] += 1;
    }
    return sum;
}

/* The ball of radius 1 around (10, ..., 10), far from the start. */
static double outside_ball(const void *data, int term, int n, const double *x, double *slope)
{
    (void)data, (void)term;
    double squares = 0;
    for (int i = 0; i < n; i++)
        squares += (x[i] - 10) * (x[i] - 10);
    for (int i = 0; i < n; i++)
        slope[i] += (x[i] - 10) / sqrt(squares);
    return sqrt(squares) - 1;
}

TEST(feasibility_cuts_lead_into_the_domain_and_to_its_optimum)
{
    trial t;
    set_up(&t, (test_function){"", 4, 1, sum_of_all, .constraint = outside_ball}, 1);
    expect_maximum(&t, -(40 - sqrt(4)), 1e-12);
    assert_true(isinf(t.result.history.at[0].lower_bound));
    tear_down(&t);
}

TEST(a_domain_outside_the_box_is_infeasible)
{
    const double lower[] = {0, 0, 0, 0}, upper[] = {9, 9, 9, 9};
    trial t;
    set_up(&t, (test_function){"", 4, 1, sum_of_all, .constraint = outside_ball}, 1);
    t.decomposition.lower = lower;
    t.decomposition.upper = upper;
    assert_fails(run(&t), WALRAS_INFEASIBLE, "feasibility cuts");
    tear_down(&t);
}

TEST(a_linear_function_is_unbounded)
{
    trial t;
    set_up(&t, (test_function){"", 3, 1, sum_of_all, .start = NULL}, 1);
    assert_fails(run(&t), WALRAS_UNBOUNDED, "without limit");
    tear_down(&t);
}

TEST(a_gap_below_rounding_stalls_with_valid_bounds)
{
    trial t;
    set_up(&t, function_chained_lq(4), 1);
    t.settings.gap = 0;
    assert_succeeds(run(&t));
    assert_int_equal(t.result.status, WALRAS_STALLED);
    assert_true(t.result.last.lower_bound <= 3 * sqrt(2));
    assert_near(t.result.last.lower_bound, 3 * sqrt(2), 1e-10);
    tear_down(&t);
}

TEST(a_resumed_run_repeats_the_uninterrupted_one)
{
    file_path folder = scratch_folder(), file;
    assert_succeeds(path_join(&file, folder.text, "checkpoint.h5"));
    trial whole, first, second;
    set_up(&whole, function_chained_cb3(12), 2);
    set_up(&first, function_chained_cb3(12), 2);
    set_up(&second, function_chained_cb3(12), 2);
    first.settings.checkpoints.folder = folder.text;
    first.settings.max_iterations = 9;
    second.settings.checkpoints.resume_from = file.text;
    assert_succeeds(run(&whole));
    assert_succeeds(run(&first));
    assert_succeeds(run(&second));
    assert_int_equal(first.result.status, WALRAS_LIMIT);
    assert_int_equal(second.result.history.count, whole.result.history.count);
    assert_memory_equal(second.result.price, whole.result.price, 12 * sizeof(double));
    tear_down(&whole);
    tear_down(&first);
    tear_down(&second);
    scratch_remove(&folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(standard_functions_reach_their_published_minima),
        cmocka_unit_test(chained_functions_of_a_thousand_variables),
        cmocka_unit_test(every_form_of_newton_system_finds_the_minimum),
        cmocka_unit_test(an_epigraph_variable_per_term_saves_iterations),
        cmocka_unit_test(an_open_domain_gives_an_estimate_and_no_upper_bound),
        cmocka_unit_test(boxes_and_smooth_terms_give_the_derived_optimum_with_proof),
        cmocka_unit_test(the_weights_recover_the_primal_solution_in_both_forms),
        cmocka_unit_test(feasibility_cuts_lead_into_the_domain_and_to_its_optimum),
        cmocka_unit_test(a_domain_outside_the_box_is_infeasible),
        cmocka_unit_test(a_linear_function_is_unbounded),
        cmocka_unit_test(a_gap_below_rounding_stalls_with_valid_bounds),
        cmocka_unit_test(a_resumed_run_repeats_the_uninterrupted_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
