/* Enters what an LP file says into the model. These run for every term, and so are inline. */
#ifndef WALRAS_LP_BUILDING_H
#define WALRAS_LP_BUILDING_H

#include "formats/lp/reader.h"

#include <stdio.h>

enum { LP_OBJECTIVE = -1 };

/* Adds a column if the name is new. */
static inline failure *lp_find_column(lp_reader *r, const char *name, size_t length, int *j)
{
    TRY(linear_model_find_column(r->model, name, length, j));
    if ((size_t)*j == r->uses.count)
        APPEND(r->uses, (lp_column_use){.last_entry = -1});
    r->uses.at[*j].lone_on_right = 0;
    return NULL;
}

/* A row without a name gets one by its place. No row is looked up until the file has been read. */
static inline failure *lp_add_row(lp_reader *r, const char *name, size_t length, row_form form)
{
    char unnamed[16];
    if (!length) {
        length = (size_t)snprintf(unnamed, sizeof unnamed, "c%d", names_count(&r->model->rows) + 1);
        name = unnamed;
    }
    APPEND(r->model->forms, form);
    r->row_start = (int)r->model->program.entries.count;
    return names_append(&r->model->rows, name, length);
}

/* `row` is the last one added, or LP_OBJECTIVE. */
static inline failure *lp_add_term(lp_reader *r, int row, int j, double value)
{
    linear_program *p = &r->model->program;
    int last = r->uses.at[j].last_entry;
    if (row == LP_OBJECTIVE) {
        p->columns.at[j].cost += value;
    } else if (last >= r->row_start) {
        p->entries.at[last].value += value;
    } else {
        r->uses.at[j].last_entry = (int)p->entries.count;
        APPEND(p->entries, (linear_entry){row, j, value});
    }
    return NULL;
}

/* A statement among the bounds. The relations are L, G, E or 0 for none, and both read as if the
 * column stood first. */
typedef struct lp_bounds {
    char before, after;
    bool is_free;
    double left, right;
} lp_bounds;

static inline void lp_set_bound(linear_column *column, char relation, double value)
{
    column->lower = relation == 'G' || relation == 'E' ? value : column->lower;
    column->upper = relation == 'L' || relation == 'E' ? value : column->upper;
}

static inline void lp_set_bounds(lp_reader *r, int j, lp_bounds b)
{
    linear_column *column = &r->model->program.columns.at[j];
    lp_set_bound(column, b.before, b.left);
    lp_set_bound(column, b.after, b.right);
    r->upper_alone += !b.before && b.after == 'L';
    /* Cbc writes "x <= 5" and then "x Free" for a column that has only that bound. */
    if (b.is_free) {
        column->lower = -INFINITY;
        r->free_with_upper += column->upper < INFINITY;
    }
}

#endif
