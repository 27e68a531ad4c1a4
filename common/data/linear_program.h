/* A linear program, some of whose columns may be integer:
 *
 *     minimise  cost . x,    row.lower <= A x <= row.upper,    column.lower <= x <= column.upper.
 *
 * A missing bound is infinite. A zeroed program is empty and ready. */
#ifndef WALRAS_PROGRAM_H
#define WALRAS_PROGRAM_H

#include "common/data/archive.h"

typedef struct linear_column {
    double cost, lower, upper;
    bool integer;
} linear_column;

typedef struct linear_row {
    double lower, upper;
} linear_row;

typedef struct linear_entry {
    int row, column;
    double value;
} linear_entry;

typedef LIST(linear_entry) entry_list;

typedef struct linear_program {
    LIST(linear_column) columns;
    LIST(linear_row) rows;
    entry_list entries; /* of A, in any order, and no two in one place */
} linear_program;

static inline int program_columns(const linear_program *p)
{
    return (int)p->columns.count;
}

static inline int program_rows(const linear_program *p)
{
    return (int)p->rows.count;
}

failure *program_add_column(linear_program *p, linear_column column);
failure *program_add_row(linear_program *p, double lower, double upper);
failure *program_add_entry(linear_program *p, int row, int column, double value);

failure *program_archive(linear_program *p, archive *a);

bool program_has_integers(const linear_program *p);
/* The smallest size of a cost that is not zero; infinite if there is none. */
double program_least_cost(const linear_program *p);
double program_cost(const linear_program *p, const double *x);
/* activity = A x */
void program_multiply(const linear_program *p, const double *x, double *activity);

/* Lets the rows be violated, through new columns, and makes the sum of that the only cost. */
failure *program_make_elastic(linear_program *p);

/* Entries must be in the same order. */
bool entries_equal(const linear_entry *a, const linear_entry *b, size_t count);
bool program_equal(const linear_program *p, const linear_program *other);

failure *program_copy(linear_program *to, const linear_program *from);
void program_clear(linear_program *p);
void program_free(linear_program *p);

/* For messages between ranks. */
failure *program_pack(const linear_program *p, record *to);
failure *program_unpack(linear_program *p, const record *from);

#endif
