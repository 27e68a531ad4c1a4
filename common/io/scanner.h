/* The one text scanner. It walks a file line by line and word by word, and its failures give the
 * file, the line, what was found and what was expected. */
#ifndef WALRAS_SCANNER_H
#define WALRAS_SCANNER_H

#include "common/io/text_file.h"

typedef struct scanner {
    const char *path;
    text_buffer text;
    uint64_t hash; /* of the text, before any code page is converted */
    const char *at;
    int line;
    char comment;      /* starts a comment that runs to the end of the line; 0 for none */
    char separator;    /* ends a field, and is skipped with it; 0 for none */
    char decimal_mark; /* of the fields so far; 0 until one has it */
} scanner;

/* Close it after a failure too. */
failure *scanner_open(scanner *s, const char *path, char comment);
/* A CSV file of our own, whose header starts with `header`. Leaves the scanner after that line. */
failure *scanner_open_table(scanner *s, const char *path, const char *header);
void scanner_close(scanner *s);
void scanner_rewind(scanner *s);

/* Skips blanks, comments and line ends. False at the end of the file. */
bool scanner_next_word(scanner *s);

/* Skips blanks. True if this line holds nothing more. */
bool scanner_at_line_end(scanner *s);
void scanner_skip_line(scanner *s);
/* Fails if this line holds anything more. */
failure *scanner_end_row(scanner *s);

/* Each skips blanks, and consumes the text if it comes next. Letter case does not matter. */
bool scanner_accept(scanner *s, char c);
bool scanner_accept_word(scanner *s, const char *word);

/* Each reads the next word of this line. `what` names it in a failure: "a capacity". */
failure *scanner_number(scanner *s, const char *what, double *value);
failure *scanner_nonnegative(scanner *s, const char *what, double *value);
/* For numbers of 0 or more that must add up exactly. Raises `scale` until it makes this one whole
 * too, and fails if that would take more than 15 digits for any. Start it as {1, 0}. */
typedef struct decimal_scale {
    double factor, largest;
} decimal_scale;
/* The same for a number that is at hand; false in place of a failure. */
bool decimal_scale_admit(decimal_scale *scale, double value);
failure *scanner_decimal(scanner *s, const char *what, double *value, decimal_scale *scale);
failure *scanner_within(scanner *s, const char *what, double least, double most, double *value);
failure *scanner_integer(scanner *s, const char *what, int64_t least, int64_t most, int64_t *value);
void scanner_skip_word(scanner *s);

/* Takes the first comma, semicolon or tab of this line as the separator, or else `otherwise`. */
void scanner_find_separator(scanner *s, char otherwise);
/* Skips the line if it holds nothing but separators. */
bool scanner_skip_empty_row(scanner *s);
/* Each reads a field of a user's table, which may be in quotes, and the separator after it. Text is
 * appended with a zero. A number may have a decimal comma where that is not the separator. */
failure *scanner_text_field(scanner *s, text_buffer *to);
failure *scanner_number_field(scanner *s, const char *what, double least, double most,
                              double *value);
/* The same for a field that has been read as text. */
failure *scanner_parse_field(scanner *s, const char *field, const char *what, double least,
                             double most, double *value);

NEVER_NULL failure *scanner_expected(scanner *s, const char *what);
NEVER_NULL PRINTF_LIKE(2) failure *scanner_failure(const scanner *s, const char *format, ...);

/* For a fault that shows only after the file is read. */
NEVER_NULL PRINTF_LIKE(3) failure *input_failure(const char *path, int line, const char *format,
                                                 ...);

#endif
