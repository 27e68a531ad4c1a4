#include "common/data/linear_program.h"

#include "common/base/sum.h"

#include <math.h>

failure *program_add_column(linear_program *p, linear_column column)
{
    APPEND(p->columns, column);
    return NULL;
}

failure *program_add_row(linear_program *p, double lower, double upper)
{
    APPEND(p->rows, (linear_row){lower, upper});
    return NULL;
}

failure *program_add_entry(linear_program *p, int row, int column, double value)
{
    APPEND(p->entries, (linear_entry){row, column, value});
    return NULL;
}

failure *program_archive(linear_program *p, archive *a)
{
    ARCHIVE_LIST(a, p->columns);
    ARCHIVE_LIST(a, p->rows);
    ARCHIVE_LIST(a, p->entries);
    return NULL;
}

bool program_has_integers(const linear_program *p)
{
    for (int j = 0; j < program_columns(p); j++)
        if (p->columns.at[j].integer)
            return true;
    return false;
}

double program_least_cost(const linear_program *p)
{
    double least = INFINITY;
    for (int j = 0; j < program_columns(p); j++) {
        double size = fabs(p->columns.at[j].cost);
        least = size != 0 && size < least ? size : least;
    }
    return least;
}

double program_cost(const linear_program *p, const double *x)
{
    precise_sum cost = {0};
    for (int j = 0; j < program_columns(p); j++)
        sum_add(&cost, p->columns.at[j].cost * x[j]);
    return sum_value(cost);
}

void program_multiply(const linear_program *p, const double *x, double *activity)
{
    ZERO(activity, program_rows(p));
    for (size_t e = 0; e < p->entries.count; e++) {
        const linear_entry *entry = &p->entries.at[e];
        activity[entry->row] += entry->value * x[entry->column];
    }
}

failure *program_make_elastic(linear_program *p)
{
    for (int j = 0; j < program_columns(p); j++)
        p->columns.at[j].cost = 0;
    for (int k = 0; k < 2 * program_rows(p); k++) {
        TRY(program_add_entry(p, k / 2, program_columns(p), k % 2 ? -1 : 1));
        TRY(program_add_column(p, (linear_column){1, 0, INFINITY, false}));
    }
    return NULL;
}

bool entries_equal(const linear_entry *a, const linear_entry *b, size_t count)
{
    size_t k = 0;
    while (k < count && a[k].row == b[k].row && a[k].column == b[k].column &&
           a[k].value == b[k].value)
        k++;
    return k == count;
}

bool program_equal(const linear_program *p, const linear_program *other)
{
    bool equal = p->columns.count == other->columns.count && p->rows.count == other->rows.count &&
                 p->entries.count == other->entries.count;
    for (size_t j = 0; equal && j < p->columns.count; j++) {
        linear_column a = p->columns.at[j], b = other->columns.at[j];
        equal =
            a.cost == b.cost && a.lower == b.lower && a.upper == b.upper && a.integer == b.integer;
    }
    for (size_t i = 0; equal && i < p->rows.count; i++)
        equal = p->rows.at[i].lower == other->rows.at[i].lower &&
                p->rows.at[i].upper == other->rows.at[i].upper;
    return equal && entries_equal(p->entries.at, other->entries.at, p->entries.count);
}

failure *program_copy(linear_program *to, const linear_program *from)
{
    RESIZE(to->columns, from->columns.count);
    RESIZE(to->rows, from->rows.count);
    RESIZE(to->entries, from->entries.count);
    if (from->columns.count)
        COPY(to->columns.at, from->columns.at, from->columns.count);
    if (from->rows.count)
        COPY(to->rows.at, from->rows.at, from->rows.count);
    if (from->entries.count)
        COPY(to->entries.at, from->entries.at, from->entries.count);
    return NULL;
}

void program_clear(linear_program *p)
{
    p->columns.count = p->rows.count = p->entries.count = 0;
}

void program_free(linear_program *p)
{
    free(p->columns.at);
    free(p->rows.at);
    free(p->entries.at);
    *p = (linear_program){0};
}

failure *program_pack(const linear_program *p, record *to)
{
    RECORD_PUT_LIST(to, "columns", p->columns);
    RECORD_PUT_LIST(to, "rows", p->rows);
    RECORD_PUT_LIST(to, "entries", p->entries);
    return NULL;
}

failure *program_unpack(linear_program *p, const record *from)
{
    RECORD_GET_LIST(from, "columns", p->columns);
    RECORD_GET_LIST(from, "rows", p->rows);
    RECORD_GET_LIST(from, "entries", p->entries);
    return NULL;
}
