/* Certificates that are stored and written without a flaw, so only their mathematics can fail. */
#include "tests/support/check.h"

#include "formats/model_file/model_file.h"
#include "problems/linear_support/no_optimum.h"
#include "problems/solve/verify_parts.h"

static const char CONFLICT[] =
    "min\n x\nst\n much: x + y >= 9\n few_x: x <= 3\n few_y: 2 y <= 8\nend";
static const char RAY[] = "min\n - x + y\nst\n follow: x - 2 y + z = 1\nend";
static const char CURVED[] = "min\n - x + 0 y + [ 2 x ^ 2 ] / 2\nst\n follow: x - 2 y + z = 1\nend";

static failure *store_and_verify(const char *text, no_optimum c)
{
    char copy[256];
    snprintf(copy, sizeof copy, "%s", text);
    scanner s = {.path = "model", .text.at = copy};
    convex_model m = {0};
    arena scratch = {0};
    file_path folder = scratch_folder();
    scanner_rewind(&s);
    assert_succeeds(quadratic_model_read(&m.linear, &s, "lp", &(notifier){0}));
    stored_result result = {.folder = folder.text};
    result.summary =
        json_pack("{s:s, s:i, s:n}", "status", walras_status_name(c.status), CERTIFICATE_KEY,
                  no_optimum_size(&m.linear, &c), "feasibility_error");
    json_t *findings = json_object();
    assert_succeeds(no_optimum_write(&m.linear, &c, &result));
    failure *failed = verify_certificate(&m, &result, &scratch, findings);
    json_decref(findings);
    result_close(&result);
    arena_free(&scratch);
    convex_model_free(&m);
    scratch_remove(&folder);
    return failed;
}

static failure *conflict(double much, double few_x, double few_y)
{
    return store_and_verify(CONFLICT,
                            (no_optimum){WALRAS_INFEASIBLE, (double[]){much, few_x, few_y}, NULL});
}

static failure *ray(const char *text, double x, double y, double z, double x_at_point)
{
    return store_and_verify(
        text, (no_optimum){WALRAS_UNBOUNDED, (double[]){x, y, z}, (double[]){x_at_point, 0, 0}});
}

TEST(multipliers_must_add_up_to_a_row_that_cannot_be_met)
{
    assert_succeeds(conflict(1, -1, -0.5));
    assert_fails(conflict(1, -1, -0.4999), WALRAS_BAD_INPUT, "leave column y free");
    assert_fails(conflict(1, -2, -0.5), WALRAS_BAD_INPUT, "the bounds let be met");
    assert_fails(conflict(-1, 1, 0.5), WALRAS_BAD_INPUT, "the bounds let be met");
    assert_fails(conflict(0, 0, 0), WALRAS_BAD_INPUT, "the bounds let be met");
}

TEST(a_ray_must_start_feasible_stay_so_and_improve)
{
    assert_succeeds(ray(RAY, 2, 1, 0, 1));
    assert_fails(ray(RAY, 2, 1, 0, 2), WALRAS_BAD_INPUT, "row follow is 2");
    assert_fails(ray(RAY, 2.001, 1, 0, 1), WALRAS_BAD_INPUT, "runs into row follow");
    assert_fails(ray(RAY, 1, 0, -1, 1), WALRAS_BAD_INPUT, "a bound of column z");
    assert_fails(ray(RAY, 1, 1, 1, 1), WALRAS_BAD_INPUT, "does not improve");
    assert_fails(ray(CURVED, 2, 1, 0, 1), WALRAS_BAD_INPUT, "curves along the ray");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(multipliers_must_add_up_to_a_row_that_cannot_be_met),
        cmocka_unit_test(a_ray_must_start_feasible_stay_so_and_improve)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
