#include "tests/support/check.h"

#include "common/base/random.h"
#include "master/cuts/pool.h"

enum { PRICES = 6 };

TEST(of_two_cuts_with_one_slope_the_deeper_stays)
{
    const double slope[PRICES] = {1, 0, 2}, other[PRICES] = {1, 0, 3};
    pool p = {0};
    cut_list fresh = {0};
    assert_succeeds(cuts_add_dense(&fresh, (cut){.group = 0, .constant = 5}, slope, PRICES));
    assert_succeeds(cuts_add_dense(&fresh, (cut){.group = 1, .constant = 5}, slope, PRICES));
    assert_succeeds(pool_add(&p, &fresh, 0));
    cuts_clear(&fresh);
    assert_succeeds(cuts_add_dense(&fresh, (cut){.group = 0, .constant = 4}, slope, PRICES));
    assert_succeeds(cuts_add_dense(&fresh, (cut){.group = 0, .constant = 9}, other, PRICES));
    assert_succeeds(cuts_add_dense(&fresh, (cut){.group = 1, .constant = 6}, slope, PRICES));
    assert_succeeds(pool_add(&p, &fresh, 1));

    const double constants[] = {4, 9, 5};
    assert_int_equal(cuts_count(&p.cuts), 3);
    for (int j = 0; j < 3; j++) {
        assert_int_equal(p.cuts.cuts.at[j].group, j / 2);
        assert_near(p.cuts.cuts.at[j].constant, constants[j], 0);
        const cut *c = &p.cuts.cuts.at[j];
        assert_int_equal(p.cuts.index.at[c->first + (size_t)c->length], j < 2);
    }
    cuts_free(&fresh);
    pool_free(&p);
}

TEST(pruning_keeps_the_heaviest_cuts_and_the_recovered_solution)
{
    random_stream random = {3};
    pool p = {0};
    double slope[PRICES], before[PRICES], after[PRICES];
    for (int j = 0; j < 90; j++) {
        for (int i = 0; i < PRICES; i++)
            slope[i] = random_between(&random, -1, 1);
        cut shape = {.group = j / 45,
                     .feasibility = j % 3 == 0,
                     .constant = j,
                     .weight = j == 1 ? 1 : random_between(&random, 0, 0.01)};
        assert_succeeds(cuts_add_dense(&p.cuts, shape, slope, PRICES));
        assert_succeeds(cuts_extend_combination(&p.cuts, j, 1));
    }
    arena memory = {0};
    reproducible_sum sums;
    const comm alone = COMM_SELF;
    assert_succeeds(reproducible_sum_create(&sums, &memory, &alone, PRICES));
    double constant = pool_recover(&p, &sums, before, PRICES);
    assert_succeeds(pool_prune(&p, 8, PRICES));
    assert_in_range(cuts_count(&p.cuts), 4, 4 * 8);
    assert_near(pool_recover(&p, &sums, after, PRICES), constant, 1e-12);
    for (int i = 0; i < PRICES; i++)
        assert_near(after[i], before[i], 1e-14);
    int heavy = 0;
    for (int j = 0; j < cuts_count(&p.cuts); j++)
        heavy += p.cuts.cuts.at[j].weight == 1 && p.cuts.cuts.at[j].constant == 1;
    assert_int_equal(heavy, 1);

    /* Each cut's constant is its pass, so the primal combinations must give the constants. */
    for (const cut *c = p.cuts.cuts.at; c < p.cuts.cuts.at + cuts_count(&p.cuts); c++) {
        double mean_pass = 0;
        for (size_t e = c->first + (size_t)c->length;
             e < c->first + (size_t)(c->length + c->combination_length); e++)
            mean_pass += p.cuts.index.at[e] * p.cuts.value.at[e];
        assert_near(mean_pass, c->constant, 1e-12);
    }
    arena_free(&memory);
    pool_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(of_two_cuts_with_one_slope_the_deeper_stays),
        cmocka_unit_test(pruning_keeps_the_heaviest_cuts_and_the_recovered_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
