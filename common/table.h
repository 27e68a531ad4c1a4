/* A user's CSV table, read row by row. Its header names the columns, in any order and letter case,
 * and may stand below a title. Commas, semicolons, tabs or else blanks separate the fields. */
#ifndef WALRAS_TABLE_H
#define WALRAS_TABLE_H

#include "common/names.h"
#include "common/scanner.h"

typedef struct table {
    scanner text; /* the caller opens it; its line is the present row's */
    names titles;
    int header_line;
    int repeated;    /* a column that was asked for and is there twice, plus 1 */
    LIST(bool) used; /* by column: it was asked for */
    failure *failed; /* on its way out of FOR_ROWS */
    text_buffer fields;
    LIST(size_t) starts;
} table;

/* Wherever `titles` is taken, | separates the names that a column may have, the best first. */

/* The header is the first line that has this column. */
failure *table_read_header(table *t, const char *titles);
/* Safe on a zeroed table. */
void table_close(table *t);

/* -1 if there is none; its fields then read as empty. */
int table_column(table *t, const char *titles);
failure *table_need(table *t, const char *titles, int *column);

void table_warn_of_unused(const table *t, const notifier *warnings);

failure *table_next_row(table *t, bool *found);

/* Returns from the calling function if a row cannot be read. */
#define FOR_ROWS(t)                                     \
    for (bool found_ = true; found_;)                   \
        if (((t)->failed = table_next_row(t, &found_))) \
            return (t)->failed;                         \
        else if (found_)

/* Puts the file and the row in front of a failure. Passes NULL through. */
failure *table_locate(const table *t, failure *failed);

const char *table_text(const table *t, int column);
/* Likewise, but 12.0 is 12, as which a spreadsheet may have found it. */
const char *table_id(table *t, int column);
failure *table_number(table *t, int column, double least, double most, double *value);
/* Leaves the value as it is if the field is empty. */
failure *table_optional(table *t, int column, double least, double most, double *value);

#endif
