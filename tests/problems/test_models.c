#include "tests/support/check.h"

#include "problems/models/linear_model.h"

static failure *read_text(linear_model *m, const char *text)
{
    scanner s = {.path = "model", .text.at = (char *)text};
    scanner_rewind(&s);
    return linear_model_read(m, &s, "auto", &(notifier){0});
}

static void assert_column(const linear_model *m, const char *name, linear_column expected)
{
    assert_true(names_find(&m->columns, name) >= 0);
    linear_column found = m->program.columns.at[names_find(&m->columns, name)];
    assert_true(found.cost == expected.cost && found.integer == expected.integer);
    assert_true(found.lower == expected.lower && found.upper == expected.upper);
}

/* Each of the texts below says this. */
static void assert_the_model(const char *text, const char *first_column)
{
    static const linear_row ROWS[] = {{1, 4}, {2, INFINITY}, {5, 7}};
    static const double X[] = {1, 10, 100, 1000}, ACTIVITY[] = {21, 103, 990};
    linear_model m = {0};
    double activity[3];
    assert_succeeds(read_text(&m, text));
    assert_true(m.sense == -1 && m.constant == -9 && program_rows(&m.program) == 3);
    assert_column(&m, first_column, (linear_column){-2, -INFINITY, -1, false});
    assert_column(&m, "y", (linear_column){3, 0, 1, true});
    assert_column(&m, "z", (linear_column){0, -INFINITY, INFINITY, false});
    assert_column(&m, "w", (linear_column){0, 2, INFINITY, false});
    program_multiply(&m.program, X, activity);
    assert_memory_equal(m.program.rows.at, ROWS, sizeof ROWS);
    assert_memory_equal(activity, ACTIVITY, sizeof ACTIVITY);
    linear_model_free(&m);
}

TEST(free_mps_needs_no_set_names)
{
    assert_the_model("NAME\nOBJSENSE\n MAX\nROWS\n N gain\n L a\n G b\n E c\nCOLUMNS\n"
                     " x gain 2 a 1\n x b 3\n m 'MARKER' 'INTORG'\n y gain -3 a 2\n y c -1\n"
                     " m 'MARKER' 'INTEND'\n z b 1\n w c 1\nRHS\n a 4 b 2\n c 7 gain -9\n"
                     "RANGES\n a 3 c -2\nBOUNDS\n UP x -1\n FR z\n LO w 2\n UP w 1e30\nENDATA\n",
                     "x");
}

TEST(fixed_mps_may_have_blanks_in_names)
{
    assert_the_model("NAME\nOBJSENSE MAX\nROWS\n N  gain\n L  row a\n G  b\n E  c\nCOLUMNS\n"
                     "    x 1       gain      2              row a     1\n"
                     "    x 1       b         3\n"
                     "    y         gain      -3             row a     2\n"
                     "    y         c         -1\n"
                     "    z         b         1\n"
                     "    w         c         1\nRHS\n"
                     "    rhs       row a     4              b         2\n"
                     "    rhs       c         5              gain      -9\nRANGES\n"
                     "    range     row a     -3             c         2\nBOUNDS\n"
                     " UP bound     x 1       -1\n BV bound     y\n MI bound     z\n"
                     " LO bound     w         2\nENDATA\n",
                     "x 1");
}

TEST(lp_format_sums_terms_and_moves_constants)
{
    assert_the_model("\\ a comment\nMaximize\n gain: x + x - 3y + 9\nSubject To\n"
                     " a: 1 <= x + 2 y <= 4\n 3 x\n + z + 1 >= 3\n c: 7 >= - y + w >= 5\n"
                     "Bounds\n -inf <= x <= -1\n z free\n w >= 2\nBinaries\n y\nEnd\n",
                     "x");
}

TEST(bad_models_name_the_line_and_the_cause)
{
    static const char *const CASES[][2] = {
        {"ROWS\n N c\n Q a\n", "model:3: found \"Q\""},
        {"ROWS\n N c\nCOLUMNS\n x d 1\n", "model:4: found \"d\", expected the name of a row"},
        {"ROWS\n N c\nCOLUMNS\n x c nan\n", "model:4: found \"nan\""},
        {"ROWS\n N c\nCOLUMNS\n x c 1\n", "truncated"},
        {"ROWS\n N c\nCOLUMNS\n x c 1\nQUADOBJ\n", "model:5: found a section QUADOBJ"},
        {"Minimize\n x + [ x ^ 2 ]\nEnd\n", "model:2: "},
        {"Minimize\n x\nSubject To\n x >= y\nEnd\n", "model:4: "}};
    for (size_t k = 0; k < COUNT_OF(CASES); k++) {
        linear_model m = {0};
        assert_fails(read_text(&m, CASES[k][0]), WALRAS_BAD_INPUT, CASES[k][1]);
        linear_model_free(&m);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(free_mps_needs_no_set_names),
                                       cmocka_unit_test(fixed_mps_may_have_blanks_in_names),
                                       cmocka_unit_test(lp_format_sums_terms_and_moves_constants),
                                       cmocka_unit_test(bad_models_name_the_line_and_the_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
