/* A table's header, and which of its columns is which. */
#include "formats/csv/csv_table.h"

#include "formats/csv/titles.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

/* A header whose key is only like the one wanted must be this near the top. */
enum { MOST_LINES_GUESSED = 10 };

static failure *add_title(csv_table *t, char *title)
{
    TRY(names_add(&t->written, title));
    for (char *c = title; *c; c++)
        *c = (char)(*c == ' ' || *c == '-' ? '_' : tolower((unsigned char)*c));
    APPEND(t->columns, (csv_column_state){0});
    return names_add(&t->titles, title);
}

static void forget_titles(csv_table *t)
{
    names_free(&t->titles);
    names_free(&t->written);
    t->columns.count = 0;
    t->repeated = 0;
}

static failure *read_titles(csv_table *t, char separator)
{
    scanner_find_separator(&t->text, separator);
    forget_titles(t);
    TRY(csv_read_fields(t));
    for (size_t column = 0; column < t->starts.count; column++)
        TRY(add_title(t, t->fields.at + t->starts.at[column]));
    return NULL;
}

static int first_length(const char *titles)
{
    return (int)strcspn(titles, "|");
}

static failure *lacks(const csv_table *t, int line, const char *titles)
{
    return input_failure(t->text.path, line, "found no header with the column %.*s",
                         first_length(titles), titles);
}

static int find_exact(csv_table *t, const char *titles)
{
    for (const char *at = titles; *at; at += *at == '|') {
        size_t length = strcspn(at, "|");
        int found = -1;
        for (int column = 0; column < names_count(&t->titles); column++) {
            const char *title = names_at(&t->titles, column);
            if (strlen(title) != length || strncasecmp(title, at, length) != 0)
                continue;
            t->repeated = found >= 0 ? column + 1 : t->repeated;
            t->columns.at[found = column].used = true;
        }
        if (found >= 0)
            return found;
        at += length;
    }
    return -1;
}

/* The unused column that is most like those titles, if it is the only one and like enough. */
static int find_alike(const csv_table *t, const char *titles, likeness least)
{
    int found = -1;
    likeness best = UNLIKE;
    for (int column = 0; t->warnings && column < names_count(&t->titles); column++) {
        likeness own =
            t->columns.at[column].used ? UNLIKE : title_likeness(csv_title(t, column), titles);
        found = own > best ? column : own == best ? -1 : found;
        best = own > best ? own : best;
    }
    return best >= least ? found : -1;
}

/* A title above the header has one field, or a number such as a year. */
static bool may_be_header(const csv_table *t, const char *titles)
{
    int count = 0;
    bool alike = false;
    for (int column = 0; column < names_count(&t->titles); column++) {
        const char *title = csv_title(t, column);
        if (*title && !title[strspn(title, "0123456789.-")])
            return false;
        count += *title != '\0';
        alike |= title_likeness(title, titles) != UNLIKE;
    }
    return alike && count > 1;
}

static failure *find_header(csv_table *t, const char *titles, char separator, bool guess,
                            bool *found)
{
    scanner *s = &t->text;
    scanner_rewind(s);
    for (; scanner_next_word(s) && !(guess && s->line > MOST_LINES_GUESSED); scanner_skip_line(s)) {
        while (s->at > s->text.at && s->at[-1] != '\n')
            s->at--; /* a tab at the start ends an empty field */
        t->header_line = s->line;
        failure *failed = read_titles(t, separator);
        if (failed && failed->status != WALRAS_BAD_INPUT)
            return failed;
        failure_free(failed); /* a title need not close its quotes */
        *found = guess ? may_be_header(t, titles) : find_exact(t, titles) >= 0;
        if (*found) {
            s->comment = 0; /* a name may start with it */
            break;
        }
    }
    return NULL;
}

/* Blanks come last, or the words of a title could pass for a header. */
failure *csv_read_header(csv_table *t, const char *titles)
{
    bool found = false;
    TRY(find_header(t, titles, ',', false, &found));
    if (!found && t->warnings)
        TRY(find_header(t, titles, ',', true, &found));
    if (!found)
        TRY(find_header(t, titles, ' ', false, &found));
    return found ? NULL : lacks(t, 1, titles);
}

failure *csv_open(csv_table *t, const input_log *inputs, const char *name, const char *path,
                  const char *titles)
{
    t->warnings = inputs->warnings;
    t->marks_missing = true;
    TRY(input_open(inputs, name, path, 0, &t->text));
    return csv_read_header(t, titles);
}

failure *csv_assume_header(csv_table *t, const char *titles)
{
    forget_titles(t);
    scanner_find_separator(&t->text, ' ');
    t->text.comment = 0;
    t->header_line = 0;
    t->before_row = true;
    for (const char *at = titles; *at; at += *at == '|') {
        char title[64];
        snprintf(title, sizeof title, "%.*s", first_length(at), at);
        TRY(add_title(t, title));
        at += first_length(at);
    }
    return NULL;
}

void csv_close(csv_table *t)
{
    scanner_close(&t->text);
    forget_titles(t);
    names_free(&t->absent);
    free(t->columns.at);
    free(t->fields.at);
    free(t->starts.at);
    *t = (csv_table){0};
}

int csv_exact_column(csv_table *t, const char *titles)
{
    int column = find_exact(t, titles);
    if (column < 0 && (column = find_alike(t, titles, SAME_LETTERS)) >= 0)
        t->columns.at[column].used = true;
    return column;
}

int csv_column(csv_table *t, const char *titles)
{
    int column = csv_exact_column(t, titles);
    failure *failed = column < 0 && t->warnings ? names_add(&t->absent, titles) : NULL;
    t->out_of_memory |= failed != NULL;
    failure_free(failed);
    return column;
}

static int guess(csv_table *t, const char *titles, likeness least)
{
    int column = csv_column(t, titles);
    if (column >= 0 || (column = find_alike(t, titles, least)) < 0)
        return column;
    t->columns.at[column].used = true;
    notify(t->warnings, "%s:%d: the column \"%s\" is taken for %.*s", t->text.path, t->header_line,
           csv_title(t, column), first_length(titles), titles);
    return column;
}

int csv_guess(csv_table *t, const char *titles)
{
    return guess(t, titles, CLOSELY_LIKE);
}

failure *csv_need(csv_table *t, const char *titles, int *column)
{
    if ((*column = guess(t, titles, LOOSELY_LIKE)) >= 0) {
        t->columns.at[*column].needed = true;
        return NULL;
    }
    failure *failed = lacks(t, t->header_line, titles);
    for (int other = 0, listed = 0; t->warnings && other < names_count(&t->titles); other++)
        if (!t->columns.at[other].used && title_likeness(csv_title(t, other), titles) != UNLIKE)
            failed =
                failure_suffix(failure_suffix(failed, listed++ ? ", " : "; these are like it: "),
                               csv_title(t, other));
    return failed;
}

int csv_last_unused(csv_table *t)
{
    int found = -1, count = 0;
    for (int column = 0; column < names_count(&t->titles); column++)
        if (!t->columns.at[column].used && *csv_title(t, column))
            found = column, count++;
    if (count != 1)
        return -1;
    t->columns.at[found].used = true;
    return found;
}

void csv_warn_of_unused(const csv_table *t, const notifier *warnings)
{
    for (int column = 0; column < names_count(&t->titles); column++)
        if (!t->columns.at[column].used && *names_at(&t->titles, column))
            notify(warnings, "%s:%d: the column \"%s\" is not used", t->text.path, t->header_line,
                   names_at(&t->titles, column));
}
