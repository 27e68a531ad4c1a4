/* Models that are built from arrays are solved without a job, and without files. */
#include "tests/support/check.h"

#include "problems/climate/solve.h"
#include "problems/couple/solve.h"
#include "problems/cutstock/solve.h"
#include "problems/flow/solve.h"
#include "problems/gap/solve.h"
#include "problems/pmedian/solve.h"
#include "problems/stochastic/model.h"
#include "problems/stochastic/solve.h"
#include "problems/svm/solve.h"
#include "problems/tour/solve.h"
#include "problems/traffic/study.h"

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

/* Braess's network, with times of 1 + flow / 100 on two links, 3 on two, and 0.25 on the bridge. */
static const road_arrays BRAESS = {.node_count = 4,
                                   .link_count = 5,
                                   .pair_count = 1,
                                   .tail = (int[]){0, 1, 0, 2, 1},
                                   .head = (int[]){1, 3, 2, 3, 2},
                                   .capacity = (double[]){100, 100, 100, 100, 100},
                                   .free_time = (double[]){1, 3, 3, 1, 0.25},
                                   .alpha = (double[]){1, 0, 0, 1, 0},
                                   .beta = (double[]){1, 1, 1, 1, 1},
                                   .origin = (int[]){0},
                                   .destination = (int[]){3},
                                   .trips = (double[]){200}};

static traffic_settings equilibrium_settings(const comm *ranks, record *saved)
{
    return (traffic_settings){.comm = ranks,
                              .saved = saved,
                              .detour_limit = NAN,
                              .capacity_limit = INFINITY,
                              .refine = true};
}

TEST(three_routes_over_the_braess_network_take_the_same_time)
{
    const double expected[] = {175, 25, 25, 175, 150};
    record saved = {0};
    traffic_study study = {0};
    traffic_settings asked = equilibrium_settings(&COMM_SELF, &saved);
    settings s = settings_default();
    s.gap = 1e-10;
    s.gap_is_relative = true;
    outcome result = {0};
    assert_succeeds(scenario_from_arrays(&study.scenario, &BRAESS, asked));
    assert_succeeds(study_set_up(&study, asked, (routing_options){"auto", .saved = &saved}));
    assert_succeeds(run_cases(&study, &s, &result));
    assert_int_equal(result.status, WALRAS_OPTIMAL);
    const double *flow = record_view(&study.results[0], "flow", FIELD_DOUBLE, COUNT_OF(expected));
    assert_non_null(flow);
    for (size_t a = 0; a < COUNT_OF(expected); a++)
        assert_near(flow[a], expected[a], 1e-4);
    outcome_free(&result);
    study_free(&study);
    record_free(&saved);
}

static void expect_refusal(road_arrays given, walras_status status, const char *words)
{
    scenario built;
    assert_fails(scenario_from_arrays(&built, &given, equilibrium_settings(&COMM_SELF, NULL)),
                 status, words);
    scenario_free(&built);
}

TEST(faulty_road_arrays_are_refused)
{
    road_arrays stray = BRAESS, blocked = BRAESS, negative = BRAESS, backwards = BRAESS;
    stray.head = (int[]){1, 3, 2, 4, 2};
    expect_refusal(stray, WALRAS_BAD_INPUT, "link 3 has an end that is no node");
    blocked.capacity = (double[]){100, 100, 100, 0, 100};
    expect_refusal(blocked, WALRAS_BAD_INPUT, "link 3 needs a positive capacity");
    negative.trips = (double[]){-1};
    expect_refusal(negative, WALRAS_BAD_INPUT, "pair 0");
    backwards.origin = BRAESS.destination;
    backwards.destination = BRAESS.origin;
    expect_refusal(backwards, WALRAS_INFEASIBLE, "no path leads from zone 4 to zone 1");
}

/* Ten units go from node 0 to node 1, over parallel links with costs 1 and 3. */
static failure *build_parallel_links(multiflow *f)
{
    const double cost[] = {1, 3}, capacity[] = {6, 20};
    *f = (multiflow){.node_count = 2, .commodity_count = 1};
    for (int a = 0; a < 2; a++) {
        APPEND(f->tail, 0);
        APPEND(f->head, 1);
        APPEND(f->capacity, capacity[a]);
        APPEND(f->offers, (offer){a, EVERY_COMMODITY, a, cost[a], INFINITY});
    }
    APPEND(f->supplies, (node_supply){.node = 0, .amount = 10});
    APPEND(f->supplies, (node_supply){.node = 1, .amount = -10});
    return multiflow_index(f);
}

TEST(a_full_link_is_priced_up_to_the_cost_of_the_detour)
{
    flow_solver solver = {.cost = COST_LINEAR};
    record saved = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(build_parallel_links(&solver.problem));
    assert_succeeds(
        flow_set_up(&solver, &COMM_SELF, (routing_options){"auto", .saved = &saved}, false, &d));
    failure *verdict = master_solve(&COMM_SELF, &d, &s, &result);
    assert_succeeds(flow_conclude(&solver, &COMM_SELF, &s, &result, verdict));
    assert_near(result.last.upper_bound, 18, 2e-5);
    assert_near(solver.link_flow[0], 6, 1e-4);
    assert_near(solver.link_price[0], 2, 1e-4);
    outcome_free(&result);
    flow_solver_free(&solver);
    record_free(&saved);
}

/* An order costs 1 a unit. Demand is 2, 5 or 9 times `unit`, and a shortfall costs 2 a unit. */
static failure *build_newsvendor(smps *p, double unit)
{
    const double sales[] = {2, 5, 9};
    event_tree *t = &p->tree;
    p->core.sense = 1;
    APPEND(t->stages, (stage){0});
    APPEND(t->stages, (stage){0});
    stage *first = &t->stages.at[0], *second = &t->stages.at[1];
    TRY(program_add_column(&first->program, (linear_column){.cost = 1, .upper = INFINITY}));
    TRY(program_add_column(&second->program, (linear_column){.cost = 2, .upper = INFINITY}));
    TRY(program_add_row(&second->program, 0, INFINITY));
    TRY(program_add_entry(&second->program, 0, 0, 1));
    APPEND(second->state, (column_place){0, 0});
    APPEND(second->links, (linear_entry){0, 0, 1});
    APPEND(second->sites, 0);
    APPEND(t->sites, (site){SITE_SIDE, .stage = 1});
    APPEND(t->factors, (factor){DISCRETE, .stage = 1, .last_stage = 1, .count = 3, .reached = 1});
    for (int k = 0; k < 3; k++) {
        APPEND(t->changes, (change){0, unit * sales[k]});
        APPEND(t->alternatives,
               (alternative){1.0 / 3, (k + 1) / 3.0, .first_change = k, .change_count = 1});
    }
    return NULL;
}

static void expect_median_order(double unit)
{
    const stochastic_settings asked = {.comm = &COMM_SELF, .search = EXACTLY};
    stochastic_state t = {0};
    decomposition d;
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(build_newsvendor(&t.model, unit));
    assert_succeeds(stochastic_choose_method(&t, STOCHASTIC_AUTO));
    assert_succeeds(stochastic_scale(&t, &COMM_SELF, NULL, NULL));
    assert_true((t.units.column[0] == 1) == (unit == 1));
    assert_succeeds(stochastic_set_up(&t, asked, &d));
    assert_succeeds(stochastic_prepare(&t, false, &s, &d));
    assert_succeeds(stochastic_solve(&t, &d, &s, &result));
    outcome_negate(&result);
    assert_succeeds(stochastic_conclude(&t, &s, &result, NULL));
    assert_string_equal(result.method, "benders");
    assert_near(t.decisions[0] * t.units.column[0] / unit, 5, 1e-4);
    assert_near(result.last.upper_bound / unit, 5 + 8.0 / 3, 1e-5);
    outcome_free(&result);
    stochastic_free(&t);
}

TEST(the_newsvendor_orders_the_median_demand_in_any_unit)
{
    if (!linear_available())
        skip();
    expect_median_order(1);
    expect_median_order(1e9);
}

/* A plant emits up to 10 units, and saves `saving` on each. */
static failure *add_plant(coupling *c, const char *name, double saving)
{
    static int emission_column = 0;
    APPEND(c->blocks, (part){name, .model = {name, .column = &emission_column}});
    linear_model *m = &c->blocks.at[c->blocks.count - 1].model.written.linear;
    m->sense = 1;
    TRY(linear_model_add_column(m, "co2"));
    m->program.columns.at[0] = (linear_column){.cost = -saving, .upper = 10};
    return NULL;
}

static failure *build_capped_plants(coupling *c)
{
    TRY(names_add(&c->goods, "co2"));
    APPEND(c->limits, (limit){"co2", .simulator = -1, .good = 0, .sign = 1, .bound = 14});
    TRY(add_plant(c, "north", 3));
    return add_plant(c, "south", 1);
}

TEST(a_cap_is_priced_at_the_saving_of_the_plant_that_abates)
{
    if (!linear_available())
        skip();
    couple_state t = {.coupling.comm = &COMM_SELF};
    settings s = settings_default();
    outcome result = {0};
    assert_succeeds(build_capped_plants(&t.coupling));
    assert_succeeds(couple_set_up(&t, NULL));
    assert_succeeds(couple_solve(&t, NULL, &s, &result));
    assert_int_equal(result.status, WALRAS_OPTIMAL);
    assert_near(result.last.upper_bound, -34, 1e-4);
    assert_near(t.outer.prices.at[0], 1, 1e-4);
    outcome_free(&result);
    couple_free(&t);
}

enum { PERIODS = 6 };

/* One region. Each row of a table has one more cell than columns, for its line. */
typedef struct small_world {
    double region[REGION_COLUMNS + 1], paths[PERIODS][PATH_COLUMNS + 1];
    double periods[PERIODS][PERIOD_COLUMNS + 1];
    int path_row[PERIODS];
} small_world;

static climate_inputs describe_world(small_world *w)
{
    *w = (small_world){.region = {[REGION_CAPITAL] = 200,
                                  [REGION_SHARE] = 0.3,
                                  [REGION_DEPRECIATION] = 0.1,
                                  [REGION_IMPATIENCE] = 0.015,
                                  [REGION_ELASTICITY] = 1.5,
                                  [REGION_DAMAGE_EXPONENT] = 2,
                                  [REGION_EXPONENT] = 2.6,
                                  [REGION_SCALE] = 0.03}};
    for (int t = 0; t < PERIODS; t++) {
        double *path = w->paths[t];
        w->path_row[t] = t;
        w->periods[t][PERIOD_YEAR] = path[PATH_YEAR] = 2015 + 5 * t;
        path[PATH_POPULATION] = 7000;
        path[PATH_PRODUCTIVITY] = 5;
        path[PATH_INTENSITY] = 0.35;
        path[PATH_ABATEMENT] = 0.07;
        path[PATH_WEIGHT] = path[PATH_MOST + CONTROL] = 1;
        path[PATH_LEAST + SAVINGS] = path[PATH_MOST + SAVINGS] = 0.25;
        path[PATH_RATE + SAVINGS] = path[PATH_RATE + CONTROL] = NAN;
    }
    return (climate_inputs){.regions = {"regions", 1, REGION_COLUMNS, w->region, .text = "World"},
                            .paths = {"paths", PERIODS, PATH_COLUMNS, .cells = w->paths[0]},
                            .periods = {"periods", PERIODS, PERIOD_COLUMNS, .cells = w->periods[0]},
                            .physics = {.carbon = 850,
                                        .second_carbon = NAN,
                                        .preindustrial_carbon = 588,
                                        .doubling_forcing = 3.7,
                                        .second_temperature = NAN,
                                        .sensitivity = 3,
                                        .warming_speed = 0.1},
                            .years = 5,
                            .path_row = w->path_row};
}

TEST(the_cheapest_plan_spends_the_whole_carbon_budget)
{
    const double budget = 600;
    const climate_settings asked = {LEAST_COST, {NAN, NAN, budget}, .learning_year = NAN};
    small_world tables;
    climate_model world = {.in = describe_world(&tables)};
    climate_solver solver = {0};
    decomposition d;
    settings s = settings_default();
    s.gap = 1e-8;
    s.gap_is_relative = true;
    outcome result = {0};
    assert_succeeds(climate_model_create(&world, &asked));
    assert_succeeds(climate_solver_create(&solver, &world, &d));
    assert_succeeds(master_solve(&COMM_SELF, &d, &s, &result));
    assert_succeeds(climate_conclude(&solver, &COMM_SELF, &result));
    assert_int_equal(result.status, WALRAS_OPTIMAL);
    double emitted = 0;
    for (int t = 0; t < PERIODS; t++)
        emitted += world.time.years * world.emissions[t];
    assert_near(emitted, budget, 1e-3);
    outcome_free(&result);
    climate_solver_free(&solver);
    climate_model_free(&world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_samples_lie_on_the_margin),
        cmocka_unit_test(three_and_a_half_rolls_of_pieces_take_four),
        cmocka_unit_test(a_full_agent_gives_up_the_job_that_costs_least_elsewhere),
        cmocka_unit_test(the_tour_of_a_narrow_grid_is_its_border),
        cmocka_unit_test(each_cluster_gets_a_median_in_its_middle),
        cmocka_unit_test(three_routes_over_the_braess_network_take_the_same_time),
        cmocka_unit_test(faulty_road_arrays_are_refused),
        cmocka_unit_test(a_full_link_is_priced_up_to_the_cost_of_the_detour),
        cmocka_unit_test(the_newsvendor_orders_the_median_demand_in_any_unit),
        cmocka_unit_test(a_cap_is_priced_at_the_saving_of_the_plant_that_abates),
        cmocka_unit_test(the_cheapest_plan_spends_the_whole_carbon_budget)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
