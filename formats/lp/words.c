#include "formats/lp/words.h"

#include "common/base/number.h"

#include <ctype.h>

#define GAPS " \t\r\f\n\\"

size_t lp_label_length(const char *at)
{
    size_t length = strcspn(at, GAPS "+-*^<>=:[(");
    /* An index may hold signs and colons, as in flow[-1] or load(12:00). */
    while (at[length] == '[' || at[length] == '(') {
        size_t index = 1 + strcspn(at + length + 1, GAPS "<>=[(])");
        length += at[length + index] == ']' || at[length + index] == ')' ? index : 1;
        length += strcspn(at + length, GAPS "+-*^<>=:[(");
    }
    const char *no_break_space = memmem(at, length, "\xc2\xa0", 2);
    return no_break_space ? (size_t)(no_break_space - at) : length;
}

size_t lp_name_length(const char *at)
{
    return is_digit(*at) || *at == '.' || *at == '[' ? 0 : lp_label_length(at);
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
    TRY(lp_copy_name(r, length));
    r->text->at += length;
    *j = names_find(&r->model->columns, r->name.at);
    if (*j >= 0) {
        r->uses.at[*j].lone_on_right = 0;
        return NULL;
    }
    *j = names_count(&r->model->columns);
    APPEND(r->uses, (lp_column_use){.last_entry = -1});
    return linear_model_add_column(r->model, r->name.at);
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
