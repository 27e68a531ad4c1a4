#include "common/base/number.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, EXACT_DIGITS = 15, LARGEST_EXACT_POWER = 22 };

const char *integer_parse(const char *text, int64_t *value)
{
    bool negative = *text == '-';
    text += negative || *text == '+';
    if (!is_digit(*text))
        return NULL;
    int64_t magnitude = 0;
    for (; is_digit(*text); text++)
        if (__builtin_mul_overflow(magnitude, 10, &magnitude) ||
            __builtin_add_overflow(magnitude, *text - '0', &magnitude))
            return NULL;
    *value = negative ? -magnitude : magnitude;
    return text;
}

static double parse_with_libc(const char *start, const char *end)
{
    char copy[LONGEST_NUMBER + 1] = "";
    if (end - start > LONGEST_NUMBER)
        return NAN;
    for (int i = 0; start + i < end; i++)
        copy[i] = (char)(start[i] == 'd' || start[i] == 'D' ? 'e' : start[i]);
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return NAN;
    double value = strtod_l(copy, NULL, plain);
    freelocale(plain);
    return value;
}

const char *number_parse(const char *text, double *value)
{
    static const double power_of_ten[LARGEST_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

    const char *at = text + (*text == '-' || *text == '+');
    uint64_t mantissa = 0;
    int64_t digits = 0, decimals = 0, exponent = 0;
    for (; is_digit(*at); at++, digits++)
        mantissa = 10 * mantissa + (uint64_t)(*at - '0');
    if (*at == '.')
        for (at++; is_digit(*at); at++, decimals++)
            mantissa = 10 * mantissa + (uint64_t)(*at - '0');
    if (digits + decimals == 0)
        return NULL;
    if (*at == 'e' || *at == 'E' || *at == 'd' || *at == 'D') {
        at = integer_parse(at + 1, &exponent);
        if (!at || llabs(exponent) > INT32_MAX)
            return NULL;
    }
    exponent -= decimals;

    /* With both operands exact, one multiplication or division rounds correctly (Clinger). */
    if (digits + decimals <= EXACT_DIGITS && llabs(exponent) <= LARGEST_EXACT_POWER) {
        double magnitude = exponent < 0 ? (double)mantissa / power_of_ten[-exponent]
                                        : (double)mantissa * power_of_ten[exponent];
        *value = *text == '-' ? -magnitude : magnitude;
        return at;
    }
    *value = parse_with_libc(text, at);
    return isfinite(*value) ? at : NULL;
}

/* Large tables would spend most of their time in printf. In extended precision the 17th digit is
 * off by at most 0.51, and up to 0.55 still reads back as the same double. */
static bool format_quickly(double value, char *text)
{
    enum { DIGITS = 17 };
    double size = fabs(value);
    if (LDBL_MANT_DIG < 64 || !(size >= 1e-4 && size < 1e15))
        return false;
    int decimals = 0;
    long double scale = 1;
    for (; size * scale < 1e16L; decimals++)
        scale *= 10;
    uint64_t digits = (uint64_t)(size * scale + 0.5L);
    for (; decimals && digits % 10 == 0; decimals--)
        digits /= 10;

    char reversed[2 * DIGITS];
    int length = 0;
    for (int place = 0; digits || place <= decimals; place++, digits /= 10) {
        if (place && place == decimals)
            reversed[length++] = '.';
        reversed[length++] = (char)('0' + digits % 10);
    }
    if (value < 0)
        *text++ = '-';
    while (length)
        *text++ = reversed[--length];
    return true;
}

number_text number_format(double value)
{
    number_text printed = {""};
    if (value == 0)
        return (number_text){"0"};
    if (!isfinite(value) || format_quickly(value, printed.text))
        return printed;
    snprintf(printed.text, sizeof printed.text, "%.17g", value);
    char *comma = strchr(printed.text, ',');
    if (comma)
        *comma = '.';
    return printed;
}

number_text integer_format(int64_t value)
{
    number_text printed = {""};
    if (llabs(value) >= 1LL << 48 || !format_quickly((double)value, printed.text))
        snprintf(printed.text, sizeof printed.text, "%lld", (long long)value);
    return printed;
}
