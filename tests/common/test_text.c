#include "tests/support/check.h"

#include "common/base/number.h"
#include "common/base/random.h"
#include "common/data/names.h"
#include "common/io/options.h"
#include "common/io/scanner.h"

#include <float.h>

TEST(numbers_parse_as_the_c_library_does)
{
    random_stream random = {8};
    for (int round = 0; round < 20000; round++) {
        char text[400];
        double value = random_between(&random, -1, 1) * pow(10, random_below(&random, 60) - 30),
               parsed = 0;
        snprintf(text, sizeof text, round % 2 ? "%.*g" : "%.*f", random_below(&random, 20), value);
        assert_ptr_equal(number_parse(text, &parsed), text + strlen(text));
        assert_near(parsed, strtod(text, NULL), 0);
        assert_non_null(number_parse(number_format(value).text, &parsed));
        assert_near(parsed, value, 0);
    }
}

static void assert_parses_like_libc(const char *text)
{
    double parsed = 0, expected = strtod(text, NULL);
    if (number_parse(text, &parsed) ? parsed != expected : isfinite(expected))
        fail_msg("%s is read as %.17g", text, parsed);
    if (number_parse_short(text, &parsed) && parsed != expected)
        fail_msg("%s is read as the short number %.17g", text, parsed);
}

TEST(long_numbers_parse_as_the_c_library_does_over_the_whole_range)
{
    random_stream random = {9};
    for (int round = 0; round < 200000; round++) {
        char text[64];
        int length = 1 + random_below(&random, 21), point = random_below(&random, length + 1);
        for (int k = 0; k <= length; k++)
            text[k] = (char)(k == point ? '.' : '0' + random_below(&random, 10));
        text[length + 1] = 0;
        assert_parses_like_libc(text);
        sprintf(text + length + 1, "e%d", random_below(&random, 700) - 360);
        assert_parses_like_libc(text);
    }
}

/* From 2^53 on, every other whole number lies halfway between two doubles. */
TEST(a_number_halfway_between_doubles_goes_to_the_even_one)
{
    random_stream random = {10};
    for (int round = 0; round < 20000; round++) {
        char text[64];
        long long tie = (1LL << 53) + 2LL * random_below(&random, 1 << 30) + 1;
        for (int off = -1; off <= 1; off++) {
            snprintf(text, sizeof text, "%llde-2", 100 * tie + off);
            assert_parses_like_libc(text);
        }
    }
}

/* The rule by which released tables were printed, and by which verify compares their text. */
static void assert_prints_by_the_rule(double value)
{
    char expected[64];
    double size = fabs(value);
    snprintf(expected, sizeof expected, "%.17g", value);
    if (LDBL_MANT_DIG >= 64 && size >= 1e-4 && size < 1e15) {
        long double scale = 1;
        while (size * scale < 1e16L)
            scale *= 10;
        snprintf(expected, sizeof expected, "%.17Lg",
                 copysignl(floorl(size * scale + 0.5L) / scale, value));
    }
    assert_string_equal(number_format(value).text, expected);
    assert_true(strtod(expected, NULL) == value);
}

TEST(numbers_print_as_the_c_library_lays_them_out)
{
    random_stream random = {11};
    for (int round = 0; round < 100000; round++) {
        double fraction = random_between(&random, 1, 2) * (round % 2 ? 1 : -1);
        assert_prints_by_the_rule(ldexp(fraction, random_below(&random, 2098) - 1074));
        assert_prints_by_the_rule(ldexp(fraction, random_below(&random, 90) - 30));
        assert_prints_by_the_rule(
            ldexp(1 + random_below(&random, 999), random_below(&random, 90) - 40));
    }
    for (int power = -322; power <= 308; power++) {
        double ten = pow(10, power);
        assert_prints_by_the_rule(nextafter(ten, 0));
        assert_prints_by_the_rule(ten);
        assert_prints_by_the_rule(nextafter(ten, INFINITY));
    }
    assert_string_equal(number_format(-0.0).text, "0");
    assert_string_equal(number_format(NAN).text, "");
    assert_string_equal(integer_format(INT64_MIN).text, "-9223372036854775808");
}

/* These differ only where the hash does not look, or have numbers that fall on one slot. */
TEST(names_that_are_much_alike_are_told_apart)
{
    static const char *const FORMS[] = {"x%d",    "x0%d", "x%d_",          "x(%d)",
                                        "x(%d)_", "%d",   "x%d0000000000", "x%dy"};
    enum { KINDS = COUNT_OF(FORMS), COUNT = 3000 * KINDS };
    names all = {0};
    char name[64];
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < COUNT; k++) {
            snprintf(name, sizeof name, FORMS[k % KINDS], k / KINDS * 1024 + 1);
            assert_int_equal(names_find(&all, name), pass ? k : -1);
            assert_succeeds(names_add(&all, name));
            assert_string_equal(names_at(&all, pass * COUNT + k), name);
        }
    assert_int_equal(names_find(&all, ""), -1);
    assert_int_equal(names_find_span(&all, "x1025", 2), 0);
    names_free(&all);
}

/* Just below a power of two with a leading 1, seventeen digits are barely enough. */
TEST(the_most_crowded_numbers_read_back_exactly)
{
    const double edges[] = {1024, 0x1p20, 0x1p40, 0x1p-3, 1000, 1e-4, 1e15};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        double value = edges[i];
        for (int step = 0; step < 20000; step++) {
            assert_near(strtod(number_format(value).text, NULL), value, 0);
            value = nextafter(value, 0);
        }
    }
    assert_string_equal(number_format(-0.25).text, "-0.25");
    assert_string_equal(number_format(1200).text, "1200");
}

TEST(what_is_no_finite_number_is_refused)
{
    const char *const refused[] = {
        "", "-", ".", "nan", "inf", "1e999", "1e", "e5", "1e99999999999999999999"};
    double value = 0;
    int64_t whole = 0;
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_null(number_parse(refused[i], &value));
    assert_null(integer_parse("9223372036854775808", &whole));
    assert_non_null(number_parse("1.5D3", &value));
    assert_near(value, 1500, 0);
}

typedef struct saved_text {
    const char *bytes;
    size_t size;
} saved_text;

#define SAVED(literal)               \
    {                                \
        literal, sizeof(literal) - 1 \
    }

TEST(the_scanner_reads_a_file_however_it_was_saved)
{
    const saved_text forms[] = {SAVED("7\n8 x"),
                                SAVED("\xef\xbb\xbf"
                                      "7\r\n8\xc2\xa0x\r\n"),
                                SAVED("7 ~ note\r8\tx\r\x1a"),
                                SAVED("\xff\xfe"
                                      "7\0\n\0"
                                      "8\0 \0x\0"),
                                SAVED("\0"
                                      "7\0\n\0"
                                      "8\0 \0x")};
    file_path folder = scratch_folder();
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        file_path path = scratch_file(&folder, "text", forms[i].bytes, forms[i].size);
        scanner s;
        double value = 0;
        assert_succeeds(scanner_open(&s, path.text, '~'));
        for (int expected = 7; expected <= 8; expected++) {
            assert_true(scanner_next_word(&s));
            assert_succeeds(scanner_number(&s, "a size", &value));
            assert_near(value, expected, 0);
        }
        assert_fails(scanner_number(&s, "a size", &value), WALRAS_BAD_INPUT,
                     "text:2: found \"x\", expected a size");
        scanner_close(&s);
    }
    scratch_remove(&folder);
}

TEST(options_check_their_values_and_suggest_names)
{
    static const option_spec specs[] = {
        {"max-iterations", OPTION_COUNT, OPTION_STEERS, "N", NULL, ""},
        {"gap", OPTION_NUMBER, OPTION_DEFINES, "X", "0.5", ""},
        {0}};
    options o = {0};
    assert_succeeds(options_declare(&o, specs));
    assert_near(options_number(&o, "gap"), 0.5, 0);
    assert_succeeds(options_set(&o, "Max_Iterations", "1e3"));
    assert_int_equal(options_integer(&o, "max-iterations", 0), 1000);
    assert_fails(options_set(&o, "max-iter", "1"), WALRAS_BAD_INPUT,
                 "did you mean max-iterations?");
    assert_fails(options_set(&o, "gpa", "1"), WALRAS_BAD_INPUT, "did you mean gap?");
    assert_fails(options_set(&o, "zzz", "1"), WALRAS_BAD_INPUT, "--help lists them");
    assert_fails(options_set(&o, "max-iterations", "2.5"), WALRAS_BAD_INPUT,
                 "expected a whole number");
    assert_fails(options_set(&o, "gap", "-1"), WALRAS_BAD_INPUT, "found \"-1\"");
    options_free(&o);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_parse_as_the_c_library_does),
        cmocka_unit_test(long_numbers_parse_as_the_c_library_does_over_the_whole_range),
        cmocka_unit_test(a_number_halfway_between_doubles_goes_to_the_even_one),
        cmocka_unit_test(numbers_print_as_the_c_library_lays_them_out),
        cmocka_unit_test(names_that_are_much_alike_are_told_apart),
        cmocka_unit_test(the_most_crowded_numbers_read_back_exactly),
        cmocka_unit_test(what_is_no_finite_number_is_refused),
        cmocka_unit_test(the_scanner_reads_a_file_however_it_was_saved),
        cmocka_unit_test(options_check_their_values_and_suggest_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
