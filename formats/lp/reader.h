/* The state that the parts of the LP reader share. */
#ifndef WALRAS_LP_READER_H
#define WALRAS_LP_READER_H

#include "common/io/scanner.h"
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

/* How a file sets its headings apart, which tells them from columns of the same name. */
typedef struct lp_style {
    size_t heading_indent;   /* of the last heading */
    bool capital;            /* that heading starts with a capital letter */
    bool objective_indented; /* the objective is indented more than its heading */
    bool indented;           /* so is the last line of this section, or else the objective */
} lp_style;

typedef struct lp_column_use {
    int last_entry;    /* the column's last entry in the matrix, or -1 */
    int lone_on_right; /* its line, if it is named only once, and on a right-hand side */
} lp_column_use;

typedef struct lp_term {
    const char *name; /* within the text */
    size_t length;
    double coefficient;
} lp_term;

typedef struct lp_reader {
    linear_model *model;
    scanner *text;
    const notifier *warnings;
    bool takes_quadratic; /* in the objective */
    lp_section in;
    lp_style style;
    LIST(char) name;
    LIST(lp_term) terms; /* of the plain row that is being read */
    int row_start;       /* the first entry of the last row */
    LIST(lp_column_use) uses;
    names exponents;                  /* the e1 of 3e1, which may have been meant as a column */
    int free_with_upper, upper_alone; /* counts of bounds that writers mean differently */
} lp_reader;

#endif
