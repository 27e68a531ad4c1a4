/* For `verify`: reads a CSV table of a result cell by cell, and compares each cell with what it
 * should be. Failures give the file, the line and the column's title. */
#ifndef WALRAS_FAMILY_WRITTEN_TABLE_H
#define WALRAS_FAMILY_WRITTEN_TABLE_H

#include "common/io/files.h"
#include "common/io/scanner.h"

typedef struct written_table {
    scanner text; /* its line is the present row's, for scanner_failure */
    file_path path;
    text_buffer titles, cell;
    const char *title; /* of the cell read last; NULL before a row's first */
    bool more;         /* the row has another cell */
} written_table;

/* Opens folder/file, whose first line must be `header`, and has `check` go through the rows. Fails
 * if that leaves a cell or a row unread. */
typedef failure *written_reader(written_table *w, void *context);
failure *written_check(const char *folder, const char *file, const char *header,
                       written_reader *check, void *context);

/* Whether another row follows the present one, whose cells have all been read. */
bool written_has_row(const written_table *w);
/* Moves to the next row, which must be there. Fails if the present one has a cell left. */
failure *written_row(written_table *w);

/* Each reads the row's next cell. The text lasts until the next is read; an empty cell is NaN. */
failure *written_text(written_table *w, const char **text);
failure *written_number(written_table *w, double *value);
failure *written_within(written_table *w, double least, double most, double *value);
failure *written_integer(written_table *w, int least, int most, int *value);

/* What a cell must hold: a text, or else a number. A number that is not finite matches an empty
 * cell. */
typedef struct expected_cell {
    const char *text;
    double value, tolerance;
} expected_cell;

#define CELL_TEXT(text) ((expected_cell){text, 0, 0})
#define CELL_EXACT(value) ((expected_cell){NULL, (double)(value), 0})
#define CELL_NEAR(value, tolerance) ((expected_cell){NULL, value, tolerance})

failure *written_cells(written_table *w, const expected_cell *cells, size_t count);

/* Compares the row's next cells with these, and returns from the calling function if they
 * differ. */
#define EXPECT_CELLS(w, ...)                             \
    TRY(written_cells(w, (expected_cell[]){__VA_ARGS__}, \
                      sizeof((expected_cell[]){__VA_ARGS__}) / sizeof(expected_cell)))

#endif
