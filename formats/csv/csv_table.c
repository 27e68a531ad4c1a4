/* A table's rows and fields. */
#include "formats/csv/csv_table.h"

#include "common/io/options.h"
#include "formats/csv/titles.h"

#include <math.h>

failure *csv_read_fields(csv_table *t)
{
    scanner *s = &t->text;
    t->fields.count = t->starts.count = 0;
    for (bool more = true; more;) {
        const char *start = s->at;
        APPEND(t->starts, t->fields.count);
        TRY(scanner_text_field(s, &t->fields));
        more = s->at > start && s->at[-1] == s->separator;
    }
    if (*s->at && *s->at != '\n')
        return scanner_expected(s, "a separator after the closing quote");
    return NULL;
}

const char *csv_title(const csv_table *t, int column)
{
    return names_at(&t->written, column);
}

/* Only now is it known which columns no one wants. */
static void warn_of_lookalikes(csv_table *t)
{
    for (int column = 0; column < names_count(&t->titles); column++)
        for (int k = 0; !t->columns.at[column].used && k < names_count(&t->absent); k++) {
            const char *titles = names_at(&t->absent, k);
            if (title_likeness(csv_title(t, column), titles) == UNLIKE)
                continue;
            t->columns.at[column].used = true;
            notify(t->warnings, "%s:%d: the column \"%s\" is not used; if it is %.*s, call it that",
                   t->text.path, t->header_line, csv_title(t, column), (int)strcspn(titles, "|"),
                   titles);
        }
    names_free(&t->absent);
}

static void warn_of_thousands(const csv_table *t)
{
    bool decimal = false;
    for (size_t column = 0; column < t->columns.count; column++)
        decimal |= t->columns.at[column].numbers.decimal;
    for (int column = 0; column < names_count(&t->titles); column++) {
        const thousands *seen = &t->columns.at[column].numbers;
        if (thousands_in_doubt(seen, t->text.separator, decimal))
            notify(
                t->warnings,
                "%s:%d: the mark in \"%s\", in the column \"%s\", is taken for a decimal one; if "
                "it stands between thousands, write the numbers without it",
                t->text.path, seen->line, seen->example, csv_title(t, column));
    }
}

failure *csv_locate(const csv_table *t, failure *failed)
{
    return failed ? failure_prefix(failed, "%s:%d: ", t->text.path, t->text.line) : NULL;
}

/* With a field too many, or a last row that breaks off, numbers would land in the wrong columns. */
static failure *check_width(const csv_table *t)
{
    int count = (int)t->starts.count, wanted = names_count(&t->titles);
    while (count > wanted && !*csv_text(t, count - 1))
        count--;
    while (wanted > count && !*names_at(&t->titles, wanted - 1))
        wanted--;
    if (count > wanted || (count < wanted && !*t->text.at && t->header_line))
        return scanner_failure(&t->text, "found %d fields, expected %d as in the header%s", count,
                               wanted, count < wanted ? "; is the file truncated?" : "");
    return NULL;
}

/* As pandas, R, databases and spreadsheets write a missing value. */
static bool is_missing(const csv_table *t, const char *text)
{
    bool may_be = (*text | ' ') == 'n' || *text == '#' || *text == '<';
    return may_be && t->marks_missing && word_among(text, "NaN|NA|N/A|#N/A|<NA>|NULL");
}

failure *csv_next_row(csv_table *t, bool *found)
{
    scanner *s = &t->text;
    if (t->out_of_memory)
        return failure_no_memory();
    if (t->repeated)
        return input_failure(s->path, t->header_line, "found the column %s twice",
                             names_at(&t->titles, t->repeated - 1));
    if (names_count(&t->absent))
        warn_of_lookalikes(t);
    if (!t->before_row)
        scanner_skip_line(s);
    t->before_row = false;
    while (*s->at && scanner_skip_empty_row(s))
        continue;
    *found = *s->at;
    if (!*found) {
        warn_of_thousands(t);
        return NULL;
    }
    t->row = s->at;
    t->row_line = s->line;
    TRY(csv_read_fields(t));
    TRY(check_width(t));
    /* A column that is needed keeps them: a node may be called NA. */
    for (size_t column = 0; column < t->starts.count && column < t->columns.count; column++)
        if (!t->columns.at[column].needed && is_missing(t, csv_text(t, (int)column)))
            t->fields.at[t->starts.at[column]] = '\0';
    return NULL;
}

static void return_to(csv_table *t, const char *row, int line)
{
    t->text.at = row;
    t->text.line = line;
    t->before_row = true;
}

failure *csv_look_ahead(csv_table *t, failure *(*look)(void *context), void *context)
{
    const notifier *warnings = t->warnings;
    const char *row = t->row;
    int line = t->row_line;
    bool found = false;
    return_to(t, row, line);
    t->warnings = NULL;
    TRY(look(context));
    t->warnings = warnings;
    return_to(t, row, line);
    return csv_next_row(t, &found);
}

const char *csv_text(const csv_table *t, int column)
{
    return column >= 0 && column < (int)t->starts.count ? t->fields.at + t->starts.at[column] : "";
}

const char *csv_id(csv_table *t, int column)
{
    const char *text = csv_text(t, column);
    size_t digits = strspn(text, "0123456789");
    double value = 0;
    const char *end =
        digits && text[digits] && strchr(text, '+') ? number_parse(text, &value) : NULL;
    if (end && !*end && value == trunc(value) && value <= 0x1p53) {
        t->columns.at[column].id = integer_format((int64_t)value);
        return t->columns.at[column].id.text;
    }
    bool has_mark = digits && (text[digits] == '.' || text[digits] == ',');
    if (has_mark && text[digits + 1] == '0' && !text[digits + 1 + strspn(text + digits + 1, "0")]) {
        thousands_observe(&t->columns.at[column].numbers, text, t->text.line);
        t->fields.at[t->starts.at[column] + digits] = '\0';
    }
    return text;
}

failure *csv_number(csv_table *t, int column, double least, double most, double *value)
{
    const char *what = column >= 0 ? csv_title(t, column) : "a number";
    const char *text = csv_text(t, column);
    TRY(scanner_parse_field(&t->text, text, what, least, most, value));
    thousands *seen = &t->columns.at[column].numbers;
    thousands_observe(seen, text, t->text.line);
    /* A coordinate such as 12.345 is too usual to be doubted, unless semicolons separate. */
    seen->exempt = least < 0 && t->text.separator != ';';
    return NULL;
}

failure *csv_optional(csv_table *t, int column, double least, double most, double *value)
{
    const char *text = csv_text(t, column);
    return *text && !is_missing(t, text) ? csv_number(t, column, least, most, value) : NULL;
}
