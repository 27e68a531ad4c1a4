#include "formats/csv/csv_rows.h"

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

static failure *read_cell(row_reader *f, const csv_column_spec *spec, int place, double *cell)
{
    *cell = spec->fallback;
    if (spec->kind != COLUMN_TEXT)
        return (spec->kind == COLUMN_OPTIONAL ? csv_optional : csv_number)(
            f->table, place, spec->least, spec->most, cell);
    const char *text = csv_text(f->table, place);
    *cell = (double)f->words.count;
    do
        APPEND(f->words, *text);
    while (*text++);
    return NULL;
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

failure *csv_rows_read(csv_table *t, const csv_column_spec *columns, int count,
                       const notifier *warnings, record *to)
{
    row_reader f = {.columns = columns, .count = count, .table = t};
    failure *failed = read_rows(&f, warnings, to);
    void *lists[] = {f.place.at, f.cells.at, f.words.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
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
