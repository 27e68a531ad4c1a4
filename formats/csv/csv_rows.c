#include "formats/csv/csv_rows.h"

#include <math.h>

typedef struct row_reader {
    const csv_column_spec *columns;
    int count;
    csv_table *table;
    int_list place; /* by column: where the file has it, or -1 */
    double_list cells;
    text_buffer words;
} row_reader;

static failure *read_header(row_reader *f, const notifier *warnings)
{
    csv_table *t = f->table;
    TRY(csv_read_header(t, f->columns[0].name));
    RESIZE(f->place, f->count);
    for (int k = 0; k < f->count; k++) {
        f->place.at[k] = csv_column(t, f->columns[k].name);
        if (f->columns[k].kind != COLUMN_OPTIONAL)
            TRY(csv_need(t, f->columns[k].name, &f->place.at[k]));
    }
    csv_warn_of_unused(t, warnings);
    return NULL;
}

static failure *keep_text(row_reader *f, const char *text, double *cell)
{
    *cell = (double)f->words.count;
    do
        APPEND(f->words, *text);
    while (*text++);
    return NULL;
}

static failure *read_cell(row_reader *f, const csv_column_spec *spec, int place, double *cell)
{
    *cell = spec->fallback;
    if (spec->kind != COLUMN_TEXT)
        return (spec->kind == COLUMN_OPTIONAL ? csv_optional : csv_number)(
            f->table, place, spec->least, spec->most, cell);
    return keep_text(f, csv_text(f->table, place), cell);
}

static failure *read_rows(row_reader *f, const notifier *warnings, record *to)
{
    scanner *s = &f->table->text;
    TRY(read_header(f, warnings));
    FOR_ROWS (f->table) {
        for (int k = 0; k < f->count; k++) {
            double cell = 0;
            TRY(read_cell(f, &f->columns[k], f->place.at[k], &cell));
            APPEND(f->cells, cell);
        }
        APPEND(f->cells, s->line);
    }
    if (!f->cells.count)
        return scanner_expected(s, "a row");
    RECORD_PUT(to, "cells", f->cells.at, f->cells.count);
    RECORD_PUT(to, "text", f->words.at, f->words.count);
    return NULL;
}

static void free_reader(row_reader *f)
{
    void *lists[] = {f->place.at, f->cells.at, f->words.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
}

failure *csv_rows_read(csv_table *t, const csv_column_spec *columns, int count,
                       const notifier *warnings, record *to)
{
    row_reader f = {.columns = columns, .count = count, .table = t};
    failure *failed = read_rows(&f, warnings, to);
    free_reader(&f);
    return failed;
}

static failure *place_titles(row_reader *f, const csv_arrays *given)
{
    for (int k = 0; k < f->count; k++)
        APPEND(f->place, -1);
    for (int place = 0; place < given->columns; place++) {
        const char *title = given->titles[place] ? given->titles[place] : "";
        int k = 0;
        while (k < f->count && strcmp(title, f->columns[k].name) != 0)
            k++;
        if (k >= f->count || f->place.at[k] >= 0 || f->columns[k].kind == COLUMN_TEXT)
            return failure_new(WALRAS_BAD_INPUT,
                               "found the column \"%s\", which is unknown or repeated", title);
        f->place.at[k] = place;
    }
    return NULL;
}

static failure *take_cell(row_reader *f, const csv_arrays *given, int row, int k, double *cell)
{
    const csv_column_spec *spec = &f->columns[k];
    if (spec->kind == COLUMN_TEXT && given->names && given->names[row])
        return keep_text(f, given->names[row], cell);
    int place = f->place.at[k];
    *cell = place < 0 ? NAN : given->values[(size_t)row * (size_t)given->columns + (size_t)place];
    if (isnan(*cell) && spec->kind != COLUMN_OPTIONAL)
        return failure_new(WALRAS_BAD_INPUT, "row %d has no %s", row, spec->name);
    if (*cell < spec->least || *cell > spec->most)
        return failure_new(WALRAS_BAD_INPUT, "row %d: found %g, expected %s from %g to %g", row,
                           *cell, spec->name, spec->least, spec->most);
    *cell = isnan(*cell) ? spec->fallback : *cell;
    return NULL;
}

static failure *take_rows(row_reader *f, const csv_arrays *given, record *to)
{
    TRY(place_titles(f, given));
    for (int row = 0; row < given->rows; row++) {
        for (int k = 0; k < f->count; k++) {
            double cell = 0;
            TRY(take_cell(f, given, row, k, &cell));
            APPEND(f->cells, cell);
        }
        APPEND(f->cells, row);
    }
    RECORD_PUT(to, "cells", f->cells.at, f->cells.count);
    RECORD_PUT(to, "text", f->words.at, f->words.count);
    return NULL;
}

failure *csv_rows_take(const csv_arrays *given, const csv_column_spec *columns, int count,
                       record *to)
{
    row_reader f = {.columns = columns, .count = count};
    failure *failed = take_rows(&f, given, to);
    free_reader(&f);
    return failed;
}

failure *csv_rows_view(csv_rows *s, const char *path, int columns)
{
    s->path = path;
    s->columns = columns;
    size_t cells = record_count(&s->storage, "cells");
    s->rows = (int)(cells / (size_t)(columns + 1));
    s->text = record_view(&s->storage, "text", FIELD_TEXT, record_count(&s->storage, "text"));
    RECORD_VIEW(&s->storage, "cells", s->cells, cells);
    return NULL;
}
