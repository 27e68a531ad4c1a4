/* Models that are built from arrays are solved without a job, and without files. */
#include "tests/support/check.h"

#include "problems/cutstock/solve.h"
#include "problems/gap/solve.h"
#include "problems/pmedian/solve.h"
#include "problems/svm/solve.h"
#include "problems/tour/solve.h"

static const search_options EXACTLY = {.effort = 1, .gap = 1e-6, .exact_if_integral = true};

static void assert_optimum(outcome *result, double optimum)
{
    assert_int_equal(result->status, WALRAS_OPTIMAL);
    assert_near(result->last.lower_bound, optimum, 0);
    assert_near(result->last.upper_bound, optimum, 0);
    outcome_free(result);
}

TEST(two_samples_lie_on_the_margin)
{
    const svm_model problem = {.training = {.feature_count = 1,
                                            .label = {(double[]){1, -1}, 2, 0},
                                            .value = {(double[]){2, -2}, 2, 0},
                                            .index = {(int[]){0, 0}, 2, 0},
                                            .first = {(int64_t[]){0, 1, 2}, 3, 0}},
                               .classes = {1, -1},
                               .c = 10};
    svm_solver solver = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(svm_solver_create(&solver, &problem, &d));
    svm_prepare(&s, &d);
    assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
    svm_conclude(&solver, &COMM_SELF);
    assert_near(result.price[0], 0.5, 2e-3);
    assert_near(solver.multiplier[0] + solver.multiplier[1], 0.25, 2e-3);
    outcome_free(&result);
    svm_solver_free(&solver);
}

TEST(three_and_a_half_rolls_of_pieces_take_four)
{
    const cutstock_model orders = {.item_count = 3,
                                   .stock_count = 1,
                                   .length = (int64_t[]){6, 5, 4},
                                   .demand = (int[]){2, 3, 2},
                                   .stock_length = (int64_t[]){10},
                                   .stock_cost = (double[]){1},
                                   .scale = 1};
    cutstock_solver solver = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(cutstock_solver_create(&solver, &orders, false, &d));
    assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
    assert_succeeds(cutstock_search(&solver, &COMM_SELF, EXACTLY, &s, &result));
    assert_near(solver.search.relaxation, 3.5, 1e-5);
    assert_near(plan_cost(&solver.search.tree.solution, &orders), 4, 0);
    assert_optimum(&result, 4);
    cutstock_solver_free(&solver);
}

TEST(a_full_agent_gives_up_the_job_that_costs_least_elsewhere)
{
    gap_model problem = {.agents = 2,
                         .jobs = 3,
                         .cost = (double[]){1, 2, 3, 4, 6, 8},
                         .use = (int64_t[]){1, 1, 1, 1, 1, 1},
                         .capacity = (int64_t[]){2, 2},
                         .scale = 1};
    gap_solver solver = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(gap_model_complete(&problem));
    assert_succeeds(gap_solver_create(&solver, &problem, &d));
    assert_succeeds(gap_prepare(&solver, &COMM_SELF, &s, &d));
    assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
    assert_succeeds(gap_search(&solver, &COMM_SELF, EXACTLY, &s, &result));
    assert_memory_equal(solver.search.tree.solution.at, ((int[]){1, 0, 0}), 3 * sizeof(int));
    assert_optimum(&result, 9);
    gap_solver_free(&solver);
}

TEST(the_tour_of_a_narrow_grid_is_its_border)
{
    const metric grid = {METRIC_ROUND, 6, (double[]){0, 20, 10, 0, 20, 10},
                         .y = (double[]){0, 10, 0, 10, 0, 10}};
    tour_solver solver = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(tour_solver_create(&solver, &grid, &d));
    assert_succeeds(tour_prepare(&solver, &COMM_SELF, &s, &d));
    assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
    assert_succeeds(tour_search(&solver, &COMM_SELF, EXACTLY, &s, &result));
    assert_optimum(&result, 60);
    tour_solver_free(&solver);
}

TEST(each_cluster_gets_a_median_in_its_middle)
{
    const metric line = {METRIC_ROUND, 6, (double[]){0, 1, 2, 10, 11, 12}, .y = (double[6]){0}};
    const pmedian_model problem = {&line, (double[]){1, 1, 1, 1, 1, 1}, 2};
    pmedian_solver solver = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(pmedian_solver_create(&solver, problem, CLOSE_AUTO, &d));
    assert_succeeds(pmedian_prepare(&solver, &COMM_SELF, false, &s, &d));
    assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
    assert_succeeds(pmedian_search(&solver, &COMM_SELF, EXACTLY, &s, &result));
    assert_optimum(&result, 4);
    pmedian_solver_free(&solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_samples_lie_on_the_margin),
        cmocka_unit_test(three_and_a_half_rolls_of_pieces_take_four),
        cmocka_unit_test(a_full_agent_gives_up_the_job_that_costs_least_elsewhere),
        cmocka_unit_test(the_tour_of_a_narrow_grid_is_its_border),
        cmocka_unit_test(each_cluster_gets_a_median_in_its_middle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
