/* Mends a file of words that has been through a spreadsheet, or got a title, so that its reader
 * sees blanks and decimal points as usual. Lines keep their numbers. Tables with a header have
 * table.h instead. */
#ifndef WALRAS_TIDY_H
#define WALRAS_TIDY_H

#include "common/io/scanner.h"

typedef enum tidy_rows {
    ROWS_OF_NUMBERS, /* lines that start otherwise do not tell what a comma means */
    ROWS_WITH_NAMES  /* these may hold commas, and fields may be empty */
} tidy_rows;

/* Turns quotes and separators into blanks, and decimal commas into points. Fails where a comma
 * could mean two things. */
failure *tidy_fields(scanner *s, tidy_rows rows);

/* Blanks out a few lines at the top, if one that starts with an opener follows: "NAME|ROWS". */
void tidy_title(scanner *s, const char *openers);

/* For a file that starts with numbers: moves past a few lines of words, and says if it did. */
bool tidy_skip_title(scanner *s);

#endif
