#include "problems/sheet.h"

#include <strings.h>

typedef struct sheet_file {
    const char *input;
    const column_spec *columns;
    int count;
    scanner text;
    int_list roles; /* by field: its column, or -1 */
    double_list cells;
    text_buffer words, ignored;
} sheet_file;

static bool has_column(const sheet_file *f, int column)
{
    size_t at = 0;
    while (at < f->roles.count && f->roles.at[at] != column)
        at++;
    return at < f->roles.count;
}

static int column_named(const sheet_file *f, char *title)
{
    for (char *c = title; *c; c++)
        if (*c == ' ' || *c == '-')
            *c = '_';
    for (int column = 0; column < f->count; column++)
        if (strcasecmp(title, f->columns[column].name) == 0)
            return column;
    return -1;
}

/* Returns, in `known`, how many of the line's fields are titles of ours. */
static failure *read_titles(sheet_file *f, int *known)
{
    scanner *s = &f->text;
    scanner_find_separator(s, ',');
    f->roles.count = f->ignored.count = 0;
    while (!scanner_at_line_end(s)) {
        size_t start = f->ignored.count;
        TRY(scanner_text_field(s, &f->ignored));
        int column = column_named(f, f->ignored.at + start);
        if (column >= 0 && has_column(f, column))
            return scanner_failure(s, "found the column %s twice", f->columns[column].name);
        APPEND(f->roles, column);
        *known += column >= 0;
        f->ignored.count = column >= 0 || !f->ignored.at[start] ? start : f->ignored.count;
    }
    return NULL;
}

/* Skips any title above it. */
static failure *read_header(sheet_file *f, const notifier *warnings)
{
    scanner *s = &f->text;
    int known = 0;
    while (known < 2 && scanner_next_word(s)) {
        known = 0;
        TRY(read_titles(f, &known));
    }
    if (known < 2)
        scanner_rewind(s);
    for (int column = 0; column < f->count; column++)
        if (f->columns[column].kind != COLUMN_OPTIONAL && (known < 2 || !has_column(f, column)))
            return scanner_failure(s, "found no header with the column %s",
                                   f->columns[column].name);
    for (size_t at = 0; at < f->ignored.count; at += strlen(f->ignored.at + at) + 1)
        notify(warnings, "%s:%d: the column \"%s\" is not used", s->path, s->line,
               f->ignored.at + at);
    s->comment = 0; /* a name may start with # */
    return NULL;
}

static bool field_is_empty(const scanner *s)
{
    const char *at = s->at + strspn(s->at, " \r");
    at += strncmp(at, "\"\"", 2) == 0 ? 2 : 0;
    return *at == s->separator || *at == '\n' || !*at;
}

static failure *read_field(sheet_file *f, int column, double *row)
{
    const column_spec *spec = column < 0 ? NULL : &f->columns[column];
    f->ignored.count = 0;
    if (!spec || (spec->kind == COLUMN_OPTIONAL && field_is_empty(&f->text)))
        return scanner_text_field(&f->text, &f->ignored);
    if (spec->kind != COLUMN_TEXT)
        return scanner_number_field(&f->text, spec->name, spec->least, spec->most, &row[column]);
    row[column] = (double)f->words.count;
    return scanner_text_field(&f->text, &f->words);
}

static failure *read_row(sheet_file *f)
{
    size_t first = f->cells.count;
    for (int column = 0; column < f->count; column++)
        APPEND(f->cells, f->columns[column].fallback);
    APPEND(f->cells, f->text.line);
    for (size_t at = 0; at < f->roles.count; at++)
        TRY(read_field(f, f->roles.at[at], f->cells.at + first));
    return scanner_end_row(&f->text);
}

static failure *parse(job *j, void *file, record *to)
{
    sheet_file *f = file;
    scanner *s = &f->text;
    TRY(job_open_input(j, f->input, options_text(&j->options, f->input), '#', s));
    TRY(read_header(f, &j->warnings));
    while (scanner_next_word(s))
        if (!scanner_skip_empty_row(s))
            TRY(read_row(f));
    if (!f->cells.count)
        return scanner_expected(s, "a row");
    RECORD_PUT(to, "cells", f->cells.at, f->cells.count);
    RECORD_PUT(to, "text", f->words.at, f->words.count);
    return NULL;
}

failure *sheet_read(sheet *s, job *j, const char *input, const column_spec *columns, int count)
{
    sheet_file f = {input, columns, count, .roles = {0}};
    *s = (sheet){options_text(&j->options, input), .columns = count};
    failure *failed = job_read_for_all(j, parse, &f, &s->storage);
    void *lists[] = {f.roles.at, f.cells.at, f.words.at, f.ignored.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    scanner_close(&f.text);
    TRY(failed);
    size_t cells = record_count(&s->storage, "cells");
    s->rows = (int)(cells / (size_t)(count + 1));
    s->text = record_view(&s->storage, "text", FIELD_TEXT, record_count(&s->storage, "text"));
    RECORD_VIEW(&s->storage, "cells", s->cells, cells);
    return NULL;
}
