#include "tests/support/check.h"

#include "common/base/number.h"
#include "common/base/random.h"
#include "common/io/options.h"
#include "common/io/scanner.h"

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
        cmocka_unit_test(the_most_crowded_numbers_read_back_exactly),
        cmocka_unit_test(what_is_no_finite_number_is_refused),
        cmocka_unit_test(the_scanner_reads_a_file_however_it_was_saved),
        cmocka_unit_test(options_check_their_values_and_suggest_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
