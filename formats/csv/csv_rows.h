/* All rows of a CSV table at once, in a record that can be sent to other ranks. */
#ifndef WALRAS_CSV_ROWS_H
#define WALRAS_CSV_ROWS_H

#include "common/data/record.h"
#include "formats/csv/csv_table.h"

typedef struct csv_column_spec {
    const char *name;
    enum { COLUMN_TEXT, COLUMN_NUMBER, COLUMN_OPTIONAL } kind;
    double least, most;
    double fallback; /* for an optional column or cell that is missing */
} csv_column_spec;

typedef struct csv_rows {
    const char *path;
    int rows, columns;
    /* Row by row, each followed by its line's number. A cell of text holds an offset into `text`.
     */
    const double *cells;
    const char *text;
    record storage;
} csv_rows;

/* Reads these columns of a table whose text is open. The header is the first line that has the
 * first of them. */
failure *csv_rows_read(csv_table *t, const csv_column_spec *columns, int count,
                       const notifier *warnings, record *to);

/* The same table as arrays. */
typedef struct csv_arrays {
    int rows, columns;
    const char *const *names;  /* by row: the cells of the column of text, if there is one */
    const char *const *titles; /* of the other columns */
    const double *values;      /* row by row; NaN for an empty cell */
} csv_arrays;

/* Makes the same record from arrays. A row's number, from 0, takes the place of its line's. */
failure *csv_rows_take(const csv_arrays *given, const csv_column_spec *columns, int count,
                       record *to);

/* Sets up the rest of `s` once its `storage` has such a record. */
failure *csv_rows_view(csv_rows *s, const char *path, int columns);

static inline const double *csv_rows_at(const csv_rows *s, int row)
{
    return s->cells + (size_t)row * (size_t)(s->columns + 1);
}

static inline const char *csv_rows_text(const csv_rows *s, int row, int column)
{
    return s->text + (size_t)csv_rows_at(s, row)[column];
}

/* The first arguments of input_failure. */
#define CSV_ROWS_PLACE(s, row) (s)->path, (int)csv_rows_at(s, row)[(s)->columns]

#endif
