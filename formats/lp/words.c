#include "formats/lp/words.h"

#include "formats/lp/building.h"

#include <ctype.h>

const unsigned char LP_KINDS[256] = {
    [' '] = LP_BLANK,       ['\t'] = LP_BLANK,      ['\r'] = LP_BLANK,   ['\n'] = LP_NEWLINE,
    ['+'] = LP_SIGN,        ['-'] = LP_SIGN,        ['<'] = LP_RELATION, ['>'] = LP_RELATION,
    ['='] = LP_RELATION,    ['*'] = LP_OPERATOR,    ['^'] = LP_OPERATOR, [':'] = LP_OPERATOR,
    ['['] = LP_OPENS_INDEX, ['('] = LP_OPENS_INDEX, [0] = LP_RARE,       ['\\'] = LP_RARE,
    ['\f'] = LP_RARE,       [0xc2] = LP_RARE};

/* The end of a part of a label, which is within an index or outside one. */
static const char *span_end(const char *at, bool in_index)
{
    unsigned stops = in_index ? ~(unsigned)(LP_SIGN | LP_OPERATOR) : ~0U;
    while ((!lp_is(*at, stops) || (at[0] == '\xc2' && at[1] != '\xa0')) &&
           !(in_index && (*at == ']' || *at == ')')))
        at++;
    return at;
}

size_t lp_any_label_length(const char *at)
{
    const char *end = span_end(at, false);
    /* An index may hold signs and colons, as in flow[-1] or load(12:00). */
    while (lp_is(*end, LP_OPENS_INDEX)) {
        const char *closer = span_end(end + 1, true);
        end = span_end(*closer == ']' || *closer == ')' ? closer : end + 1, false);
    }
    return (size_t)(end - at);
}

bool lp_at_label(scanner s)
{
    size_t length = lp_label_length(s.at);
    s.at += length;
    return length && scanner_accept(&s, ':');
}

failure *lp_copy_name(lp_reader *r, size_t length)
{
    RESIZE(r->name, length + 1);
    COPY(r->name.at, r->text->at, length);
    r->name.at[length] = 0;
    return NULL;
}

failure *lp_take_column(lp_reader *r, size_t length, int *j)
{
    r->text->at += length;
    return lp_find_column(r, r->text->at - length, length, j);
}

bool lp_accept_word(scanner *s, const char *word)
{
    scanner after = *s;
    if (!scanner_accept_word(&after, word) || lp_label_length(after.at))
        return false;
    *s = after;
    return true;
}

double lp_accept_signs(scanner *s)
{
    double sign = 0;
    for (; scanner_next_word(s) && (*s->at == '+' || *s->at == '-'); s->at++)
        sign = (*s->at == '-') != (sign < 0) ? -1 : 1;
    return sign;
}

/* A name may follow a number at once: 2ex is 2 ex, 3d1 is 3 d1, and 3d+2x is 3 d + 2 x. So a D
 * opens an exponent only as Fortran prints it, in 15D-01 or 1.5D+12. */
static bool is_exponent(const char *at, bool after_point)
{
    bool has_sign = *at && (at[1] == '+' || at[1] == '-');
    if (tolower((unsigned char)*at) == 'e')
        return is_digit(at[1 + has_sign]);
    if (tolower((unsigned char)*at) != 'd' || !has_sign || !is_digit(at[2]) || !is_digit(at[3]))
        return false;
    return !lp_label_length(at + 4) && (at[2] == '0' || (after_point && *at == 'D'));
}

bool lp_accept_number(scanner *s, double *value)
{
    char digits[401];
    if (!scanner_next_word(s) || !(is_digit(*s->at) || *s->at == '.'))
        return false;
    size_t length = strspn(s->at, "0123456789.");
    const char *text = s->at;
    if (isalpha((unsigned char)text[length]) && length < sizeof digits &&
        !is_exponent(text + length, memchr(text, '.', length))) {
        text = COPY(digits, text, length);
        digits[length] = 0;
    }
    const char *end = number_parse(text, value);
    s->at += end ? end - text : 0;
    return end;
}

bool lp_accept_bound(scanner *s, double *value)
{
    scanner after = *s;
    double sign = lp_accept_signs(&after) < 0 ? -1 : 1, size = INFINITY;
    if (!lp_accept_number(&after, &size) && !lp_accept_word(&after, "inf") &&
        !lp_accept_word(&after, "infinity"))
        return false;
    *value = model_bound(sign * size);
    *s = after;
    return true;
}

bool lp_at_relation(scanner s)
{
    return scanner_next_word(&s) && strchr("<>=", *s.at);
}

char lp_accept_relation(scanner *s)
{
    static const char *const SIGNS[] = {"<=", "=<", "<", ">=", "=>", ">", "==", "="};
    if (!scanner_next_word(s) || !lp_at_relation(*s))
        return 0;
    size_t k = 0;
    while (!scanner_accept_word(s, SIGNS[k]))
        k++;
    return "LLLGGGEE"[k];
}
