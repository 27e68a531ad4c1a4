/* What the library says of a result that it cannot prove. */
#include "tests/support/check.h"

#include "common/base/memory.h"

#define assert_ok(call) assert_int_equal(call, WALRAS_OK)

static const char *const MASTERS[] = {"accpm", "kelley", "bundle", "level"};

/* The sum of weight |y - target|^power, where y is x turned by the angle. Its least value is 0. */
typedef struct valley {
    double weight[2], target[2], power, angle;
} valley;

static int in_valley(void *context, int block, const double *x, walras_answer *a)
{
    (void)block;
    const valley *v = context;
    const double axes[2][2] = {{cos(v->angle), sin(v->angle)}, {-sin(v->angle), cos(v->angle)}};
    double value = 0, slope[2] = {0, 0};
    for (int k = 0; k < 2; k++) {
        double apart = axes[k][0] * x[0] + axes[k][1] * x[1] - v->target[k];
        double rate = v->weight[k] * pow(fabs(apart), v->power - 1);
        value += rate * fabs(apart);
        for (int i = 0; i < 2; i++)
            slope[i] += copysign(v->power * rate, apart) * axes[k][i];
    }
    return walras_add_cut(a, WALRAS_EXACT, value, 2, NULL, slope);
}

static walras *problem_of(walras_oracle *oracle, void *context, const char *master)
{
    walras *w = walras_create(2, 1);
    walras_set_oracle(w, oracle, context);
    assert_ok(walras_set_option(w, "master", master));
    assert_ok(walras_set_option(w, "max-iterations", "3000"));
    return w;
}

static void set_box(walras *w, double half_width)
{
    assert_ok(walras_set_vector(w, "lower", (double[]){-half_width, -half_width}, 2));
    assert_ok(walras_set_vector(w, "upper", (double[]){half_width, half_width}, 2));
}

static valley VALLEYS[] = {{{1, 1e-7}, {1, 1e8}, 1, 0},   {{1, 1e-9}, {1, -1e10}, 1, 0},
                           {{1e3, 1e-7}, {1, 1e8}, 1, 0}, {{1, 1}, {1e8, -1e9}, 1, 0},
                           {{1, 1e-6}, {1, 1e6}, 1, 0.7}, {{1, 1e-15}, {1, 1e8}, 2, 0}};

TEST(a_gentle_slope_is_followed_to_its_far_end)
{
    for (valley *v = VALLEYS; v < VALLEYS + COUNT_OF(VALLEYS); v++)
        for (size_t run = 0; run < 2 * COUNT_OF(MASTERS); run++) {
            walras *w = problem_of(in_valley, v, MASTERS[run / 2]);
            if (run % 2)
                set_box(w, 4 * fmax(fabs(v->target[0]), fabs(v->target[1])));
            walras_status status = walras_solve(w);
            /* Rounding may keep so wide a box from giving a proof. */
            assert_true(status == WALRAS_OPTIMAL || (run % 2 && status == WALRAS_STALLED));
            assert_near(walras_get_number(w, "objective"), 0, 2e-6);
            walras_destroy(w);
        }
}

TEST(an_estimate_is_told_from_a_proof)
{
    valley bowl = {{1, 3}, {1, 2}, 2, 0.3};
    for (int boxed = 0; boxed < 2; boxed++) {
        walras *w = problem_of(in_valley, &bowl, "accpm");
        if (boxed)
            set_box(w, 5);
        assert_null(walras_stop_reason(w));
        assert_int_equal(walras_solve(w), WALRAS_OPTIMAL);
        assert_string_equal(walras_stop_reason(w), boxed ? "gap" : "estimate");
        assert_int_equal(isfinite(walras_get_number(w, "lower_bound")) != 0, boxed);
        assert_true(walras_get_number(w, "centre_steps") > 3);
        walras_destroy(w);
    }
}

TEST(a_run_resumed_within_the_test_is_the_same_run)
{
    file_path folder = scratch_folder();
    walras *whole = problem_of(in_valley, VALLEYS, "accpm");
    assert_int_equal(walras_solve(whole), WALRAS_OPTIMAL);
    walras *first = problem_of(in_valley, VALLEYS, "accpm");
    walras *second = problem_of(in_valley, VALLEYS, "accpm");
    assert_ok(walras_set_option(first, "max-iterations", "8"));
    assert_ok(walras_set_option(first, "out", folder.text));
    assert_int_equal(walras_solve(first), WALRAS_LIMIT);
    assert_string_equal(walras_stop_reason(first), "iterations");
    assert_ok(walras_set_option(second, "resume", folder.text));
    assert_int_equal(walras_solve(second), WALRAS_OPTIMAL);
    const char *const figures[] = {"objective", "iterations", "centre_steps"};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        assert_true(walras_get_number(second, figures[i]) == walras_get_number(whole, figures[i]));
    walras_destroy(whole);
    walras_destroy(first);
    walras_destroy(second);
    scratch_remove(&folder);
}

/* |x_0 - 1| + |x_1 + 2|, too low by up to 1 however exact it is asked to be. */
static int noisy(void *calls, int block, const double *x, walras_answer *a)
{
    (void)block;
    const double slope[] = {copysign(1, x[0] - 1), copysign(1, x[1] + 2)};
    double error = fmod(0.618034 * ++*(int *)calls, 1);
    return walras_add_cut(a, WALRAS_INEXACT, fabs(x[0] - 1) + fabs(x[1] + 2) - error, 2, NULL,
                          slope);
}

TEST(an_oracle_that_is_never_exact_stalls)
{
    for (size_t k = 0; k <= COUNT_OF(MASTERS); k++) {
        int calls = 0;
        walras *w = problem_of(noisy, &calls, k < COUNT_OF(MASTERS) ? MASTERS[k] : "subgradient");
        assert_int_equal(walras_solve(w), WALRAS_STALLED);
        assert_string_equal(walras_stop_reason(w), "no_progress");
        assert_non_null(strstr(walras_message(w), "inexact"));
        assert_true(isnan(walras_get_number(w, "objective")));
        walras_destroy(w);
    }
}

/* 1e40 (x_0 - 1) above 1, and 1 - x_0 below; plus x_1, which is gentle beside that. */
static int walled(void *context, int block, const double *x, walras_answer *a)
{
    (void)context, (void)block;
    const double slope[] = {x[0] > 1 ? 1e40 : -1, 1};
    return walras_add_cut(a, WALRAS_EXACT, slope[0] * (x[0] - 1) + x[1], 2, NULL, slope);
}

TEST(a_huge_cut_does_not_round_the_others_out_of_a_bound)
{
    for (size_t k = 0; k < COUNT_OF(MASTERS); k++) {
        walras *w = problem_of(walled, NULL, MASTERS[k]);
        set_box(w, 1000);
        assert_ok(walras_set_option(w, "max-iterations", "40"));
        walras_solve(w);
        assert_true(walras_get_number(w, "lower_bound") <= -1000);
        walras_destroy(w);
    }
}

TEST(far_constraints_are_infeasible_only_with_a_proof)
{
    valley cone = {{1, 1}, {0, 0}, 1, 0};
    walras *w = problem_of(in_valley, &cone, "accpm");
    assert_ok(walras_set_vector(w, "ball-centre", (double[]){1e8, 1e8}, 2));
    assert_ok(walras_set_option(w, "ball-radius", "1"));
    assert_int_equal(walras_solve(w), WALRAS_OPTIMAL);
    assert_near(walras_get_number(w, "objective"), 2e8 - sqrt(2), 200);

    assert_ok(walras_add_equality(w, (double[]){1, -1}, 2, 1000));
    assert_int_equal(walras_solve(w), WALRAS_INFEASIBLE);
    assert_string_equal(walras_stop_reason(w), "certificate");
    walras_destroy(w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gentle_slope_is_followed_to_its_far_end),
        cmocka_unit_test(an_estimate_is_told_from_a_proof),
        cmocka_unit_test(a_run_resumed_within_the_test_is_the_same_run),
        cmocka_unit_test(an_oracle_that_is_never_exact_stalls),
        cmocka_unit_test(a_huge_cut_does_not_round_the_others_out_of_a_bound),
        cmocka_unit_test(far_constraints_are_infeasible_only_with_a_proof),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
