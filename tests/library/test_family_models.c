/* The families through their public headers: each is solved, changed and solved again. Under the
 * sanitizers, this also shows that nothing leaks. */
#include "tests/support/check.h"

#include "include/walras/climate.h"
#include "include/walras/cutstock.h"
#include "include/walras/flow.h"
#include "include/walras/gap.h"
#include "include/walras/pmedian.h"
#include "include/walras/stochastic.h"
#include "include/walras/svm.h"
#include "include/walras/tour.h"
#include "include/walras/traffic.h"
#include "workers/solvers/linear/linear.h"

#include <string.h>

#define assert_ok(call) assert_int_equal(call, WALRAS_OK)

static void expect_optimum(walras_model *m, double optimum)
{
    assert_int_equal(walras_model_solve(m), WALRAS_OPTIMAL);
    assert_near(walras_model_get_number(m, "objective"), optimum, 2e-6 * fmax(1, optimum));
}

static void expect_refusal(const walras_model *m, walras_status status, const char *words)
{
    assert_int_equal(status, WALRAS_BAD_INPUT);
    assert_non_null(strstr(walras_model_message(m), words));
}

/* Two parallel links take 1 + x and 2 + x, and a third leads back. */
TEST(traffic_follows_its_trips_and_its_links)
{
    walras_model *m = walras_traffic_create();
    double time[4];
    expect_refusal(m, walras_model_solve(m), "walras_traffic_set_network");
    assert_ok(
        walras_traffic_set_network(m, 2, 3, (int[]){0, 0, 1}, (int[]){1, 1, 0}, 2, (int[]){0, 1}));
    expect_refusal(m, walras_traffic_skim(m, 0, NULL, time, NULL, NULL), "no capacity");
    assert_ok(walras_traffic_set_links(m, "capacity", (double[]){1, 2, 1}));
    assert_ok(walras_traffic_set_links(m, "free_flow_time", (double[]){1, 2, 1}));
    assert_ok(walras_traffic_set_links(m, "alpha", (double[]){1, 1, 0}));
    assert_ok(walras_traffic_set_links(m, "beta", (double[]){1, 1, 1}));
    expect_refusal(m, walras_model_solve(m), "walras_traffic_set_trips");
    expect_refusal(m, walras_traffic_set_trips(m, 1, time), "the class");
    assert_ok(walras_traffic_set_trips(m, 0, (double[]){0, 3, 0, 0}));
    expect_optimum(m, 4 + 2.5);
    assert_ok(walras_traffic_set_trips(m, 0, (double[]){0, 5, 2, 0}));
    expect_optimum(m, 7.5 + 6 + 2);
    assert_near(walras_model_get_reals(m, "flow", NULL)[0], 3, 1e-4);
    assert_ok(walras_traffic_skim(m, 0, NULL, time, NULL, NULL));
    assert_near(time[1], 4, 1e-4);

    assert_ok(walras_traffic_set_class_count(m, 2));
    assert_ok(walras_traffic_set_class(m, 1, "truck", 2, NAN, NAN));
    assert_ok(walras_traffic_set_trips(m, 1, (double[]){0, 1, 0, 0}));
    assert_ok(walras_model_set_option(m, "through-zones", "no"));
    expect_optimum(m, 12 + 10.5 + 2);
    assert_ok(walras_traffic_set_links(m, "free_flow_time", (double[]){1, 2, 3}));
    expect_optimum(m, 12 + 10.5 + 6);
    assert_ok(walras_traffic_set_flows(m, NULL, NULL));
    assert_ok(walras_traffic_skim(m, 1, time, NULL, NULL, NULL));
    assert_near(time[1], 1, 0);
    walras_model_destroy(m);
}

TEST(flow_fills_the_cheaper_link_first)
{
    walras_model *m = walras_flow_create();
    assert_ok(walras_flow_set_links(m, 2, 2, (int[]){0, 0}, (int[]){1, 1}, (double[]){1, 3},
                                    (double[]){6, INFINITY}));
    assert_ok(walras_flow_set_commodities(m, 1, (int[]){0}, (int[]){2}, (double[]){10}));
    expect_refusal(m, walras_model_solve(m), "destination[0]");
    for (int volume = 10; volume < 12; volume++) {
        assert_ok(walras_flow_set_commodities(m, 1, (int[]){0}, (int[]){1}, (double[]){volume}));
        expect_optimum(m, 6 + 3 * (volume - 6));
        assert_near(walras_model_get_reals(m, "price", NULL)[0], 2, 1e-4);
    }
    expect_refusal(m, walras_tour_set_distances(m, 1, (double[]){0}), "expected one for tour");
    walras_model_destroy(m);
}

TEST(pieces_pair_up_on_longer_rolls)
{
    walras_model *m = walras_cutstock_create();
    assert_ok(walras_cutstock_set_orders(m, 4, (double[]){6, 6, 5, 5}, NULL));
    expect_refusal(m, walras_model_solve(m), "walras_cutstock_set_stock");
    for (int stock = 10; stock < 12; stock++) {
        assert_ok(walras_cutstock_set_stock(m, 1, (double[]){stock}, NULL));
        expect_optimum(m, 13 - stock);
    }
    walras_model_destroy(m);
}

TEST(a_full_agent_gives_up_a_job)
{
    walras_model *m = walras_gap_create();
    const double cost[] = {1, 2, 3, 4, 6, 8}, use[] = {1, 1, 1, 1, 1, 1};
    assert_ok(walras_gap_set_problem(m, 2, 3, cost, use, (double[]){3, 2}));
    expect_optimum(m, 6);
    assert_ok(walras_gap_set_problem(m, 2, 3, cost, use, (double[]){2, 2}));
    expect_optimum(m, 9);
    assert_memory_equal(walras_model_get_integers(m, "agent", NULL), ((int[]){1, 0, 0}),
                        3 * sizeof(int));
    assert_ok(walras_gap_set_problem(m, 2, 3, cost, use, (double[]){1, 1}));
    assert_int_equal(walras_model_solve(m), WALRAS_INFEASIBLE);
    walras_model_destroy(m);
}

TEST(places_on_a_line_get_their_medians_and_their_tour)
{
    const double x[] = {0, 1, 2, 10, 11, 12}, y[6] = {0};
    walras_model *medians = walras_pmedian_create(), *tour = walras_tour_create();
    assert_ok(walras_pmedian_set_points(medians, 6, x, y));
    assert_ok(walras_model_set_option(medians, "p", "2"));
    expect_optimum(medians, 4);
    assert_ok(walras_pmedian_set_weights(medians, 6, (double[]){9, 1, 1, 1, 1, 1}));
    expect_optimum(medians, 5);
    assert_memory_equal(walras_model_get_integers(medians, "medians", NULL), ((int[]){0, 4}),
                        2 * sizeof(int));
    for (int count = 4; count <= 6; count++) {
        assert_ok(walras_tour_set_points(tour, count, x, y));
        expect_optimum(tour, 2 * x[count - 1]);
    }
    walras_model_destroy(medians);
    walras_model_destroy(tour);
}

TEST(two_samples_lie_on_the_margin)
{
    walras_model *m = walras_svm_create();
    for (int x = 2; x < 4; x++) {
        assert_ok(walras_svm_set_samples(m, 2, 1, (int[]){0, 1, 2}, (int[]){0, 0},
                                         (double[]){x, -x}, (int[]){1, -1}));
        expect_optimum(m, 0.5 / (x * x));
    }
    expect_refusal(m,
                   walras_svm_set_samples(m, 2, 1, (int[]){0, 1, 2}, (int[]){0, 1},
                                          (double[]){1, 1}, (int[]){1, -1}),
                   "columns[1]");
    walras_model_destroy(m);
}

/* An order costs 1 a unit, and a shortfall 2. */
TEST(the_newsvendor_orders_the_median_demand)
{
    if (!linear_available())
        skip();
    const double none[] = {INFINITY, INFINITY}, zeros[2] = {0}, thirds[] = {1. / 3, 1. / 3, 1. / 3};
    walras_model *m = walras_stochastic_create();
    assert_ok(walras_stochastic_set_rows(m, 1, 2, (int[]){0, 2}, (int[]){0, 1}, (double[]){1, 1},
                                         zeros, none));
    assert_ok(walras_stochastic_set_columns(m, 2, (int[]){0, 1}, (double[]){1, 2}, zeros, none,
                                            (int[]){0, 0}));
    for (int median = 5; median < 7; median++) {
        assert_ok(walras_stochastic_set_scenarios(m, 3, thirds, 1, (int[]){0}, (int[]){-1},
                                                  (double[]){2, median, 9}));
        expect_optimum(m, median + 2 * (9 - median) / 3.0);
    }
    walras_model_destroy(m);
}

TEST(a_climate_model_names_the_table_that_it_lacks)
{
    walras_model *m = walras_climate_create();
    const char *const titles[] = {"year", "other_forcing"};
    expect_refusal(m, walras_climate_set_table(m, "periods", 1, NULL, 1, titles, (double[]){2015}),
                   "row 0 has no other_forcing");
    assert_ok(walras_climate_set_table(m, "periods", 1, NULL, 2, titles, (double[]){2015, 0}));
    expect_refusal(m, walras_model_solve(m), "the table regions has no rows");
    walras_model_destroy(m);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(traffic_follows_its_trips_and_its_links),
        cmocka_unit_test(flow_fills_the_cheaper_link_first),
        cmocka_unit_test(pieces_pair_up_on_longer_rolls),
        cmocka_unit_test(a_full_agent_gives_up_a_job),
        cmocka_unit_test(places_on_a_line_get_their_medians_and_their_tour),
        cmocka_unit_test(the_newsvendor_orders_the_median_demand),
        cmocka_unit_test(a_climate_model_names_the_table_that_it_lacks),
        cmocka_unit_test(two_samples_lie_on_the_margin)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
