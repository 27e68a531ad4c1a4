#include "tests/support/check.h"

#include "workers/barrier/barrier.h"

static const comm ALONE = {.rank = 0, .size = 1};

/* Minimise 2 x + 3 y under x + y >= 4 and x - y <= 1, with the second row times `unit`. Both rows
 * bind at (2.5, 1.5), and their prices are 2.5 and -0.5 / unit. */
static failure *open_example(double unit, barrier **opened)
{
    linear_program p = {0};
    TRY(program_add_column(&p, (linear_column){2, 0, INFINITY, false}));
    TRY(program_add_column(&p, (linear_column){3, 0, INFINITY, false}));
    TRY(program_add_row(&p, 4, INFINITY));
    TRY(program_add_row(&p, -INFINITY, unit));
    for (int k = 0; k < 4; k++)
        TRY(program_add_entry(&p, k / 2, k % 2, k < 2 ? 1 : k == 2 ? unit : -unit));
    barrier_goal goal = {.gap = 1e-10, .tolerance = 1e-10, .spread_from = 1};
    failure *failed = barrier_open(&ALONE, &p, &(entry_list){0}, 0, goal, opened);
    program_free(&p);
    return failed ? failed : barrier_analyse(*opened);
}

static void resume_in(double unit, const record *saved, bool should_fit)
{
    barrier *b = NULL;
    bool fits = !should_fit;
    double x[2], price[2];
    assert_succeeds(open_example(unit, &b));
    assert_succeeds(barrier_load(b, saved, &fits));
    assert_int_equal(fits, should_fit);
    assert_int_equal(barrier_look(b).iteration, 1);
    while (!barrier_look(b).near && !barrier_look(b).trouble)
        assert_succeeds(barrier_step(b));
    assert_succeeds(barrier_solution(b, x, price));
    assert_near(x[0], 2.5, 1e-8);
    assert_near(x[1], 1.5, 1e-8);
    assert_near(price[0], 2.5, 1e-8);
    assert_near(price[1] * unit, -0.5, 1e-8);
    barrier_close(b);
}

TEST(a_state_of_other_blocks_is_noticed_and_the_method_starts_again)
{
    barrier *b = NULL;
    record saved = {0};
    assert_succeeds(open_example(1, &b));
    assert_succeeds(barrier_start(b));
    assert_succeeds(barrier_step(b));
    assert_succeeds(barrier_save(b, &saved));
    barrier_close(b);
    resume_in(1, &saved, true);
    resume_in(1000, &saved, false);
    record_free(&saved);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_state_of_other_blocks_is_noticed_and_the_method_starts_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
