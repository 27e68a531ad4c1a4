#include "common/base/number.h"

#include "common/base/power_of_ten.h"

#include <endian.h>
#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, EXACT_DIGITS = 15, LARGEST_EXACT_POWER = 22 };
/* So many digits fit in 64 bits, and so many tell any two doubles apart. */
enum { WORD_DIGITS = 19, PRINTED_DIGITS = 17 };
enum { FRACTION_BITS = DBL_MANT_DIG - 1, EXPONENT_BIAS = DBL_MAX_EXP - 1 };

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

/* Rounds bits / 2^dropped to a whole number. False if it is too near a tie to tell. */
static inline bool round_wide(uint128 bits, int dropped, uint64_t *rounded)
{
    uint128 half = (uint128)1 << (dropped - 1), rest = bits & (2 * half - 1);
    *rounded = (uint64_t)(bits >> dropped) + (rest > half);
    return half - rest > WIDE_ERROR;
}

/* mantissa 10^exponent. False near a tie, and beyond the normal doubles. */
static bool convert_wide(uint64_t mantissa, int64_t exponent, double *value)
{
    if (!mantissa || exponent < LEAST_POWER_OF_TEN || exponent > MOST_POWER_OF_TEN)
        return false;
    wide_real product = times_power_of_ten(mantissa, (int)exponent);
    int biased = product.exponent + 127 + EXPONENT_BIAS;
    uint64_t bits = 0;
    if (biased < 1 || biased >= 2 * EXPONENT_BIAS ||
        !round_wide(product.bits, 128 - DBL_MANT_DIG, &bits))
        return false;
    bits += (uint64_t)(biased - 1) << FRACTION_BITS; /* the leading bit adds the 1 again */
    memcpy(value, &bits, sizeof bits);
    return true;
}

static int64_t leading_zeros(const char *at, const char *end)
{
    int64_t zeros = 0;
    for (at += *at == '-' || *at == '+'; at < end && (*at == '0' || *at == '.'); at++)
        zeros += *at == '0';
    return zeros;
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
    bool fits = digits + decimals <= WORD_DIGITS ||
                digits + decimals - leading_zeros(text, at) <= WORD_DIGITS;
    if (fits && at - text <= LONGEST_NUMBER && convert_wide(mantissa, exponent, value)) {
        *value = *text == '-' ? -*value : *value;
        return at;
    }
    *value = parse_with_libc(text, at);
    return isfinite(*value) ? at : NULL;
}

/* A positive number as  digits 10^(exponent - 16),  with 17 digits. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

static const uint64_t LEAST_DIGITS = 10000000000000000;

/* The exponent of 2^binary, rounded down. 78913 / 2^18 is near enough to log10(2). */
static int decimal_exponent(int binary)
{
    return (binary * 78913) >> 18;
}

/* In extended precision the 17th digit is off by at most 0.51, and up to 0.55 still reads back as
 * the same double. Stored tables are verified by their text, so this rounding must stay. */
static decimal round_extended(double size, int binary)
{
    static const double TENS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10,
                                  1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21};
    int decimals = PRINTED_DIGITS - 2 - decimal_exponent(binary);
    decimals += (long double)size * TENS[decimals] < 1e16L;
    long double raised = (long double)size * TENS[decimals] + 0.5L;
    /* A cast would have to switch the rounding mode, which is slow. */
    long long nearest = llrintl(raised);
    return (decimal){(uint64_t)(nearest - (nearest > raised)), PRINTED_DIGITS - 1 - decimals};
}

/* As printf rounds  mantissa 2^(binary - 52).  False near a tie. */
static bool round_exactly(uint64_t mantissa, int binary, decimal *d)
{
    for (d->exponent = decimal_exponent(binary);; d->exponent++) {
        wide_real raised = times_power_of_ten(mantissa, PRINTED_DIGITS - 1 - d->exponent);
        if (!round_wide(raised.bits, FRACTION_BITS - binary - raised.exponent, &d->digits))
            return false;
        if (d->digits <= 10 * LEAST_DIGITS)
            return true;
    }
}

/* The eight digits of a number, one in each byte, with the first in the lowest. Each step divides
 * all parts of the word at once, by a multiplication. */
static inline uint64_t spread_digits(uint64_t number)
{
    uint64_t fours = number / 10000 | number % 10000 << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
    return tens | (twos - 10 * tens) << 8;
}

static inline void put_digits(char *to, uint64_t spread)
{
    uint64_t text = htole64(spread | 0x3030303030303030);
    memcpy(to, &text, sizeof text);
}

/* Writes 17 digits, and returns how many there are without the zeros at the end. */
static inline int print_digits(char *to, uint64_t digits)
{
    uint64_t middle = spread_digits(digits / 100000000 % 100000000);
    uint64_t last = spread_digits(digits % 100000000);
    *to = (char)('0' + digits / LEAST_DIGITS);
    put_digits(to + 1, middle);
    put_digits(to + 9, last);
    return last ? 17 - __builtin_clzll(last) / 8 : middle ? 9 - __builtin_clzll(middle) / 8 : 1;
}

static char *print_exponent(char *to, int exponent)
{
    int size = abs(exponent);
    *to++ = 'e';
    *to++ = exponent < 0 ? '-' : '+';
    if (size >= 100)
        *to++ = (char)('0' + size / 100);
    *to++ = (char)('0' + size / 10 % 10);
    *to++ = (char)('0' + size % 10);
    return to;
}

/* In the layout of %.17g. */
static char *print_decimal(char *to, decimal d)
{
    if (d.digits == 10 * LEAST_DIGITS)
        d = (decimal){LEAST_DIGITS, d.exponent + 1};
    if (d.exponent < 0 && d.exponent >= -4) {
        memcpy(to, "0.000", sizeof "0.000");
        to += 1 - d.exponent;
        return to + print_digits(to, d.digits);
    }
    bool scientific = d.exponent < 0 || d.exponent >= PRINTED_DIGITS;
    int whole = scientific ? 1 : d.exponent + 1, count = print_digits(to + 1, d.digits);
    for (int k = 0; k < whole; k++)
        to[k] = to[k + 1];
    to[whole] = '.';
    to += count > whole ? count + 1 : whole;
    return scientific ? print_exponent(to, d.exponent) : to;
}

static char *print_with_libc(char *to, double size)
{
    int length = snprintf(to, NUMBER_ROOM - 1, "%.17g", size);
    char *comma = strchr(to, ',');
    if (comma)
        *comma = '.';
    return to + length;
}

char *number_print(char *to, double value)
{
    if (value == 0 || !isfinite(value)) {
        *to = '0';
        return to + (value == 0);
    }
    *to = '-';
    to += value < 0;
    double size = fabs(value);
    uint64_t bits = 0, leading = (uint64_t)1 << FRACTION_BITS;
    memcpy(&bits, &size, sizeof bits);
    int binary = (int)(bits >> FRACTION_BITS) - EXPONENT_BIAS;
    decimal d;
    if (LDBL_MANT_DIG >= 64 && size >= 1e-4 && size < 1e15)
        d = round_extended(size, binary);
    else if (size < DBL_MIN || !round_exactly(bits % leading + leading, binary, &d))
        return print_with_libc(to, size);
    return print_decimal(to, d);
}

number_text number_format(double value)
{
    number_text printed = {""};
    *number_print(printed.text, value) = 0;
    return printed;
}

number_text integer_format(int64_t value)
{
    number_text printed = {""};
    if (value > -(1LL << 48) && value < 1LL << 48)
        return number_format((double)value);
    snprintf(printed.text, sizeof printed.text, "%lld", (long long)value);
    return printed;
}
