/* The C calls of walras/common.h and walras/linear.h. */
#include "tests/support/check.h"

#include "include/walras/linear.h"

#include <string.h>

static void succeeds(walras_model *m, walras_status status)
{
    if (status != WALRAS_OK)
        fail_msg("%s", walras_model_message(m));
}

static void is_refused(walras_model *m, walras_status status, const char *words)
{
    assert_int_equal(status, WALRAS_BAD_INPUT);
    if (!strstr(walras_model_message(m), words))
        fail_msg("%s", walras_model_message(m));
}

/* Minimise 2 x + 3 y with x + y >= 4 and both at most 3: 9 at (3, 1), and y sets the price. */
static walras_model *diet(void)
{
    walras_model *m = walras_linear_create();
    succeeds(m, walras_linear_set_size(m, 2, 1));
    succeeds(m, walras_linear_set_matrix(m, (int[]){0, 2}, (int[]){0, 1}, (double[]){1, 1}));
    succeeds(m, walras_linear_set_vector(m, "cost", (double[]){2, 3}, 2));
    succeeds(m, walras_linear_set_vector(m, "upper", (double[]){3, 3}, 2));
    succeeds(m, walras_linear_set_vector(m, "row_lower", (double[]){4}, 1));
    succeeds(m, walras_model_set_option(m, "gap", "1e-9"));
    return m;
}

static void solves_to(walras_model *m, double objective, double x, double price)
{
    size_t count = 0;
    assert_int_equal(walras_model_solve(m), WALRAS_OPTIMAL);
    assert_true(fabs(walras_model_get_number(m, "objective") - objective) < 1e-7);
    assert_true(fabs(walras_model_get_reals(m, "x", &count)[0] - x) < 1e-6);
    assert_int_equal(count, 2);
    assert_true(fabs(walras_model_get_reals(m, "prices", NULL)[0] - price) < 1e-6);
}

static void a_model_is_solved_changed_and_solved_again(void **state)
{
    (void)state;
    walras_model *m = diet();
    assert_null(walras_model_summary(m));
    solves_to(m, 9, 3, 3);
    succeeds(m, walras_linear_set_vector(m, "cost", (double[]){5, 3}, 2));
    solves_to(m, 14, 1, 5);
    assert_string_equal(walras_model_get_text(m, "stop_reason"), "gap");
    assert_true(walras_model_get_number(m, "structure.blocks") >= 1);
    assert_true(isnan(walras_model_get_number(m, "structure.nothing")));
    assert_string_equal(walras_model_array_name(m, 0), "x");
    assert_null(walras_model_array_name(m, 100));
    assert_null(walras_model_get_integers(m, "x", NULL));
    walras_model_destroy(m);
}

static void a_refused_call_changes_nothing(void **state)
{
    (void)state;
    walras_model *m = walras_linear_create();
    is_refused(m, walras_model_solve(m), "no columns");
    walras_model_destroy(m);
    m = diet();
    const double values[] = {7, NAN};
    is_refused(m, walras_linear_set_size(m, 2, -1), "-1 rows");
    is_refused(m, walras_linear_set_matrix(m, (int[]){0, 1}, (int[]){2}, values), "(0, 2)");
    is_refused(m, walras_linear_set_matrix(m, (int[]){0, -1}, NULL, NULL), "falls");
    is_refused(m, walras_linear_set_matrix(m, (int[]){0, 1}, NULL, NULL), "NULL");
    is_refused(m, walras_linear_set_quadratic(m, 1, (int[]){-1}, (int[]){0}, values), "(-1, 0)");
    is_refused(m, walras_linear_set_vector(m, "cost", values, 2), "nan at index 1");
    is_refused(m, walras_linear_set_vector(m, "cost", NULL, 2), "0 entries");
    is_refused(m, walras_linear_set_vector(m, "costs", values, 2), "unknown");
    is_refused(m, walras_linear_set_names(m, "rows", (const char *[]){NULL}, 1), "NULL name");
    is_refused(m, walras_linear_set_objective(m, 1, INFINITY), "constant");
    is_refused(m, walras_model_set_option(m, "warm-start", "folder"), "files");
    is_refused(m, walras_model_set_communicator(m, 0), "MPI_Init");
    solves_to(m, 9, 3, 3);
    walras_model_destroy(m);
    assert_int_equal(walras_linear_set_size(NULL, 1, 1), WALRAS_NO_MEMORY);
    assert_int_equal(walras_model_solve(NULL), WALRAS_NO_MEMORY);
}

static void a_request_to_stop_ends_one_solve(void **state)
{
    (void)state;
    walras_model *m = diet();
    walras_model_interrupt(m);
    assert_int_equal(walras_model_solve(m), WALRAS_INTERRUPTED);
    assert_string_equal(walras_model_get_text(m, "status"), "interrupted");
    solves_to(m, 9, 3, 3);
    walras_model_interrupt(m);
    walras_model_clear_interrupt(m);
    solves_to(m, 9, 3, 3);
    walras_model_destroy(m);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_model_is_solved_changed_and_solved_again),
                                       cmocka_unit_test(a_refused_call_changes_nothing),
                                       cmocka_unit_test(a_request_to_stop_ends_one_solve)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
