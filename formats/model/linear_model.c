#include "formats/model/linear_model.h"

#include <stdio.h>

linear_row row_form_bounds(row_form form)
{
    double width = isnan(form.range) ? (form.kind == 'E' ? 0 : INFINITY) : fabs(form.range);
    if (form.kind == 'N')
        return (linear_row){-INFINITY, INFINITY};
    if (form.kind == 'L' || (form.kind == 'E' && form.range < 0))
        return (linear_row){isinf(width) ? -INFINITY : form.side - width, form.side};
    return (linear_row){form.side, isinf(width) ? INFINITY : form.side + width};
}

#define GROW(list, wanted) list_grow(&(list).at, &(list).capacity, wanted, sizeof *(list).at)

/* A list that grows is moved, and loses its huge pages. Room that is never touched costs nothing.
 */
void linear_model_reserve(linear_model *m, size_t bytes)
{
    enum { LARGE_FILE = 4 << 20, PER_ENTRY = 32, PER_ROW = 64, PER_COLUMN = 128, NAME_SIZE = 8 };
    if (bytes < LARGE_FILE)
        return;
    GROW(m->program.entries, bytes / PER_ENTRY);
    GROW(m->forms, bytes / PER_ROW);
    GROW(m->rows.start, bytes / PER_ROW);
    GROW(m->rows.text, bytes / PER_ROW * NAME_SIZE);
    GROW(m->program.columns, bytes / PER_COLUMN);
    GROW(m->columns.start, bytes / PER_COLUMN);
    GROW(m->columns.text, bytes / PER_COLUMN * NAME_SIZE);
}

static void *trimmed(void *items, size_t *capacity, size_t count, size_t size)
{
    void *smaller = count + 1 < *capacity ? realloc(items, (count + 1) * size) : NULL;
    *capacity = smaller ? count + 1 : *capacity;
    return smaller ? smaller : items;
}

#define TRIM(list) \
    ((list).at = trimmed((list).at, &(list).capacity, (list).count, sizeof *(list).at))

void linear_model_trim(linear_model *m)
{
    TRIM(m->program.entries);
    TRIM(m->program.rows);
    TRIM(m->program.columns);
    TRIM(m->forms);
    TRIM(m->rows.start);
    TRIM(m->rows.text);
    TRIM(m->columns.start);
    TRIM(m->columns.text);
}

failure *linear_model_add_column(linear_model *m, const char *name)
{
    TRY(names_add(&m->columns, name));
    return program_add_column(&m->program, (linear_column){.upper = INFINITY});
}

static failure *check_range(const char *kind, const char *name, double lower, double upper)
{
    if (lower <= upper && lower < INFINITY && upper > -INFINITY)
        return NULL;
    return failure_new(WALRAS_INFEASIBLE, "the bounds of %s %s leave it no value", kind, name);
}

failure *linear_model_check_bounds(const linear_model *m)
{
    for (int j = 0; j < program_columns(&m->program); j++) {
        linear_column c = m->program.columns.at[j];
        TRY(check_range("column", names_at(&m->columns, j), c.integer ? ceil(c.lower) : c.lower,
                        c.upper));
    }
    for (int i = 0; i < program_rows(&m->program); i++) {
        linear_row r = m->program.rows.at[i];
        TRY(check_range("row", names_at(&m->rows, i), r.lower, r.upper));
    }
    return NULL;
}

static label name_of(const char *kind, const names *all, int number)
{
    label name;
    snprintf(name.text, sizeof name.text, "%s %s", kind, names_at(all, number));
    return name;
}

label linear_model_row_name(const void *m, int row)
{
    return name_of("row", &((const linear_model *)m)->rows, row);
}

label linear_model_column_name(const void *m, int column)
{
    return name_of("column", &((const linear_model *)m)->columns, column);
}

void linear_model_free(linear_model *m)
{
    program_free(&m->program);
    names_free(&m->columns);
    names_free(&m->rows);
    names_free(&m->objective);
    for (int kind = 0; kind < SET_KINDS; kind++)
        names_free(&m->sets[kind]);
    free(m->quadratic.at);
    free(m->forms.at);
    *m = (linear_model){0};
}
