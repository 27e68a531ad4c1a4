#include "problems/sheet.h"

#include "formats/csv/csv_table.h"

typedef struct sheet_file {
    const char *input;
    const column_spec *columns;
    int count;
    table table;
    int_list place; /* by column: where the file has it, or -1 */
    double_list cells;
    text_buffer words;
} sheet_file;

static failure *read_header(sheet_file *f, const notifier *warnings)
{
    table *t = &f->table;
    TRY(table_read_header(t, f->columns[0].name));
    RESIZE(f->place, f->count);
    for (int k = 0; k < f->count; k++) {
        f->place.at[k] = table_column(t, f->columns[k].name);
        if (f->columns[k].kind != COLUMN_OPTIONAL)
            TRY(table_need(t, f->columns[k].name, &f->place.at[k]));
    }
    table_warn_of_unused(t, warnings);
    return NULL;
}

static failure *read_cell(sheet_file *f, const column_spec *spec, int place, double *cell)
{
    *cell = spec->fallback;
    if (spec->kind != COLUMN_TEXT)
        return (spec->kind == COLUMN_OPTIONAL ? table_optional : table_number)(
            &f->table, place, spec->least, spec->most, cell);
    const char *text = table_text(&f->table, place);
    *cell = (double)f->words.count;
    do
        APPEND(f->words, *text);
    while (*text++);
    return NULL;
}

static failure *parse(job *j, void *file, record *to)
{
    sheet_file *f = file;
    scanner *s = &f->table.text;
    TRY(job_open_input(j, f->input, options_text(&j->options, f->input), '#', s));
    TRY(read_header(f, &j->warnings));
    FOR_ROWS (&f->table) {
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

failure *sheet_read(sheet *s, job *j, const char *input, const column_spec *columns, int count)
{
    sheet_file f = {input, columns, count, .place = {0}};
    *s = (sheet){options_text(&j->options, input), .columns = count};
    failure *failed = job_read_for_all(j, parse, &f, &s->storage);
    void *lists[] = {f.place.at, f.cells.at, f.words.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    table_close(&f.table);
    TRY(failed);
    size_t cells = record_count(&s->storage, "cells");
    s->rows = (int)(cells / (size_t)(count + 1));
    s->text = record_view(&s->storage, "text", FIELD_TEXT, record_count(&s->storage, "text"));
    RECORD_VIEW(&s->storage, "cells", s->cells, cells);
    return NULL;
}
