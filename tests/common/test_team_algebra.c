/* Sums and dense systems over a communicator. Runs alone and under mpirun. */
#include "tests/support/check.h"

#include "common/base/random.h"
#include "common/comm/reproducible_sum.h"
#include "common/comm/symmetric.h"

static comm world;

TEST(a_tally_has_the_same_bits_however_its_terms_are_dealt)
{
    enum { TERMS = 5000 };
    static double all[TERMS], own[TERMS];
    random_stream random = {9};
    long double exact = 0;
    size_t count = 0;
    for (int i = 0; i < TERMS; i++) {
        all[i] =
            i % 2 && i < 200 ? -all[i - 1] : random_between(&random, -1, 1) * (i < 200 ? 1e6 : 1);
        exact += i < 200 ? 0 : all[i];
    }
    for (int i = TERMS - 1; i >= 0; i--)
        if (random_below(&random, world.size) == world.rank)
            own[count++] = all[i];
    double sum = reproducible_sum_of(&world, own, count);
    assert_near(sum, reproducible_sum_of(&COMM_SELF, all, TERMS), 0);
    assert_near(sum, (double)exact, 1e-13);
}

/* min(i, j) + 1 is L L^T for the triangle of ones. The ranks each bring a different share of it. */
static void set_matrix(symmetric *s, double last_pivot, double *panel)
{
    double share = 2.0 * (world.rank + 1) / (world.size * (world.size + 1));
    for (int first = 0; first < s->order; first += SYMMETRIC_BLOCK) {
        double *entry = panel;
        for (int j = first; j < s->order && j < first + SYMMETRIC_BLOCK; j++)
            for (int i = first; i < s->order; i++)
                *entry++ = share * (fmin(i, j) + (i == j && j == s->order - 1 ? last_pivot : 1));
        symmetric_set_panel(s, first, panel);
    }
}

static void expect_solution(int order, bool distributed)
{
    arena memory = {0};
    symmetric s;
    double *panel = arena_take(&memory, (size_t)order * SYMMETRIC_BLOCK, sizeof(double));
    double *x = arena_take(&memory, (size_t)order, sizeof(double));
    assert_succeeds(symmetric_create(&s, &memory, &world, order, distributed));
    set_matrix(&s, -1, panel);
    assert_false(symmetric_factor(&s));
    set_matrix(&s, 1, panel);
    assert_true(symmetric_factor(&s));
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            x[i] += (fmin(i, j) + 1) * (j % 7 - 3);
    symmetric_solve(&s, x);
    for (int j = 0; j < order; j++)
        assert_near(x[j], j % 7 - 3, 1e-9);

    /* Only ScaLAPACK opens a grid, and then the ranks' parts tile the matrix. */
    double entries = (double)s.local_rows * s.local_columns;
    extern const linear_system LAPACK_SYSTEM, SCALAPACK_SYSTEM;
    assert_ptr_equal(s.backend, distributed ? &SCALAPACK_SYSTEM : &LAPACK_SYSTEM);
    /* Dealing blocks in turn leaves a rank less than one block over its even share, each way. */
    assert_int_equal(s.grid_rows * s.grid_columns, distributed ? world.size : 1);
    assert_true(s.local_rows < order / s.grid_rows + SYMMETRIC_BLOCK);
    assert_true(s.local_columns < order / s.grid_columns + SYMMETRIC_BLOCK);
    comm_sum(&world, &entries, 1);
    assert_near(entries, (double)order * order, 0);
    symmetric_close(&s);
    arena_free(&memory);
}

static const int ORDERS[] = {1, 63, 64, 65, 199, 450};

TEST(lapack_solves_the_sum_of_the_ranks_panels)
{
    for (size_t i = 0; i < COUNT_OF(ORDERS); i++)
        expect_solution(ORDERS[i], false);
}

TEST(scalapack_does_too_with_no_rank_holding_the_matrix)
{
    if (!world.link)
        skip();
    for (size_t i = 0; i < COUNT_OF(ORDERS); i++)
        expect_solution(ORDERS[i], true);
}

/* 46,341 is the least order whose square is past 2^31 - 1. Two ranks hold 65,536 x 32,768 = 2^31
 * entries each of the second matrix. Nothing is allocated, and no rank is asked. */
TEST(a_share_too_large_for_scalapacks_offsets_is_refused_with_the_ranks_that_would_do)
{
    arena memory = {0};
    symmetric s;
    assert_fails(symmetric_create(&s, &memory, &COMM_SELF, 46341, true), WALRAS_BAD_INPUT,
                 "run on 2 ranks");
    for (int rank = 0; rank < 2; rank++)
        assert_fails(symmetric_create(&s, &memory, &(comm){rank, 2, NULL}, 65536, true),
                     WALRAS_BAD_INPUT, "2147483648 entries");
    /* Rank 2 could address its 80,270 x 26,752 entries, but rank 0 not its 80,270 x 26,766. */
    assert_fails(symmetric_create(&s, &memory, &(comm){2, 3, NULL}, 80270, true), WALRAS_BAD_INPUT,
                 "run on 4 ranks");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tally_has_the_same_bits_however_its_terms_are_dealt),
        cmocka_unit_test(lapack_solves_the_sum_of_the_ranks_panels),
        cmocka_unit_test(scalapack_does_too_with_no_rank_holding_the_matrix),
        cmocka_unit_test(
            a_share_too_large_for_scalapacks_offsets_is_refused_with_the_ranks_that_would_do),
    };
    if (comm_launch(&world))
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    comm_finish(&world);
    return failures;
}
