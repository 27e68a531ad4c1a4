/* Whether the mark in a column's numbers, as in 1.200, may stand between thousands. */
#ifndef WALRAS_THOUSANDS_H
#define WALRAS_THOUSANDS_H

#include <stdbool.h>

/* What the column's numbers have shown so far. A zeroed one has seen none. */
typedef struct thousands {
    char example[sizeof "-123.456"]; /* the first that could be read both ways; or empty */
    int line;
    bool decimal;    /* some number has a mark that can only be a decimal one */
    bool ungrouped;  /* some whole number of 1000 or more has no mark */
    bool exempt;     /* the caller has no doubt */
    bool small;      /* some is whole, and from 1 to 999 */
    bool last_digit; /* some that could be read both ways does not end in 0 */
} thousands;

void thousands_observe(thousands *column, const char *number, int line);

/* `decimal_elsewhere` says that another column has a decimal mark beyond doubt. */
bool thousands_in_doubt(const thousands *column, char separator, bool decimal_elsewhere);

#endif
