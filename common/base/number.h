/* Numbers as text, the same in every locale. */
#ifndef WALRAS_NUMBER_H
#define WALRAS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Each reads a number at `text` and returns where it ends, or NULL if there is none. Reals are
 * finite, correctly rounded, and may have a Fortran exponent (1.5D3). */
const char *number_parse(const char *text, double *value);
const char *integer_parse(const char *text, int64_t *value);

/* The same for a number such as 12.5, with few digits, no sign and no exponent; NULL for others. */
static inline const char *number_parse_short(const char *text, double *value)
{
    enum { EXACT_DIGITS = 15 };
    const char *at = text;
    uint64_t digits = 0, scale = 1;
    for (; is_digit(*at); at++)
        digits = 10 * digits + (uint64_t)(*at - '0');
    if (at > text && *at == '.')
        for (at++; is_digit(*at); at++, scale *= 10)
            digits = 10 * digits + (uint64_t)(*at - '0');
    if (at == text || at - text > EXACT_DIGITS || (*at | ' ') == 'e' || (*at | ' ') == 'd')
        return NULL;
    *value = (double)(int64_t)digits / (double)(int64_t)scale;
    return at;
}

enum { NUMBER_ROOM = 32 };

typedef struct number_text {
    char text[NUMBER_ROOM];
} number_text;

/* With the 17 digits that read back as the same double. Empty for one that is not finite. */
number_text number_format(double value);
number_text integer_format(int64_t value);
/* Writes the text of number_format, and returns its end, where there is no zero. It may overwrite
 * all of NUMBER_ROOM bytes. */
char *number_print(char *to, double value);

#endif
