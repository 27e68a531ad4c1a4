/* Numbers as text, the same in every locale. */
#ifndef WALRAS_NUMBER_H
#define WALRAS_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Each reads a number at `text` and returns where it ends, or NULL if there is none. Reals are
 * finite, correctly rounded, and may have a Fortran exponent (1.5D3). */
const char *number_parse(const char *text, double *value);
const char *integer_parse(const char *text, int64_t *value);

typedef struct number_text {
    char text[32];
} number_text;

/* With the 17 digits that read back as the same double. Empty for one that is not finite. */
number_text number_format(double value);
number_text integer_format(int64_t value);

#endif
