#include "tests/support/check.h"

#include "common/base/random.h"
#include "workers/solvers/cut_model/working_set.h"

enum { MOST_COLUMNS = 16, MOST_ROWS = 4 };

/* min -3x - 5y with x <= 4, 2y <= 12, 3x + 2y <= 18: Hillier and Lieberman's Wyndor Glass. */
static failure *wyndor(linear_program *p)
{
    TRY(program_add_column(p, (linear_column){-3, 0, 4, false}));
    TRY(program_add_column(p, (linear_column){-5, 0, INFINITY, false}));
    TRY(program_add_row(p, -INFINITY, 12));
    TRY(program_add_row(p, -INFINITY, 18));
    TRY(program_add_entry(p, 1, 1, 2));
    TRY(program_add_entry(p, 1, 0, 3));
    return program_add_entry(p, 0, 1, 2);
}

TEST(an_lp_gives_prices_a_ray_or_neither)
{
    if (!linear_available())
        skip();
    linear_program p = {0};
    linear_solver s = {0};
    linear_basis basis = {0};
    linear_answer a;
    assert_succeeds(wyndor(&p));
    assert_succeeds(linear_load(&s, &p));
    assert_succeeds(linear_solve(&s, &p, &basis, &a));
    assert_true(fabs(a.value + 36) + fabs(a.price[0] + 1.5) + fabs(a.price[1] + 1) < 1e-12);
    assert_int_equal(basis.at[0], PLACE_BASIC);

    p.columns.at[1].lower = 7;
    assert_succeeds(linear_solve(&s, &p, &basis, &a));
    assert_int_equal(a.status, LINEAR_INFEASIBLE);

    p.rows.at[0].upper = p.rows.at[1].upper = INFINITY;
    assert_succeeds(linear_solve(&s, &p, &basis, &a));
    assert_int_equal(a.status, LINEAR_UNBOUNDED);
    assert_succeeds(linear_find_ray(&s, &p, &a));
    assert_true(a.x[0] == 0 && a.x[1] == 1 && a.value == -5);
    free(basis.at);
    linear_close(&s);
    program_free(&p);
}

/* Rows that are nearly equalities make the search long enough to reach Cbc. */
static failure *random_binary_program(random_stream *random, linear_program *p)
{
    int columns = 1 + random_below(random, MOST_COLUMNS), rows = random_below(random, MOST_ROWS);
    program_clear(p);
    for (int j = 0; j < columns; j++)
        TRY(program_add_column(p, (linear_column){random_between(random, -9, 5), 0, 1, true}));
    for (int i = 0; i < rows; i++) {
        TRY(program_add_row(p, 20 * columns - random_below(random, 30), 20 * columns));
        for (int j = 0; j < columns; j++)
            TRY(program_add_entry(p, i, j, random_below(random, 80)));
    }
    return NULL;
}

static double brute_force(const linear_program *p)
{
    double best = INFINITY, x[MOST_COLUMNS], activity[MOST_ROWS];
    for (int bits = 0; bits < 1 << program_columns(p); bits++) {
        for (int j = 0; j < program_columns(p); j++)
            x[j] = bits >> j & 1;
        program_multiply(p, x, activity);
        bool fits = true;
        for (int i = 0; i < program_rows(p); i++)
            fits &= p->rows.at[i].lower <= activity[i] && activity[i] <= p->rows.at[i].upper;
        best = fits ? fmin(best, program_cost(p, x)) : best;
    }
    return best;
}

TEST(integer_programs_agree_with_brute_force_and_limits_keep_bounds_true)
{
    if (!linear_available())
        skip();
    random_stream random = {1};
    linear_program p = {0};
    linear_solver s = {0};
    for (int trial = 0; trial < 80; trial++) {
        linear_answer a;
        integer_limits limits = NO_INTEGER_LIMITS;
        assert_succeeds(random_binary_program(&random, &p));
        double best = brute_force(&p);
        assert_succeeds(linear_load(&s, &p));
        assert_succeeds(linear_solve_integer(&s, &p, limits, &a));
        assert_int_equal(a.status, isinf(best) ? LINEAR_INFEASIBLE : LINEAR_OPTIMAL);
        assert_true(isinf(best) || fabs(a.value - best) + fabs(a.bound - best) < 1e-7);
        limits.nodes = trial % 2 ? 3 : 200;
        assert_succeeds(linear_solve_integer(&s, &p, limits, &a));
        assert_true(a.bound <= best + 1e-9 && a.value >= best - 1e-9);
    }
    linear_close(&s);
    program_free(&p);
}

enum { SHARED = 5, FAMILIES = 30, PLANES = 1500 };

/* Minimises a sum of maxima of planes. Without a box, the first working set is unbounded. */
static failure *random_planes(random_stream *random, double box, linear_program *p, int *family)
{
    program_clear(p);
    for (int j = 0; j < SHARED; j++)
        TRY(program_add_column(p, (linear_column){0, -box, box, false}));
    for (int f = 0; f < FAMILIES; f++)
        TRY(program_add_column(p, (linear_column){1, -INFINITY, INFINITY, false}));
    for (int i = 0; i < PLANES; i++) {
        family[i] = i % FAMILIES;
        TRY(program_add_row(p, random_between(random, -1, 1), INFINITY));
        TRY(program_add_entry(p, i, SHARED + family[i], 1));
        for (int j = 0; j < SHARED; j++)
            TRY(program_add_entry(p, i, j, random_between(random, -1, 1)));
    }
    return NULL;
}

TEST(a_working_set_gives_the_whole_lp_its_value_and_prices)
{
    if (!linear_available())
        skip();
    random_stream random = {7};
    linear_program p = {0};
    linear_solver s = {0};
    working_set w = {0};
    int family[PLANES];
    for (int trial = 0; trial < 6; trial++) {
        linear_answer whole, found;
        assert_succeeds(random_planes(&random, trial % 2 ? 10 : INFINITY, &p, family));
        assert_succeeds(linear_load(&s, &p));
        assert_succeeds(linear_solve(&s, &p, NULL, &whole));
        assert_succeeds(working_set_solve(&w, &s, &p, family, FAMILIES, &found));
        double dual_value = 0;
        for (int i = 0; i < PLANES; i++)
            dual_value += found.price[i] * p.rows.at[i].lower;
        assert_true(fabs(found.value - whole.value) + fabs(dual_value - whole.value) < 1e-7);
        assert_true(trial % 2 == 0 || program_rows(&w.program) < PLANES / 2);
    }
    working_set_free(&w);
    linear_close(&s);
    program_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_lp_gives_prices_a_ray_or_neither),
        cmocka_unit_test(integer_programs_agree_with_brute_force_and_limits_keep_bounds_true),
        cmocka_unit_test(a_working_set_gives_the_whole_lp_its_value_and_prices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
