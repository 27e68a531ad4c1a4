/* The parts of the reader of LP files. */
#ifndef WALRAS_LP_H
#define WALRAS_LP_H

#include "formats/model/linear_model.h"

typedef enum lp_section {
    LP_MINIMISE,
    LP_MAXIMISE,
    LP_CONSTRAINTS,
    LP_BOUNDS,
    LP_GENERAL,
    LP_BINARY,
    LP_END,
    LP_UNSOLVABLE
} lp_section;

typedef struct lp_heading {
    const char *words;
    lp_section opens;
    unsolvable holds; /* for LP_UNSOLVABLE */
} lp_heading;

/* How a file sets its headings apart, which tells them from columns of the same name. */
typedef struct lp_style {
    size_t heading_indent;   /* of the last heading */
    bool capital;            /* whether that starts with one */
    bool objective_indented; /* more than its heading */
    bool indented;           /* likewise the last line of this section, or else the objective */
} lp_style;

typedef struct lp_column_use {
    int last_entry;    /* or -1 */
    int lone_on_right; /* its line, if it is named only once, and on a right-hand side */
} lp_column_use;

typedef struct lp_reader {
    linear_model *model;
    scanner *text;
    const notifier *warnings;
    lp_section in;
    lp_style style;
    LIST(char) name;
    LIST(lp_column_use) uses;
    names exponents;                  /* the e1 of 3e1, which may have been meant as a column */
    int free_with_upper, upper_alone; /* counts of bounds that writers mean differently */
} lp_reader;

/* ---- lp_words.c. Those that take a scanner's address move to the next word first. ---- */

/* 0 if no name starts here. A label may also start with a digit. */
size_t lp_label_length(const char *at);
size_t lp_name_length(const char *at);
bool lp_at_label(scanner s);
/* Copies the next `length` bytes to r->name. */
failure *lp_copy_name(lp_reader *r, size_t length);

/* Keeps to this line. */
bool lp_accept_word(scanner *s, const char *word);
/* 1 or -1; 0 if there is none. */
double lp_accept_signs(scanner *s);
bool lp_accept_number(scanner *s, double *value);
/* A number with its signs, which may be infinite. */
bool lp_accept_bound(scanner *s, double *value);
/* L, G or E; 0 if there is none. */
char lp_accept_relation(scanner *s);
bool lp_at_relation(scanner s);

/* For looking ahead: the first moves past a term, and the second past all that have a sign. */
void lp_skip_term(scanner *s);
void lp_skip_signed_terms(scanner *s);

/* ---- lp_headings.c ---- */

/* Moves past the words of a heading, if such open the line. They may yet be a name. */
const lp_heading *lp_match_heading(scanner *s);
/* Where a column could stand in the objective: whether the next word is a heading instead. */
bool lp_objective_ends(const lp_reader *r);
/* Between statements: enters the next section, if one starts here. Otherwise `found` is NULL. */
failure *lp_accept_heading(lp_reader *r, const lp_heading **found);
/* Notes how the statement that comes next is indented. */
void lp_note_indent(lp_reader *r);

#endif
