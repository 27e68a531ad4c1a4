#include "formats/lp/plain.h"

#include "formats/lp/building.h"
#include "formats/lp/headings.h"
#include "formats/lp/words.h"

#include <limits.h>
#include <strings.h>

/* The scanner's place, small enough to stay in registers. */
typedef struct cursor {
    const char *at;
    int64_t line;
} cursor;

static cursor cursor_of(const scanner *s)
{
    return (cursor){s->at, s->line};
}

static void move_to(scanner *s, cursor c)
{
    s->at = c.at;
    s->line = c.line < INT_MAX ? (int)c.line : INT_MAX;
}

static inline const char *after_blanks(const char *at)
{
    while (lp_is(*at, LP_BLANK))
        at++;
    return at;
}

/* False at a comment, a rare blank, or the end of the file. */
static inline bool next_word(cursor *c)
{
    for (; lp_is(*c->at, LP_BLANK | LP_NEWLINE); c->at++)
        c->line += *c->at == '\n';
    return !lp_is(*c->at, LP_RARE);
}

/* Moves past one sign, if there is one. */
static inline double take_sign(const char **at)
{
    if (!lp_is(**at, LP_SIGN))
        return 1;
    double sign = **at == '-' ? -1 : 1;
    *at = after_blanks(*at + 1);
    return sign;
}

/* An exponent must be like e+5, since e5 and d+5 may hold a column's name. */
static const char *parse_long(const char *at, double *value)
{
    const char *letter = at;
    while (is_digit(*letter) || *letter == '.')
        letter++;
    const char *end = letter > at ? number_parse(at, value) : NULL;
    bool doubtful = end && end > letter && !((*letter | ' ') == 'e' && lp_is(letter[1], LP_SIGN));
    return doubtful ? NULL : end;
}

/* Moves past a number below `limit` that stands before a blank or the end of its line. */
static inline bool take_number(const char **at, double limit, double *value)
{
    const char *end = number_parse_short(*at, value);
    if (!end) {
        double size = 0;
        if (!(end = parse_long(*at, &size)) || size >= limit)
            return false;
        *value = size;
    }
    *at = end;
    return lp_is(*end, LP_BLANK | LP_NEWLINE);
}

static inline bool opens_with_inf(const char *at)
{
    return (at[0] | ' ') == 'i' && (at[1] | ' ') == 'n' && (at[2] | ' ') == 'f';
}

/* A term lies on one line, so a name that follows a sign or a number is no heading. */
static inline bool take_term(cursor *c, lp_term *term)
{
    const char *at = c->at;
    double sign = take_sign(&at), size = 1;
    if (is_digit(*at) || *at == '.') {
        if (!take_number(&at, MODEL_INFINITY, &size))
            return false;
        at = after_blanks(at);
    } else if (opens_with_inf(at)) {
        return false;
    }
    size_t length = lp_name_length(at);
    *term = (lp_term){at, length, sign * size};
    c->at = at + length;
    return length && lp_is(*after_blanks(c->at), LP_NEWLINE | LP_SIGN | LP_RELATION);
}

static inline failure *add_term(lp_reader *r, int row, lp_term term)
{
    int j = 0;
    TRY(lp_find_column(r, term.name, term.length, &j));
    return lp_add_term(r, row, j, term.coefficient);
}

failure *lp_read_plain_terms(lp_reader *r, int row)
{
    lp_term term;
    cursor c = cursor_of(r->text);
    while (next_word(&c) && lp_is(*c.at, LP_SIGN) && take_term(&c, &term)) {
        TRY(add_term(r, row, term));
        move_to(r->text, c);
    }
    return NULL;
}

/* Takes <=, >= or =, and the blanks after it. Returns L, G, E or 0. */
static inline char take_relation(const char **at)
{
    const char *sign = *at;
    if (*sign != '=' && !(lp_is(*sign, LP_RELATION) && sign[1] == '='))
        return 0;
    const char *after = sign + (*sign == '=' ? 1 : 2);
    if (lp_is(*after, LP_RELATION))
        return 0;
    *at = after_blanks(after);
    return (char)(*sign == '=' ? 'E' : *sign == '<' ? 'L' : 'G');
}

static bool may_be_heading(const lp_reader *r, cursor c)
{
    scanner s = *r->text;
    s.at = c.at;
    return lp_match_heading(&s);
}

/* A sign or a relation on the next line might go on with the right-hand side. */
static inline bool take_side(cursor *c, row_form *form)
{
    double size = 0;
    char relation = take_relation(&c->at);
    double sign = take_sign(&c->at);
    if (!relation || !take_number(&c->at, MODEL_INFINITY, &size))
        return false;
    *form = (row_form){relation, sign * size + 0.0, NAN};
    return *after_blanks(c->at) == '\n' && next_word(c) && !lp_is(*c->at, LP_SIGN | LP_RELATION);
}

/* The terms wait in r->terms until the whole row has proved plain. */
failure *lp_read_plain_rows(lp_reader *r)
{
    for (cursor c = cursor_of(r->text); next_word(&c); move_to(r->text, c)) {
        const char *name = c.at;
        size_t length = lp_label_length(name);
        if (length && name[length] == ':')
            c.at += length + 1;
        else if (may_be_heading(r, c))
            return NULL;
        else
            length = 0;
        r->terms.count = 0;
        while (next_word(&c) && (!r->terms.count || lp_is(*c.at, LP_SIGN))) {
            RESERVE(r->terms, r->terms.count + 1);
            if (!take_term(&c, &r->terms.at[r->terms.count++]))
                return NULL;
        }
        row_form form;
        if (!take_side(&c, &form))
            return NULL;
        int row = names_count(&r->model->rows);
        TRY(lp_add_row(r, name, length, form));
        for (size_t k = 0; k < r->terms.count; k++)
            TRY(add_term(r, row, r->terms.at[k]));
    }
    return NULL;
}

static inline bool take_bound(const char **at, double *value)
{
    double sign = take_sign(at), size = INFINITY;
    if (opens_with_inf(*at)) {
        bool in_full = ((*at)[3] | ' ') == 'i' && strncasecmp(*at, "infinity", 8) == 0;
        *at += in_full ? strlen("infinity") : strlen("inf");
        if (!lp_is(**at, LP_BLANK | LP_NEWLINE))
            return false;
    } else if (!take_number(at, INFINITY, &size)) {
        return false;
    }
    *value = model_bound(sign * size);
    *at = after_blanks(*at);
    return true;
}

/* Takes what stands before a column's name, which may be nothing. */
static inline bool take_left_bound(const lp_reader *r, cursor *c, lp_bounds *b)
{
    if (!lp_is(*c->at, LP_SIGN) && !is_digit(*c->at))
        return !opens_with_inf(c->at) && !may_be_heading(r, *c);
    return take_bound(&c->at, &b->left) && (b->before = lp_turned_round(take_relation(&c->at)));
}

static inline bool take_right_bound(cursor *c, lp_bounds *b)
{
    if ((b->after = take_relation(&c->at)))
        return take_bound(&c->at, &b->right);
    b->is_free = !b->before && strncasecmp(c->at, "free", 4) == 0;
    c->at += b->is_free ? 4 : 0;
    return b->before || b->is_free;
}

failure *lp_read_plain_bounds(lp_reader *r)
{
    for (cursor c = cursor_of(r->text); next_word(&c); move_to(r->text, c)) {
        lp_bounds b = {0};
        if (!take_left_bound(r, &c, &b))
            return NULL;
        const char *name = c.at;
        size_t length = lp_name_length(name);
        c.at = after_blanks(name + length);
        if (!length || !take_right_bound(&c, &b) || *after_blanks(c.at) != '\n' || !next_word(&c) ||
            lp_is(*c.at, LP_RELATION))
            return NULL;
        int j = 0;
        TRY(lp_find_column(r, name, length, &j));
        lp_set_bounds(r, j, b);
    }
    return NULL;
}
