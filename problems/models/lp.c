/* Reads the LP format of CPLEX, as most modelling tools write it. */
#include "common/number.h"
#include "problems/models/linear_model.h"

#include <ctype.h>
#include <stdio.h>

typedef enum section {
    NO_SECTION,
    MINIMISE,
    MAXIMISE,
    CONSTRAINTS,
    BOUNDS,
    GENERAL,
    BINARY,
    END,
    UNSUPPORTED
} section;

static const struct {
    const char *words;
    section opens;
} HEADINGS[] = {{"minimize", MINIMISE},
                {"minimise", MINIMISE},
                {"minimum", MINIMISE},
                {"min", MINIMISE},
                {"maximize", MAXIMISE},
                {"maximise", MAXIMISE},
                {"maximum", MAXIMISE},
                {"max", MAXIMISE},
                {"subject to", CONSTRAINTS},
                {"such that", CONSTRAINTS},
                {"s.t.", CONSTRAINTS},
                {"st.", CONSTRAINTS},
                {"st", CONSTRAINTS},
                {"bounds", BOUNDS},
                {"bound", BOUNDS},
                {"generals", GENERAL},
                {"general", GENERAL},
                {"gen", GENERAL},
                {"integers", GENERAL},
                {"integer", GENERAL},
                {"binaries", BINARY},
                {"binary", BINARY},
                {"bin", BINARY},
                {"end", END},
                {"semi-continuous", UNSUPPORTED},
                {"semis", UNSUPPORTED},
                {"semi", UNSUPPORTED},
                {"sos", UNSUPPORTED}};

static const char NOT_IN_NAMES[] = " \t\r\f\n\\+-*^<>=:";

typedef struct lp_reader {
    linear_model *model;
    scanner *text;
    LIST(char) name;
    int_list last_entry; /* by column, or -1 */
} lp_reader;

static size_t name_length(const char *at)
{
    size_t length = strcspn(at, NOT_IN_NAMES);
    const char *no_break_space = memmem(at, length, "\xc2\xa0", 2);
    return no_break_space ? (size_t)(no_break_space - at) : length;
}

static bool starts_line(const scanner *s)
{
    const char *at = s->at;
    while (at > s->text.at && strchr(" \t\r\f", at[-1]))
        at--;
    return at == s->text.at || at[-1] == '\n';
}

static bool accept_whole_word(scanner *s, const char *word)
{
    scanner after = *s;
    if (!scanner_accept_word(&after, word) || name_length(after.at))
        return false;
    *s = after;
    return true;
}

/* Moves to the next word, and past it if it is a heading. */
static section accept_heading(scanner *s)
{
    if (!scanner_next_word(s) || !starts_line(s))
        return NO_SECTION;
    for (size_t h = 0; h < COUNT_OF(HEADINGS); h++) {
        scanner after = *s;
        if (!accept_whole_word(&after, HEADINGS[h].words))
            continue;
        /* A row or a column may have such a name. */
        bool alone = scanner_at_line_end(&after);
        if (!alone && HEADINGS[h].opens > MAXIMISE && strchr(":<>=+-", *after.at))
            return NO_SECTION;
        *s = after;
        return HEADINGS[h].opens;
    }
    return NO_SECTION;
}

static bool at_section_end(scanner *s)
{
    bool more = scanner_next_word(s);
    scanner ahead = *s;
    return !more || accept_heading(&ahead) != NO_SECTION;
}

static bool at_name(scanner *s)
{
    return !at_section_end(s) && name_length(s->at) && !isdigit((unsigned char)*s->at) &&
           !strchr(".[", *s->at);
}

static failure *take_name(lp_reader *r)
{
    size_t length = name_length(r->text->at);
    RESIZE(r->name, length + 1);
    COPY(r->name.at, r->text->at, length);
    r->name.at[length] = 0;
    r->text->at += length;
    return NULL;
}

static failure *read_column(lp_reader *r, int *j)
{
    if (!at_name(r->text))
        return scanner_expected(r->text, "the name of a variable, in a linear term");
    TRY(take_name(r));
    *j = names_find(&r->model->columns, r->name.at);
    if (*j >= 0)
        return NULL;
    *j = names_count(&r->model->columns);
    APPEND(r->last_entry, -1);
    return linear_model_add_column(r->model, r->name.at);
}

/* 0 if there is none. */
static double accept_signs(scanner *s)
{
    double sign = 0;
    for (; scanner_next_word(s) && strchr("+-", *s->at); s->at++)
        sign = (*s->at == '-') != (sign < 0) ? -1 : 1;
    return sign;
}

static bool accept_number(scanner *s, double *value)
{
    const char *end = scanner_next_word(s) ? number_parse(s->at, value) : NULL;
    s->at = end ? end : s->at;
    return end;
}

static bool accept_bound(scanner *s, double *value)
{
    scanner after = *s;
    double sign = accept_signs(&after) < 0 ? -1 : 1, size = INFINITY;
    if (!accept_whole_word(&after, "inf") && !accept_whole_word(&after, "infinity") &&
        !accept_number(&after, &size))
        return false;
    *value = model_bound(sign * size);
    *s = after;
    return true;
}

/* L, G or E; 0 if there is none. */
static char accept_relation(scanner *s)
{
    static const char *const SIGNS[] = {"<=", "=<", "<", ">=", "=>", ">", "==", "="};
    scanner_next_word(s);
    for (size_t k = 0; k < COUNT_OF(SIGNS); k++)
        if (scanner_accept_word(s, SIGNS[k]))
            return "LLLGGGEE"[k];
    return 0;
}

/* "5 <=" before an expression. The relation is turned round, as if it came after. */
static char accept_left_side(scanner *s, double *value)
{
    scanner after = *s;
    if (!accept_bound(&after, value))
        return 0;
    char relation = accept_relation(&after);
    *s = relation ? after : *s;
    return (char)(relation == 'L' ? 'G' : relation == 'G' ? 'L' : relation);
}

/* Row -1 is the objective. */
static failure *add_term(lp_reader *r, int row, int j, double value)
{
    linear_program *p = &r->model->program;
    int last = r->last_entry.at[j];
    if (row < 0) {
        p->columns.at[j].cost += value;
    } else if (last >= 0 && p->entries.at[last].row == row) {
        p->entries.at[last].value += value;
    } else {
        r->last_entry.at[j] = (int)p->entries.count;
        TRY(program_add_entry(p, row, j, value));
    }
    return NULL;
}

static failure *read_expression(lp_reader *r, int row, double *constant)
{
    scanner *s = r->text;
    for (bool first = true; !at_section_end(s) && !strchr("<>=", *s->at); first = false) {
        double sign = accept_signs(s), size = 1;
        if (sign == 0 && !first)
            return scanner_expected(s, row < 0 ? "+, - or Subject To" : "+, -, <=, >= or =");
        bool number = accept_number(s, &size);
        if (isinf(model_bound(size)))
            return scanner_failure(s, "found %g, expected a coefficient below 1e20", size);
        size *= sign < 0 ? -1 : 1;
        if (number && !scanner_accept(s, '*') && !at_name(s)) {
            *constant += size;
            continue;
        }
        int j = 0;
        TRY(read_column(r, &j));
        TRY(add_term(r, row, j, size));
    }
    return NULL;
}

/* Leaves the label in r->name, which is empty if there is none. */
static failure *read_label(lp_reader *r)
{
    scanner_next_word(r->text);
    scanner before = *r->text;
    TRY(take_name(r));
    if (!scanner_accept(r->text, ':')) {
        *r->text = before;
        r->name.at[0] = 0;
    }
    return NULL;
}

static failure *read_constraint(lp_reader *r)
{
    linear_model *m = r->model;
    int row = names_count(&m->rows);
    char unnamed[16];
    snprintf(unnamed, sizeof unnamed, "c%d", row + 1);
    TRY(read_label(r));
    TRY(linear_model_add_row(m, r->name.at[0] ? r->name.at : unnamed, (row_form){0}));

    double left = NAN, right = NAN, constant = 0;
    char before = accept_left_side(r->text, &left);
    TRY(read_expression(r, row, &constant));
    char after = accept_relation(r->text);
    if (!after || (before && (before == after || before == 'E' || after == 'E')))
        return scanner_expected(r->text, "one of <=, >= and =, or a range a <= ... <= b");
    if (!accept_bound(r->text, &right))
        return scanner_expected(r->text, "a right-hand side");
    if (before && (after == 'L' ? left > right : left < right))
        return scanner_failure(r->text, "found a range whose ends are the wrong way round");
    m->forms.at[row] = before && isinf(right)
                           ? (row_form){before, left - constant, NAN}
                           : (row_form){after, right - constant, before ? right - left : NAN};
    return NULL;
}

static void set_bound(linear_column *column, char relation, double value)
{
    column->lower = relation == 'G' || relation == 'E' ? value : column->lower;
    column->upper = relation == 'L' || relation == 'E' ? value : column->upper;
}

static failure *read_bound(lp_reader *r)
{
    scanner *s = r->text;
    double value = 0;
    int j = 0;
    char before = accept_left_side(s, &value);
    TRY(read_column(r, &j));
    linear_column *column = &r->model->program.columns.at[j];
    set_bound(column, before, value);
    if (accept_whole_word(s, "free")) {
        column->lower = -INFINITY;
        column->upper = INFINITY;
        return NULL;
    }
    char after = accept_relation(s);
    if (after ? !accept_bound(s, &value) : !before)
        return scanner_expected(s, after ? "a bound" : "<=, >=, = or free");
    set_bound(column, after, value);
    return NULL;
}

static failure *read_integer(lp_reader *r, bool binary)
{
    int j = 0;
    TRY(read_column(r, &j));
    linear_column *column = &r->model->program.columns.at[j];
    column->integer = true;
    column->lower = binary ? fmax(column->lower, 0) : column->lower;
    column->upper = binary ? fmin(column->upper, 1) : column->upper;
    return NULL;
}

static failure *read_sections(lp_reader *r)
{
    scanner *s = r->text;
    section in = accept_heading(s);
    if (in != MINIMISE && in != MAXIMISE)
        return scanner_expected(s, "Minimize or Maximize");
    r->model->sense = in == MINIMISE ? 1 : -1;
    scanner_accept(s, ':');
    TRY(read_label(r));
    TRY(names_add(&r->model->objective, r->name.at));
    TRY(read_expression(r, -1, &r->model->constant));
    while (in != END) {
        section heading = accept_heading(s);
        if (heading != NO_SECTION)
            in = heading;
        else if (!*s->at)
            return scanner_expected(s, "End");
        else if (in == CONSTRAINTS)
            TRY(read_constraint(r));
        else if (in == BOUNDS)
            TRY(read_bound(r));
        else if (in == GENERAL || in == BINARY)
            TRY(read_integer(r, in == BINARY));
        else
            return scanner_expected(s, in == UNSUPPORTED
                                           ? "no SOS sets and no semi-continuous variables"
                                           : "Subject To");
    }
    return NULL;
}

failure *lp_read(linear_model *m, scanner *text)
{
    lp_reader r = {.model = m, .text = text};
    text->comment = '\\';
    failure *failed = read_sections(&r);
    free(r.name.at);
    free(r.last_entry.at);
    return failed;
}
