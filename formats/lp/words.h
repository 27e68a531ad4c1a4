/* The words of an LP file: names, numbers, signs and relations. The functions that take a
 * scanner's address move to the next word first. */
#ifndef WALRAS_LP_WORDS_H
#define WALRAS_LP_WORDS_H

#include "common/base/number.h"
#include "formats/lp/reader.h"

/* Kinds of characters. The rare ones are 0, a comment's \, a form feed, and the first byte of a
 * no-break space, which other characters have too. */
enum {
    LP_BLANK = 1,
    LP_NEWLINE = 2,
    LP_SIGN = 4,
    LP_RELATION = 8,
    LP_OPERATOR = 16,
    LP_OPENS_INDEX = 32,
    LP_RARE = 64
};

extern const unsigned char LP_KINDS[256];

static inline bool lp_is(char c, unsigned kinds)
{
    return LP_KINDS[(unsigned char)c] & kinds;
}

/* lp_label_length for a label that may have indices or rare characters. */
size_t lp_any_label_length(const char *at);

/* The length of the label or the name that starts here, or 0. Only a label may start with a digit.
 */
static inline size_t lp_label_length(const char *at)
{
    size_t length = 0;
    while (!lp_is(at[length], ~0U))
        length++;
    return lp_is(at[length], LP_OPENS_INDEX | LP_RARE) ? lp_any_label_length(at) : length;
}

static inline size_t lp_name_length(const char *at)
{
    return is_digit(*at) || *at == '.' || *at == '[' ? 0 : lp_label_length(at);
}

bool lp_at_label(scanner s);
/* Copies the next `length` bytes to r->name. */
failure *lp_copy_name(lp_reader *r, size_t length);
/* Moves past a name of that length, and finds its column or adds one. */
failure *lp_take_column(lp_reader *r, size_t length, int *j);

/* Accepts the word only on the present line. */
bool lp_accept_word(scanner *s, const char *word);
/* Returns the product of the signs, 1 or -1, or 0 if there is no sign. */
double lp_accept_signs(scanner *s);
bool lp_accept_number(scanner *s, double *value);
/* Accepts a number with its signs. It may be infinite. */
bool lp_accept_bound(scanner *s, double *value);
/* Returns L, G or E, or 0 if no relation comes next. */
char lp_accept_relation(scanner *s);
bool lp_at_relation(scanner s);

static inline char lp_turned_round(char relation)
{
    return (char)(relation == 'L' ? 'G' : relation == 'G' ? 'L' : relation);
}

#endif
