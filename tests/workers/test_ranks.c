/* Runs alone and under mpirun, on more ranks than there are blocks too. */
#include "tests/support/check.h"
#include "tests/support/functions.h"

#include "workers/dispatch/partition.h"
#include "workers/solvers/cut_model/cut_model.h"

static comm world;

static failure *solve(const comm *t, test_function f, int groups,
                      const volatile sig_atomic_t *interrupt, outcome *result)
{
    function_problem p;
    decomposition d = function_decompose(&p, f);
    settings s = settings_default();
    s.groups = groups;
    s.interrupt = interrupt;
    failure *failed = master_solve(t, &d, &s, result);
    arena_free(&p.memory);
    return failed;
}

TEST(results_depend_on_groups_and_not_on_ranks)
{
    for (int groups = 1; groups <= 9; groups += 2) {
        outcome alone, together;
        assert_succeeds(solve(&COMM_SELF, function_chained_cb3(8), groups, NULL, &alone));
        assert_succeeds(solve(&world, function_chained_cb3(8), groups, NULL, &together));
        assert_int_equal(together.status, WALRAS_OPTIMAL);
        assert_int_equal(together.groups, groups < 7 ? groups : 7);
        if (world.rank == 0)
            assert_memory_equal(together.price, alone.price, 8 * sizeof(double));
        outcome_free(&alone);
        outcome_free(&together);
    }
}

static const oracle *exact_oracle;
static double sum_of_queries; /* of the prices and accuracies that group 0 was asked for */

/* Overestimates each value by less in each pass, so that later cuts correct the earlier values. */
static failure *overestimate(void *group, const query *call, answer *out)
{
    double error = ldexp(1000, -call->pass);
    for (int i = 0; out->group == 0 && i < 8; i++)
        sum_of_queries += call->price[i] + (isfinite(call->accuracy) ? call->accuracy : 0);
    TRY(exact_oracle->evaluate(group, call, out));
    out->cuts->cuts.at[cuts_count(out->cuts) - 1].constant += error;
    out->value += error;
    out->excess = error;
    return NULL;
}

/* The cuts are distributed, but there is no centring, so no rounding depends on the ranks. */
static double step_on_estimates(const comm *t, const master_method *method, bool by_lp)
{
    function_problem p;
    decomposition d = function_decompose(&p, function_chained_cb3(8));
    cut_model lp = {.problem = &d};
    oracle inexact = *(exact_oracle = d.oracle);
    inexact.evaluate = overestimate;
    d.oracle = &inexact;
    d.model_lp.solve = by_lp ? cut_model_solve : NULL;
    d.model_lp.context = &lp;
    d.model_lp.only = by_lp;
    settings s = settings_default();
    s.method = method;
    s.groups = 7;
    s.max_iterations = 20;
    s.factoring = FACTOR_SCALAPACK;
    outcome result;
    sum_of_queries = 0;
    assert_succeeds(master_solve(t, &d, &s, &result));
    outcome_free(&result);
    cut_model_free(&lp);
    arena_free(&p.memory);
    return sum_of_queries;
}

static void expect_same_steps(const master_method *method, bool by_lp)
{
    double alone = step_on_estimates(&COMM_SELF, method, by_lp);
    double together = step_on_estimates(&world, method, by_lp);
    assert_false(comm_any(&world, world.rank == 0 && together != alone));
}

TEST(all_ranks_know_the_proximal_centre_after_a_subgradient_step)
{
    expect_same_steps(&subgradient_method, false);
}

TEST(all_ranks_know_the_proximal_centre_after_an_lp_step)
{
    if (!linear_available())
        skip();
    expect_same_steps(&accpm_method, true);
}

static double last_term_breaks_down(const void *data, int term, int n, const double *x,
                                    double *slope)
{
    bool at_start = x[0] == 2;
    return term == n - 2 && !at_start ? NAN : function_chained_cb3(n).term(data, term, n, x, slope);
}

TEST(a_failure_on_one_rank_ends_all_with_its_message)
{
    test_function f = function_chained_cb3(8);
    f.term = last_term_breaks_down;
    outcome result;
    assert_fails(solve(&world, f, 7, NULL, &result), WALRAS_SYSTEM_ERROR, "group 6 returned");
    outcome_free(&result);
}

TEST(a_signal_on_one_rank_interrupts_all)
{
    sig_atomic_t signalled = world.rank == world.size - 1;
    outcome result;
    assert_succeeds(solve(&world, function_chained_cb3(8), 2, &signalled, &result));
    assert_int_equal(result.status, WALRAS_INTERRUPTED);
    outcome_free(&result);
}

TEST(a_record_of_many_pieces_arrives_whole)
{
    enum { COUNT = 700001 };
    record message = {0};
    if (world.rank == world.size - 1) {
        int *numbers = record_add(&message, "numbers", FIELD_INT, COUNT);
        for (int i = 0; i < COUNT; i++)
            numbers[i] = i;
    }
    assert_succeeds(comm_broadcast(&world, world.size - 1, &message));
    const int *numbers = record_view(&message, "numbers", FIELD_INT, COUNT);
    assert_non_null(numbers);
    for (int i = 0; i < COUNT; i += 1000)
        assert_int_equal(numbers[i], i);
    record_free(&message);
}

TEST(runs_are_balanced_by_work_and_never_empty)
{
    const double work[] = {9, 1, 1, 1, 1, 1, 1, 1, 1, 1}, lopsided[] = {1, 1, 100};
    int first[5];
    partition_into_runs(work, 10, 2, first);
    assert_memory_equal(first, ((int[]){0, 1, 10}), 3 * sizeof(int));
    partition_into_runs(lopsided, 3, 3, first);
    assert_memory_equal(first, ((int[]){0, 1, 2, 3}), 4 * sizeof(int));
    partition_into_runs(NULL, 2, 4, first);
    assert_memory_equal(first, ((int[]){0, 1, 2, 2, 2}), 5 * sizeof(int));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_depend_on_groups_and_not_on_ranks),
        cmocka_unit_test(all_ranks_know_the_proximal_centre_after_a_subgradient_step),
        cmocka_unit_test(all_ranks_know_the_proximal_centre_after_an_lp_step),
        cmocka_unit_test(a_failure_on_one_rank_ends_all_with_its_message),
        cmocka_unit_test(a_signal_on_one_rank_interrupts_all),
        cmocka_unit_test(a_record_of_many_pieces_arrives_whole),
        cmocka_unit_test(runs_are_balanced_by_work_and_never_empty),
    };
    if (comm_launch(&world))
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    comm_finish(&world);
    return failures;
}
