/* Two solves at once, on the even and on the odd ranks. */
#include "tests/support/check.h"

#include "common/base/memory.h"

#include <mpi.h>

enum { BLOCKS = 7 };

typedef struct points {
    double spacing;
    int failing_block;
} points;

/* The median of evenly spaced points. */
static int distance(void *context, int block, const double *x, walras_answer *a)
{
    const points *p = context;
    double apart = *x - p->spacing * block, slope = apart >= 0 ? 1 : -1;
    return walras_add_cut(a, WALRAS_EXACT, block == p->failing_block ? NAN : fabs(apart), 1, NULL,
                          &slope);
}

static void solve_on_halves(int block_failing_on_odd)
{
    int rank = 0;
    MPI_Comm half;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    points p = {rank % 2 ? 100 : 1, rank % 2 ? block_failing_on_odd : -1};
    walras *shared = walras_create(1, BLOCKS), *alone = walras_create(1, BLOCKS);
    assert_int_equal(walras_set_communicator(shared, MPI_Comm_c2f(half)), WALRAS_OK);
    walras_set_oracle(shared, distance, &p);
    walras_set_oracle(alone, distance, &p);
    assert_int_equal(walras_solve(shared), walras_solve(alone));
    assert_string_equal(walras_message(shared), walras_message(alone));
    if (p.failing_block < 0) {
        double x[2];
        walras_get_vector(shared, "x", &x[0], 1);
        walras_get_vector(alone, "x", &x[1], 1);
        assert_true(x[0] == x[1]);
        assert_near(walras_get_number(shared, "objective"), 12 * p.spacing, 12e-6 * p.spacing);
    } else {
        assert_non_null(strstr(walras_message(shared), "block 6, iteration 1"));
    }
    walras_destroy(shared);
    walras_destroy(alone);
    MPI_Comm_free(&half);
}

TEST(each_half_gets_its_own_answer)
{
    solve_on_halves(-1);
}

TEST(a_failure_ends_only_its_own_half)
{
    solve_on_halves(BLOCKS - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_half_gets_its_own_answer),
        cmocka_unit_test(a_failure_ends_only_its_own_half),
    };
    MPI_Init(NULL, NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
