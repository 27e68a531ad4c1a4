#include "tests/support/check.h"

#include "common/base/random.h"
#include "formats/model/linear_model.h"
#include "formats/model_file/model_file.h"

static failure *read_by(failure *read(linear_model *, scanner *, const char *, const notifier *),
                        linear_model *m, const char *text)
{
    char copy[1024];
    snprintf(copy, sizeof copy, "%s", text);
    scanner s = {.path = "model", .text.at = copy};
    scanner_rewind(&s);
    return read(m, &s, "auto", &(notifier){0});
}

static failure *read_text(linear_model *m, const char *text)
{
    return read_by(linear_model_read, m, text);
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

static void assert_same(const char *text, const char *plain)
{
    linear_model m = {0}, expected = {0};
    assert_succeeds(read_text(&m, text));
    assert_succeeds(read_text(&expected, plain));
    const linear_program *p = &m.program, *q = &expected.program;
    if (program_columns(p) != program_columns(q) || program_rows(p) != program_rows(q) ||
        m.sense != expected.sense || m.constant != expected.constant)
        fail_msg("another size, sense or constant in:\n%s", text);
    for (int j = 0; j < program_columns(p); j++)
        assert_column(&m, names_at(&m.columns, j), q->columns.at[j]);
    static const double X[] = {1, 1e3, 1e6, 1e9};
    double found[4] = {0}, activity[4] = {0};
    program_multiply(p, X, found);
    program_multiply(q, X, activity);
    for (int i = 0; i < program_rows(p); i++)
        if (found[i] != activity[i] || p->rows.at[i].lower != q->rows.at[i].lower ||
            p->rows.at[i].upper != q->rows.at[i].upper)
            fail_msg("another row %d in:\n%s", i + 1, text);
    linear_model_free(&m);
    linear_model_free(&expected);
}

#define LP(objective, rest) "Minimize\n " objective "\nSubject To\n " rest "\nEnd\n"

TEST(a_letter_after_a_number_opens_an_exponent_only_where_it_must)
{
    assert_same(LP("3d1 + 2ex + 2e1x + 3 e1", "3d1 >= 1"),
                LP("3 a + 2 b + 20 c + 3 d", "3 a >= 1"));
    assert_same(LP("3d+2x - 2e+y", "4d-10x >= 1"), LP("3 a + 2 b - 2 c + d", "4 a - 10 b >= 1"));
    assert_same(LP("15D-01 x + 1.5D+12 y", "1e+2x >= 25d-01"),
                LP("1.5 x + 1.5e12 y", "100 x >= 2.5"));
}

TEST(columns_and_constants_may_stand_on_either_side)
{
    assert_same(LP("x + y", "x + 1 <= 4 - y + 2"), LP("x + y", "x + y <= 5"));
    assert_same(LP("x + y", "a: x >= 2 y\n + 3\n b: 3 <= x + y"),
                LP("x + y", "x - 2 y >= 3\n x + y >= 3"));
    assert_same(LP("x + y", "x <= y\n - x + y >= 2\n - y >= -7"),
                LP("x + y", "a: x - y <= 0\n b: - x + y >= 2\n c: - y >= -7"));
    assert_same(LP("x + y", ": x <= 3 y <= 4 c: x >= 1"),
                LP("x + y", "a: x <= 3\n b: y <= 4\n c: x >= 1"));
    assert_same(LP("x", "0 >= -5\n x >= 2"), LP("x", "0 x >= -5\n x >= 2"));
}

TEST(lazy_constraints_and_cuts_are_rows)
{
    const char *plain = LP("x + y", "x >= 1\n y >= 2\n 2 x + y >= 5");
    assert_same(LP("x + y", "x >= 1\nUser Cuts\n y >= 2\nLazy Constraints 3\n 2 x + y >= 5"),
                plain);
    assert_same("ROWS\n N c\n G a\nUSERCUTS\n G b\nLAZYCONS 2\n G d\nCOLUMNS\n x c 1 a 1 d 2\n"
                " y a 0 c 1 b 1 d 1\nRHS\n r a 1 b 2\n r d 5\nQUADOBJ\nENDATA\n",
                plain);
}

TEST(bounds_are_read_as_their_writers_mean_them)
{
    assert_same(LP("x[-1] + y(1:2)", "x[-1] >= 1\nBounds\n x[-1] <= 5\n x[-1] Free\nsemi"),
                LP("x + y", "x >= 1\nBounds\n -inf <= x <= 5"));
    assert_same("*SENSE:Maximize\nOBJSENSE MIN\nROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UP y 2\n BV "
                "z\n FR b w\nENDATA\n",
                LP("x", "Bounds\n y <= 2\nBinary\n z\nBounds\n w free"));
}

/* In each layout, @ stands for the name of a column and of a row. */
TEST(a_keyword_may_be_a_name)
{
    static const char *const NAMES[] = {
        "max", "min", "st",       "s.t.", "subject", "bounds", "gen",  "general", "bin", "binary",
        "end", "inf", "infinity", "free", "semi",    "sos",    "lazy", "$r",      "e1"};
    static const char *const LAYOUTS[] = {
        "max\n obj: 2 y + 5\n @\nst\n @:\n @ + y <= 4\n @ - y >= -9\nbounds\n @ <= 3\n"
        "gen\n @\n y\nsemi\nend\n",
        "Maximize\nobj: 2 y +\n5\n@\n+ 0\nSubject To\n@: y\n+\n@ <= 4\n@ >= y - 9\nBounds\n"
        "0 <= @\n@ <= 3\nGenerals\ny\n@\nEnd\n"};
    for (size_t n = 0; n < COUNT_OF(NAMES); n++)
        for (size_t l = 0; l < COUNT_OF(LAYOUTS); l++) {
            char text[512] = "", *to = text;
            for (const char *c = LAYOUTS[l]; *c; c++)
                to += *c == '@' ? sprintf(to, "%s", NAMES[n]) : sprintf(to, "%c", *c);
            assert_same(text, "Maximize\n 2 y + 5 x\nSubject To\n x + y <= 4\n x - y >= -9\n"
                              "Bounds\n x <= 3\nGenerals\n x y\nEnd\n");
        }
}

TEST(stars_and_dollars_open_names_or_comments)
{
    assert_same("NAME $ a title\nROWS $ all of them\n N $c\n L $r $ the kiln\n G *r\n  * a remark\n"
                "COLUMNS\n $ another\n *x $c 1 $r 2 $ per tonne\n  * y $r 7\n $y *r 3 $r 4\n"
                "RHS\n *r 1\n $r 9 $ a day\nBOUNDS\n UP b $y 5 $ most\n MI b *x $least\nENDATA\n",
                LP("x", "2 x + 4 y <= 9\n 3 y >= 1\nBounds\n x free\n y <= 5"));
}

#define MPS(rest) "ROWS\n N c\n L a\nCOLUMNS\n x c 1 a 1\n" rest "\nENDATA\n"

TEST(what_cannot_be_solved_is_named)
{
    static const char *const CASES[][2] = {
        {LP("x", "w: z = 1 -> x <= 1"), "model:4: found an indicator constraint"},
        {LP("x", "z = 0\n <-> x <= 1"), "model:5: found an indicator constraint"},
        {LP("x + [ x ^ 2 ] / 2", "x >= 1"), "model:2: found quadratic terms"},
        {LP("x", "[ x * y ] <= 1"), "model:4: found quadratic terms"},
        {LP("x", "x * y <= 1"), "model:4: found quadratic terms"},
        {LP("x", "x <= 1\nSOS\n s1: S1:: x:1 y:2"), "model:6: found special ordered sets"},
        {LP("x", "s: 1 x + 2 y = S2"), "model:4: found special ordered sets"},
        {LP("x", "x <= 1\nSemi-Continuous\n x"), "model:6: found semi-continuous"},
        {LP("x", "x <= 1\nGeneral Constraints\n g: y = ABS ( x )"), "found general constraints"},
        {LP("x", "x <= 1\nPWLObj\n x: (0, 1) (1, 3)"), "found piecewise-linear"},
        {"Minimize multi-objectives\n a: Priority=1\n x\nEnd\n", "found several objectives"},
        {LP("x\nMaximize\n y", "x <= 1"), "found several objectives"},
        {MPS("INDICATORS\n IF a x 1"), "model:6: found a section INDICATORS, with an indicator"},
        {MPS("SOS\n S1 SOS s 1\n x 1"), "special ordered sets"},
        {MPS(" S1 s 'MARKER' 'SOSORG'"), "model:6: found special ordered sets"},
        {MPS("BOUNDS\n SC b x 4"), "model:7: found semi-continuous"},
        {MPS("QCMATRIX a\n x x 1"), "quadratic terms"},
        {MPS("ENDATA\nNAME q\nQSECTION\n x x 1"), "quadratic terms"},
        {MPS("CSECTION k 0.0 QUAD\n x"), "cones"},
        {MPS("GENCONS\n ABS g\n x"), "general constraints"},
        {MPS("PWLOBJ\n x 1 2"), "piecewise-linear"},
        {"ROWS\n N a 2 1 0 0\n N b 1 1 0 0\n", "model:2: found several objectives"}};
    for (size_t k = 0; k < COUNT_OF(CASES); k++) {
        linear_model m = {0};
        assert_fails(read_text(&m, CASES[k][0]), WALRAS_BAD_INPUT, CASES[k][1]);
        linear_model_free(&m);
    }
}

TEST(bad_models_name_the_line_and_the_cause)
{
    static const char *const CASES[][2] = {
        {"ROWS\n N c\n Q a\n", "model:3: found \"Q\""},
        {"ROWS\n N c\nCOLUMNS\n x d 1\n", "model:4: found \"d\", expected the name of a row"},
        {"ROWS\n N c\nCOLUMNS\n x c nan\n", "model:4: found \"nan\""},
        {"ROWS\n N c\nCOLUMNS\n x c 1\n", "truncated"},
        {"ROWS\n N c\nCOLUMNS\n x c 1\nQUADOBJ\n", "model:5: found a section QUADOBJ"},
        {"min\nx + bin\nst\nx >= 1\ngen\nx\nbin\nend\n", "model:7: found \"bin\", and cannot tell"},
        {LP("x", "x <=\nBounds"), "model:5: found \"Bounds\", expected a right-hand side"},
        {LP("x + y", "x <= y <= 4"), "model:4: found a second relation"},
        {"Minimize\n x\nSubject To\n x >= 4 kg\nEnd\n", "model:4: found \"kg\" on a right-hand"}};
    for (size_t k = 0; k < COUNT_OF(CASES); k++) {
        linear_model m = {0};
        assert_fails(read_text(&m, CASES[k][0]), WALRAS_BAD_INPUT, CASES[k][1]);
        linear_model_free(&m);
    }
}

/* Writes the pattern with one of the choices for each capital that has some, and `blank` for ~. */
static void expand(char *to, const char *pattern, random_stream random, const char *blank)
{
    static const char *const CHOICES[128][8] = {
        ['X'] = {"x", "y1", "z(1,-2)", "x", "y1", "inf", "end", "e1"},
        ['N'] = {"1", "0", "2.5", "0.68000000000000005", "3e+2", "3e1", "1e+30", ".5"},
        ['C'] = {"", "", "2 ", "0.25 ", "1e-3 ", "3e1 ", "3", "15D-01 "},
        ['B'] = {"0", "-1", "4", "-inf", "+inf", "+Infinity", "1e30", "inf"},
        ['S'] = {"+", "-", "+ ", "- ", "\n+", "\r\n -", "+ -", "+\n"},
        ['R'] = {"<=", ">=", "=", "<=", ">=", "=<", ">", "=="},
        ['L'] = {"a:", "b: ", "c:\n", "", "", "- ", "bounds:", "1 <= "},
        ['E'] = {"\n", "\n", "\n", "\n\n", "\r\n", " \n ", " ", "\n"}};
    for (; *pattern; pattern++)
        if (CHOICES[(int)*pattern][0])
            to = stpcpy(to, CHOICES[(int)*pattern][random_below(&random, 8)]);
        else
            to = *pattern == '~' ? stpcpy(to, blank) : mempcpy(to, pattern, 1);
    *to = 0;
}

/* A form feed is a blank that only the general reader takes. */
TEST(plain_statements_are_read_as_the_general_reader_would)
{
    static const char PATTERN[] = "min\n CX~ SCX~ SCX~\nst\nLCX~ SCX~ R NELCX~ R -NELCX~ SCX~ R NE"
                                  "\nbounds\nB R X~ R BEX~ R BEB R X~EX~ freeE\nend\n";
    int sound = 0;
    for (uint64_t seed = 1; seed <= 20000; seed++) {
        char plain[1024], general[1024];
        linear_model m = {0}, other = {0};
        expand(plain, PATTERN, (random_stream){seed}, " ");
        expand(general, PATTERN, (random_stream){seed}, "\f");
        failure *failed = read_text(&m, plain), *expected = read_text(&other, general);
        assert_string_equal(failed ? failed->message : "", expected ? expected->message : "");
        if (!failed && !program_equal(&m.program, &other.program))
            fail_msg("another program in:\n%s", plain);
        sound += !failed;
        failure_free(failure_first(failed, expected));
        linear_model_free(&m);
        linear_model_free(&other);
    }
    assert_true(sound > 2000);
}

#define QP(rest) "ROWS\n N c\n L a\nCOLUMNS\n x c 1 a 1\n $y a 1\n" rest "\nENDATA\n"

/* Each text has  2 x^2 - 3 x y + 5 y^2  to minimise. */
TEST(a_quadratic_objective_becomes_a_lower_triangle)
{
    static const linear_entry Q[] = {{0, 0, 4}, {1, 0, -3}, {1, 1, 10}};
    static const char *const TEXTS[] = {
        LP("x + [ 4 x ^ 2 - 6 x * y + 10 y ^2 ] / 2", "x >= 1"),
        LP("[4x[1]*x[1]-2y*x[1]-4x[1]*y+10y^2+z*y-y*z]/2+y", "y >= 1"),
        LP("x - [\n-4 x\n^ 2\n+6 x *\ny\n]\n/ 2 + 5 [ 2 y * y]/2 + [ ] / 2", "x >= 1"),
        LP("x + 0\n end + [ 4 x ^ 2 - 6 x * end + 10 end ^ 2 ] / 2", "x >= 1"),
        "Maximize\n x + [ - 4 x ^ 2 + 6 x * y - 10 y ^ 2 ] / 2\nEnd\n",
        QP("QUADOBJ\n $y $y 10 $ a remark\n x x 4 $y -3"),
        QP("QUADOBJ\n x x 4\n x $y -3\n $y x -3\n $y $y 10"),
        QP("QMATRIX\n x x 4\n x $y -3\n $y x -3\n $y $y 10\nQCMATRIX a"),
        QP("QSECTION c\n x x 4\n $y x -3\n $y $y 10\nBOUNDS\n UP b x 4"),
        QP("ENDATA\nNAME q\nQSECTION\n x x 4\n $y x -3\n $y $y 10"),
        "OBJSENSE MAX\n" QP("QUADOBJ\n x x -4\n x $y 3\n $y $y -10")};
    for (size_t k = 0; k < COUNT_OF(TEXTS); k++) {
        linear_model m = {0};
        assert_succeeds(read_by(quadratic_model_read, &m, TEXTS[k]));
        if (m.quadratic.count != COUNT_OF(Q) || !entries_equal(m.quadratic.at, Q, COUNT_OF(Q)))
            fail_msg("another Q in:\n%s", TEXTS[k]);
        linear_model_free(&m);
    }
}

TEST(doubtful_quadratic_terms_and_quadratic_constraints_are_refused)
{
    static const char *const CASES[][2] = {
        {LP("[ x ^ 2 ]", "x >= 1"), "model:3: found \"Subject\", expected / 2"},
        {LP("[ x ^ 2 ] / 4", "x >= 1"), "model:2: found \"4\", expected / 2"},
        {LP("[ x ^ 3 ] / 2", "x >= 1"), "model:2: found \"3\", expected the exponent 2"},
        {LP("[ x + y ^ 2 ] / 2", "x >= 1"), "model:2: found \"+\", expected ^ 2"},
        {LP("[ x * y * z ] / 2", "x >= 1"), "model:2: found \"*\", expected +, - or ]"},
        {LP("[ 1e30 x ^ 2 ] / 2", "x >= 1"), "model:2: found 1e+30"},
        {LP("x ^ 2", "x >= 1"), "model:2: found a quadratic term, expected it within"},
        {"Minimize\n [ x ^ 2 +", "truncated"},
        {LP("x", "[ x * y ] <= 1"), "model:4: found quadratic terms"},
        {LP("x", "- [ x * y ] <= 1"), "model:4: found quadratic terms"},
        {QP("QCMATRIX a\n x x 1"), "model:7: found a section QCMATRIX"},
        {QP("QSECTION a\n x x 1"), "model:7: found a section QSECTION"},
        {QP("QUADOBJ\n x z 1"), "model:8: found \"z\", expected the name of a column"},
        {QP("QUADOBJ\n x x 1\n x x 1"), "model:9: found a quadratic entry of \"x\" and \"x\" for"},
        {QP("QMATRIX\n x $y 1"), "model:8: found a quadratic entry of \"x\" and \"$y\" without"},
        {QP("QMATRIX\n x $y 1\n $y x 2"),
         "model:9: found a quadratic entry of \"$y\" and \"x\" that"},
        {QP(" z a 1\nQUADOBJ\n x $y 1\n $y x 1\n x z 1"), "though others have theirs"},
        {QP("") "QUADOBJ\n x x 1\n", "truncated"}};
    for (size_t k = 0; k < COUNT_OF(CASES); k++) {
        linear_model m = {0};
        assert_fails(read_by(quadratic_model_read, &m, CASES[k][0]), WALRAS_BAD_INPUT, CASES[k][1]);
        linear_model_free(&m);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(free_mps_needs_no_set_names),
        cmocka_unit_test(fixed_mps_may_have_blanks_in_names),
        cmocka_unit_test(lp_format_sums_terms_and_moves_constants),
        cmocka_unit_test(a_letter_after_a_number_opens_an_exponent_only_where_it_must),
        cmocka_unit_test(columns_and_constants_may_stand_on_either_side),
        cmocka_unit_test(lazy_constraints_and_cuts_are_rows),
        cmocka_unit_test(bounds_are_read_as_their_writers_mean_them),
        cmocka_unit_test(a_keyword_may_be_a_name),
        cmocka_unit_test(stars_and_dollars_open_names_or_comments),
        cmocka_unit_test(plain_statements_are_read_as_the_general_reader_would),
        cmocka_unit_test(a_quadratic_objective_becomes_a_lower_triangle),
        cmocka_unit_test(doubtful_quadratic_terms_and_quadratic_constraints_are_refused),
        cmocka_unit_test(what_cannot_be_solved_is_named),
        cmocka_unit_test(bad_models_name_the_line_and_the_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
