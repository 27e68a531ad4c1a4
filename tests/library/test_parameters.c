/* OBOE's parameter files. */
#include "tests/support/check.h"

#include "common/base/memory.h"

/* Block b is |x_b - 1| - 1, so the least sum is minus the number of blocks. */
static int distance(void *context, int block, const double *x, walras_answer *a)
{
    double slope = x[block] >= 1 ? 1 : -1;
    (void)context;
    return walras_add_cut(a, WALRAS_EXACT, fabs(x[block] - 1) - 1, 1, &block, &slope);
}

static walras *with_parameters(const char *path, int variables, int blocks)
{
    walras *w = walras_create(variables, blocks);
    walras_set_oracle(w, distance, NULL);
    if (walras_read_parameters(w, path) != WALRAS_OK)
        fail_msg("%s", walras_message(w));
    return w;
}

TEST(float_is_a_type_and_the_epigraph_weight_starts_at_1)
{
    const char text[] =
        "Ball Int 1\nRadiusBall Float 0.25\nTolerance F 1e-8\nWeightEpigraphCutInc D 0\n";
    file_path folder = scratch_folder(),
              file = scratch_file(&folder, "param.txt", text, sizeof text - 1);
    walras *w = with_parameters(file.text, 1, 1);
    assert_int_equal(walras_solve(w), WALRAS_OPTIMAL);
    assert_near(walras_get_number(w, "objective"), -0.25, 1e-7);
    walras_destroy(w);
    scratch_remove(&folder);
}

TEST(each_of_the_files_that_come_with_oboe_leads_to_the_optimum)
{
    static const struct {
        const char *name;
        int variables, blocks;
    } FILES[] = {
        {"param.oboe", 2, 1},      {"AccpmCore/param.txt", 3, 3}, {"APS/param.txt", 4, 1},
        {"CS/param.txt", 20, 1},   {"HACCPM/param.txt", 32, 1},   {"LA/param.txt", 5, 1},
        {"MCF/param.txt", 150, 1}, {"NNPOL/param.txt", 10, 1},    {"PMED/param.txt", 50, 1},
        {"QP/param.txt", 5, 5},    {"TSP/param.txt", 29, 1},      {"UAX/param.txt", 9, 1}};
    const char *data = getenv("WALRAS_DATA");
    if (!data)
        skip();
    for (size_t k = 0; k < COUNT_OF(FILES); k++) {
        file_path path;
        snprintf(path.text, sizeof path.text, "%s/oboe/%s", data, FILES[k].name);
        walras *w = with_parameters(path.text, FILES[k].variables, FILES[k].blocks);
        if (walras_solve(w) != WALRAS_OPTIMAL)
            fail_msg("%s: %s", FILES[k].name, walras_message(w));
        /* The loosest of them asks for this gap. */
        assert_near(walras_get_number(w, "objective"), -FILES[k].blocks, 1e-3);
        walras_destroy(w);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(float_is_a_type_and_the_epigraph_weight_starts_at_1),
        cmocka_unit_test(each_of_the_files_that_come_with_oboe_leads_to_the_optimum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
