/* A user's CSV table, whose header names the columns. They may come in any order. */
#ifndef WALRAS_SHEET_H
#define WALRAS_SHEET_H

#include "problems/family/job.h"

typedef struct column_spec {
    const char *name;
    enum { COLUMN_TEXT, COLUMN_NUMBER, COLUMN_OPTIONAL } kind;
    double least, most;
    double fallback; /* for an optional column or cell that is missing */
} column_spec;

typedef struct sheet {
    const char *path;
    int rows, columns;
    const double *cells; /* a text is its place in `text`; each row ends with its line */
    const char *text;
    record storage;
} sheet;

/* Collective. Reads the job's input of this name, whose header has the first column. Free `storage`
 * after a failure too. */
failure *sheet_read(sheet *s, job *j, const char *input, const column_spec *columns, int count);

static inline const double *sheet_row(const sheet *s, int row)
{
    return s->cells + (size_t)row * (size_t)(s->columns + 1);
}

static inline const char *sheet_text(const sheet *s, int row, int column)
{
    return s->text + (size_t)sheet_row(s, row)[column];
}

/* The first arguments of input_failure. */
#define SHEET_PLACE(s, row) (s)->path, (int)sheet_row(s, row)[(s)->columns]

#endif
