/* A user's CSV table, read row by row. Its header names the columns, in any order and letter case,
 * and may stand below a title. Commas, semicolons, tabs or else blanks separate the fields. */
#ifndef WALRAS_CSV_TABLE_H
#define WALRAS_CSV_TABLE_H

#include "common/base/number.h"
#include "common/data/names.h"
#include "common/io/input_log.h"
#include "formats/csv/thousands.h"

typedef struct csv_column_state {
    bool used;   /* it was asked for */
    bool needed; /* by csv_need */
    thousands numbers;
    number_text id; /* for csv_id */
} csv_column_state;

typedef struct csv_table {
    /* The caller sets these three. */
    scanner text; /* its line is the present row's */
    /* Gets warnings of columns that only look like those asked for, and of ambiguous numbers.
     * With NULL, titles must be exact. */
    const notifier *warnings;
    bool marks_missing; /* NaN, NA, NULL and the like are empty fields */

    names titles, written; /* in lower case with _ for blanks, and as in the file */
    names absent;          /* titles that were asked for and not found, until the first row */
    int header_line;       /* 0 without a header */
    int repeated;          /* a column that was asked for and is there twice, plus 1 */
    LIST(csv_column_state) columns;
    const char *row; /* where the present one starts */
    int row_line;
    bool before_row;    /* the text is at the start of the next */
    bool out_of_memory; /* in csv_column; the first row reports it */
    failure *failed;    /* what FOR_ROWS is about to return */
    text_buffer fields;
    LIST(size_t) starts;
} csv_table;

/* Wherever `titles` is taken, | separates the names that a column may have, the best first. */

/* Opens and notes a file, with warnings and marks for missing values, and reads its header. Close
 * the table after a failure too. */
failure *csv_open(csv_table *t, const input_log *inputs, const char *name, const char *path,
                  const char *titles);
/* The header is the first line that has this column. */
failure *csv_read_header(csv_table *t, const char *titles);
/* Names the columns of a table that has no header, and whose text is at the first row. Here |
 * separates the columns. */
failure *csv_assume_header(csv_table *t, const char *titles);
/* Closes the text too. A zeroed table may be closed. */
void csv_close(csv_table *t);

/* Finds a column, or returns -1, whose fields read as empty. An unused column with a similar title
 * then gets a warning at the first row. */
int csv_column(csv_table *t, const char *titles);
/* Like csv_column without that warning, for a column that changes no result. */
int csv_exact_column(csv_table *t, const char *titles);
/* Like csv_column, but settles for the only column with a closely similar title, with a warning. */
int csv_guess(csv_table *t, const char *titles);
/* Like csv_guess, but also settles for a loosely similar title, and fails if there is none. */
failure *csv_need(csv_table *t, const char *titles, int *column);
/* The only column with a title that has not been asked for; -1 if there are none or several. */
int csv_last_unused(csv_table *t);
/* The column's title as the file has it. */
const char *csv_title(const csv_table *t, int column);

void csv_warn_of_unused(const csv_table *t, const notifier *warnings);

failure *csv_next_row(csv_table *t, bool *found);

/* Lets `look` read on from the present row, without warnings, and then returns to that row. */
failure *csv_look_ahead(csv_table *t, failure *(*look)(void *context), void *context);

/* Returns from the calling function if a row cannot be read. */
#define FOR_ROWS(t)                                   \
    for (bool found_ = true; found_;)                 \
        if (((t)->failed = csv_next_row(t, &found_))) \
            return (t)->failed;                       \
        else if (found_)

/* Puts the file and the row in front of a failure. Passes NULL through. */
failure *csv_locate(const csv_table *t, failure *failed);

const char *csv_text(const csv_table *t, int column);
/* Like csv_text, but 12.0 and 1.2e+01 become 12, since spreadsheets, R and NumPy write ids so. */
const char *csv_id(csv_table *t, int column);
failure *csv_number(csv_table *t, int column, double least, double most, double *value);
/* Leaves the value as it is if the field is empty. */
failure *csv_optional(csv_table *t, int column, double least, double most, double *value);

/* Splits the line at the scanner into fields. The header is read with it too. */
failure *csv_read_fields(csv_table *t);

#endif
