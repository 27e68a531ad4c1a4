/* Reads the LP format of CPLEX, as most modelling tools write it. */
#include "formats/lp/lp.h"

#include "common/base/number.h"
#include "formats/lp/brackets.h"
#include "formats/lp/building.h"
#include "formats/lp/headings.h"
#include "formats/lp/plain.h"
#include "formats/lp/words.h"
#include "formats/model/quadratic.h"

static failure *read_column(lp_reader *r, int *j)
{
    scanner *s = r->text;
    size_t length = scanner_next_word(s) ? lp_name_length(s->at) : 0;
    if (!length)
        return *s->at == '[' ? model_unsolvable(s, QUADRATIC_TERMS)
                             : scanner_expected(s, "the name of a variable");
    return lp_take_column(r, length, j);
}

/* The terms of a row, or of the objective, as they are gathered. */
typedef struct expression {
    int row;
    double factor;   /* -1 for terms that move to the other side */
    const char *end; /* of a right-hand side; otherwise NULL */
    double constant;
} expression;

/* `number` is where the coefficient just read begins. */
static failure *note_exponent(lp_reader *r, const char *number)
{
    const char *at = r->text->at, *letter = number + strspn(number, "0123456789.");
    if (letter >= at || !is_digit(letter[1]))
        return NULL;
    r->text->at = letter;
    failure *failed = lp_copy_name(r, lp_name_length(letter));
    r->text->at = at;
    TRY(failed);
    return names_find(&r->exponents, r->name.at) < 0 ? names_add(&r->exponents, r->name.at) : NULL;
}

static bool at_column(lp_reader *r, const expression *e)
{
    scanner *s = r->text;
    if (!scanner_next_word(s) || (e->end && s->at >= e->end))
        return false;
    return *s->at == '[' ||
           (lp_name_length(s->at) && (e->row != LP_OBJECTIVE || !lp_objective_ends(r)));
}

static failure *read_term(lp_reader *r, expression *e)
{
    scanner *s = r->text;
    double sign = lp_accept_signs(s) < 0 ? -e->factor : e->factor, size = 1;
    const char *start = s->at;
    if (lp_accept_number(s, &size)) {
        if (isinf(model_bound(size)))
            return scanner_failure(s, "found %g, expected a coefficient below 1e20", size);
        TRY(note_exponent(r, start));
        scanner after_number = *s;
        if (!scanner_accept(s, '*') && !at_column(r, e)) {
            *s = after_number;
            e->constant += sign * size;
            return NULL;
        }
    }
    bool may_be_quadratic = r->takes_quadratic && e->row == LP_OBJECTIVE;
    if (may_be_quadratic && scanner_next_word(s) && *s->at == '[')
        return lp_read_brackets(r, sign * size);
    int j = 0, known = names_count(&r->model->columns);
    TRY(read_column(r, &j));
    if (scanner_accept(s, '^') || scanner_accept(s, '*'))
        return may_be_quadratic
                   ? scanner_failure(s, "found a quadratic term, expected it within [ ... ] / 2")
                   : model_unsolvable(s, QUADRATIC_TERMS);
    if (scanner_accept_word(s, "::"))
        return model_unsolvable(s, ORDERED_SETS);
    r->uses.at[j].lone_on_right = e->end && j == known ? s->line : 0;
    return lp_add_term(r, e->row, j, sign * size);
}

/* Stops at the first word that cannot go on with the sum. */
static failure *read_terms(lp_reader *r, expression *e)
{
    scanner *s = r->text;
    if (!scanner_next_word(s) || lp_at_relation(*s) ||
        (e->row == LP_OBJECTIVE && lp_objective_ends(r)))
        return NULL;
    for (;;) {
        TRY(read_term(r, e));
        if (!e->end)
            TRY(lp_read_plain_terms(r, e->row));
        scanner ahead = *s;
        if (!scanner_next_word(&ahead) || !strchr("+-", *ahead.at) ||
            (e->end && ahead.at >= e->end))
            return NULL;
    }
}

/* Leaves the label in r->name, which is empty if there is none. */
static failure *read_label(lp_reader *r)
{
    scanner *s = r->text;
    bool labelled = scanner_next_word(s) && lp_at_label(*s);
    TRY(lp_copy_name(r, labelled ? lp_label_length(s->at) : 0));
    s->at += strlen(r->name.at);
    return scanner_accept(s, ':') && *s->at == ':' ? model_unsolvable(s, ORDERED_SETS) : NULL;
}

/* The format has one number on the right, and nothing marks the end of a row. So further terms
 * belong to the next row if they run into a relation, and are not on an earlier line than that. */
static const char *find_right_end(scanner s)
{
    double size = 0;
    scanner number = s;
    lp_accept_signs(&number);
    bool has_number = lp_accept_number(&number, &size);
    if (has_number && scanner_at_line_end(&number))
        s = number;
    else
        lp_skip_term(&s);
    while (!scanner_at_line_end(&s) && strchr("+-", *s.at))
        lp_skip_term(&s);
    if (has_number && lp_at_relation(s))
        return number.at;
    const char *line_end = s.at;
    lp_skip_signed_terms(&s);
    return lp_at_relation(s) ? line_end : s.at;
}

/* Moves past "5 <=", if a sum and a second relation follow. */
static char accept_range_start(scanner *s, double *value)
{
    scanner middle = *s;
    if (!lp_accept_bound(&middle, value))
        return 0;
    char relation = lp_accept_relation(&middle);
    if (!relation)
        return 0;
    double size = 0;
    scanner ahead = middle;
    lp_accept_signs(&ahead);
    if (lp_accept_number(&ahead, &size) && scanner_at_line_end(&ahead))
        return 0;
    ahead = middle;
    lp_skip_term(&ahead);
    lp_skip_signed_terms(&ahead);
    if (!lp_at_relation(ahead))
        return 0;
    *s = middle;
    return lp_turned_round(relation);
}

static failure *read_range(lp_reader *r, int row, char before, double left)
{
    expression middle = {.row = row, .factor = 1};
    double right = 0;
    TRY(read_terms(r, &middle));
    char after = lp_accept_relation(r->text);
    if (!after || before == after || before == 'E' || after == 'E')
        return scanner_expected(r->text, "one of <=, >= and =, or a range a <= ... <= b");
    if (!lp_accept_bound(r->text, &right))
        return scanner_expected(r->text, "a number on the right of a range");
    if (after == 'L' ? left > right : left < right)
        return scanner_failure(r->text, "found a range whose ends are the wrong way round");
    r->model->forms.at[row] = isinf(right)
                                  ? (row_form){before, left - middle.constant, NAN}
                                  : (row_form){after, right - middle.constant, right - left};
    return NULL;
}

/* Columns go to the left and constants to the right. "3 <= x" becomes "x >= 3". */
static failure *read_sides(lp_reader *r, int row)
{
    scanner *s = r->text;
    size_t entries = r->model->program.entries.count;
    expression e = {.row = row, .factor = 1};
    TRY(read_terms(r, &e));
    char relation = lp_accept_relation(s);
    if (!relation)
        return scanner_expected(s, "+, -, <=, >= or =");
    scanner after = *s;
    double side = 0;
    if (lp_accept_bound(&after, &side) && isinf(side)) {
        *s = after;
        r->model->forms.at[row] = (row_form){relation, side, NAN};
        return NULL;
    }
    after = *s;
    if (!scanner_next_word(s) || lp_at_relation(*s) || lp_at_label(*s) ||
        (lp_match_heading(&after) && !lp_at_relation(after)))
        return scanner_expected(s, "a right-hand side");
    after = *s;
    /* Xpress writes a set as a row. */
    if (relation == 'E' && (lp_accept_word(&after, "S1") || lp_accept_word(&after, "S2")) &&
        *s->at == 'S' && scanner_at_line_end(&after)) {
        TRY(lp_copy_name(r, strlen("S1")));
        if (names_find(&r->model->columns, r->name.at) < 0)
            return model_unsolvable(s, ORDERED_SETS);
    }
    bool none_on_left = r->model->program.entries.count == entries;
    e.factor = -1;
    e.end = find_right_end(*s);
    TRY(read_terms(r, &e));
    linear_program *p = &r->model->program;
    bool turn = none_on_left && p->entries.count > entries;
    for (size_t k = entries; turn && k < p->entries.count; k++)
        p->entries.at[k].value *= -1;
    r->model->forms.at[row] = turn ? (row_form){lp_turned_round(relation), e.constant, NAN}
                                   : (row_form){relation, 0 - e.constant, NAN};
    return NULL;
}

static failure *read_constraint(lp_reader *r)
{
    linear_model *m = r->model;
    scanner *s = r->text;
    int row = names_count(&m->rows);
    TRY(read_label(r));
    TRY(lp_add_row(r, r->name.at, strlen(r->name.at), (row_form){0}));

    double left = NAN;
    char before = accept_range_start(s, &left);
    TRY(before ? read_range(r, row, before, left) : read_sides(r, row));
    scanner next = *s;
    bool same_line = !scanner_at_line_end(&next);
    if (scanner_next_word(&next) && (!strncmp(next.at, "->", 2) || !strncmp(next.at, "<-", 2) ||
                                     (same_line && !strncmp(next.at, "=>", 2))))
        return model_unsolvable(&next, INDICATORS);
    if (same_line && *next.at == '(')
        return model_unsolvable(s, GENERAL_CONSTRAINTS);
    if (same_line && lp_at_relation(next))
        return scanner_failure(s, "found a second relation, expected a range to have a number "
                                  "alone on its left and on its right");
    return NULL;
}

/* "5 <=" before a column. The relation is turned round, as if it came after. */
static char accept_left_bound(scanner *s, double *value)
{
    scanner after = *s;
    if (!lp_accept_bound(&after, value))
        return 0;
    char relation = lp_accept_relation(&after);
    double other = 0;
    scanner ahead = after;
    /* In "inf <= 3", that is a column. */
    if (!relation || (lp_name_length(s->at) && lp_accept_bound(&ahead, &other)))
        return 0;
    *s = after;
    return lp_turned_round(relation);
}

static failure *read_bound(lp_reader *r)
{
    scanner *s = r->text;
    lp_bounds b = {0};
    int j = 0;
    b.before = accept_left_bound(s, &b.left);
    TRY(read_column(r, &j));
    b.is_free = !b.before && lp_accept_word(s, "free");
    if (!b.is_free) {
        b.after = lp_accept_relation(s);
        if (b.after ? !lp_accept_bound(s, &b.right) : !b.before)
            return scanner_expected(s, b.after ? "a bound" : "<=, >=, = or free");
    }
    lp_set_bounds(r, j, b);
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

static failure *read_objective(lp_reader *r)
{
    scanner *s = r->text;
    const lp_heading *heading = NULL;
    scanner_next_word(s);
    scanner top = *s;
    TRY(lp_accept_heading(r, &heading));
    if (!heading || r->in > LP_MAXIMISE)
        return scanner_expected(&top, "Minimize or Maximize");
    r->model->sense = r->in == LP_MINIMISE ? 1 : -1;
    lp_note_indent(r);
    if (lp_accept_word(s, "multi-objectives") || lp_accept_word(s, "multi-objective"))
        return model_unsolvable(s, SEVERAL_OBJECTIVES);
    TRY(read_label(r));
    TRY(names_add(&r->model->objective, r->name.at));
    expression e = {.row = LP_OBJECTIVE, .factor = 1};
    TRY(read_terms(r, &e));
    r->model->constant = e.constant;
    quadratic_merge(&r->model->quadratic);
    return NULL;
}

/* A section of what cannot be solved does no harm if it is empty, as HiGHS leaves it. */
static failure *read_statement(lp_reader *r, unsolvable holds)
{
    scanner *s = r->text;
    lp_note_indent(r);
    switch (r->in) {
    case LP_CONSTRAINTS:
        return read_constraint(r);
    case LP_BOUNDS:
        return read_bound(r);
    case LP_GENERAL:
    case LP_BINARY:
        return read_integer(r, r->in == LP_BINARY);
    default:
        if (holds != SOLVABLE)
            return model_unsolvable(s, holds);
        if (*s->at == '[' && !r->takes_quadratic)
            return model_unsolvable(s, QUADRATIC_TERMS);
        return failure_suffix(scanner_expected(s, "+, - or Subject To"),
                              lp_at_label(*s) ? "; several objectives cannot be solved" : "");
    }
}

static failure *read_sections(lp_reader *r)
{
    TRY(read_objective(r));
    for (unsolvable holds = SOLVABLE; r->in != LP_END;) {
        const lp_heading *heading = NULL;
        if (r->in == LP_CONSTRAINTS)
            TRY(lp_read_plain_rows(r));
        if (r->in == LP_BOUNDS)
            TRY(lp_read_plain_bounds(r));
        TRY(lp_accept_heading(r, &heading));
        if (heading)
            holds = r->in <= LP_MAXIMISE ? SEVERAL_OBJECTIVES : heading->holds;
        else
            TRY(*r->text->at ? read_statement(r, holds) : scanner_expected(r->text, "End"));
    }
    return NULL;
}

/* The kg of "x <= 4 kg" would silently void its row. */
static failure *check_right_sides(const lp_reader *r)
{
    for (size_t j = 0; j < r->uses.count; j++)
        if (r->uses.at[j].lone_on_right)
            return input_failure(r->text->path, r->uses.at[j].lone_on_right,
                                 "found \"%s\" on a right-hand side and nowhere else; if it is a "
                                 "column, move it to the left",
                                 names_at(&r->model->columns, (int)j));
    return NULL;
}

/* The file may not say here what its writer meant. */
static void warn_of_doubts(const lp_reader *r)
{
    const names *columns = &r->model->columns;
    const char *path = r->text->path;
    for (int k = 0; k < names_count(&r->exponents); k++)
        if (names_find(columns, names_at(&r->exponents, k)) >= 0) {
            notify(r->warnings,
                   "%s: \"%s\" right after a number is read as its exponent; for the column of "
                   "that name, put a blank between",
                   path, names_at(&r->exponents, k));
            break;
        }
    if (r->free_with_upper)
        notify(r->warnings, "%s: columns that are called free after an upper bound keep it (%d)",
               path, r->free_with_upper);
    if (r->upper_alone && strstr(r->text->text.at, "\\ Generated by MPModelProtoExporter"))
        notify(r->warnings,
               "%s: columns with only an upper bound get the lower bound 0 (%d), though "
               "OR-Tools means them to have none; have it write MPS",
               path, r->upper_alone);
    if (strstr(r->text->text.at, "\n\\* constant term = "))
        notify(r->warnings, "%s: the objective's constant is only in a comment, and is left out",
               path);
}

failure *lp_read(linear_model *m, scanner *text, bool quadratic, const notifier *warnings)
{
    lp_reader r = {.model = m, .text = text, .warnings = warnings, .takes_quadratic = quadratic};
    linear_model_reserve(m, text->text.count);
    text->comment = '\\';
    failure *failed = read_sections(&r);
    failed = failed ? failed : check_right_sides(&r);
    failed = failed ? failed : names_index(&m->rows);
    if (!failed)
        warn_of_doubts(&r);
    free(r.name.at);
    free(r.terms.at);
    free(r.uses.at);
    names_free(&r.exponents);
    return failed;
}
