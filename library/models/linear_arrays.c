#include "library/models/linear_arrays.h"

#include "formats/model/quadratic.h"

/* As in files, a number of this size stands for infinity. */
static bool is_finite(double value)
{
    return isfinite(model_bound(value));
}

static failure *check_sized(const convex_model *m)
{
    if (program_columns(&m->linear.program))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "the model has no columns; see walras_linear_set_size");
}

static failure *fill_blank(linear_program *p, int columns, int rows)
{
    RESIZE(p->columns, columns);
    RESIZE(p->rows, rows);
    for (int j = 0; j < columns; j++)
        p->columns.at[j] = (linear_column){.upper = INFINITY};
    for (int i = 0; i < rows; i++)
        p->rows.at[i] = (linear_row){-INFINITY, INFINITY};
    return NULL;
}

failure *linear_arrays_set_size(convex_model *m, int columns, int rows)
{
    if (columns < 1 || rows < 0)
        return failure_new(WALRAS_BAD_INPUT,
                           "found %d columns and %d rows, expected at least 1 and 0", columns,
                           rows);
    convex_model blank = {.linear.sense = 1};
    failure *failed = fill_blank(&blank.linear.program, columns, rows);
    convex_model_free(failed ? &blank : m);
    if (!failed)
        *m = blank;
    return failed;
}

static failure *check_entry(const char *matrix, linear_entry e, int rows, int columns)
{
    if (e.row < 0 || e.row >= rows || e.column < 0 || e.column >= columns)
        return failure_new(WALRAS_BAD_INPUT, "%s has an entry at (%d, %d), but is %d by %d", matrix,
                           e.row, e.column, rows, columns);
    if (!is_finite(e.value))
        return failure_new(WALRAS_BAD_INPUT, "%s has %g at (%d, %d)", matrix, e.value, e.row,
                           e.column);
    return NULL;
}

static failure *check_row_starts(const int *row_start, int rows)
{
    if (!row_start || row_start[0] != 0)
        return failure_new(WALRAS_BAD_INPUT, "row_start must begin with 0");
    for (int i = 0; i < rows; i++)
        if (row_start[i + 1] < row_start[i])
            return failure_new(WALRAS_BAD_INPUT, "row_start falls at index %d", i + 1);
    return NULL;
}

/* `place` has, for each column, one more than the index of its latest entry. */
static failure *gather_rows(const linear_program *p, const int *row_start, const int *column,
                            const double *value, int *place, entry_list *to)
{
    RESERVE(*to, row_start[program_rows(p)]);
    for (int i = 0; i < program_rows(p); i++) {
        int first = (int)to->count;
        for (int k = row_start[i]; k < row_start[i + 1]; k++) {
            linear_entry e = {i, column[k], value[k]};
            TRY(check_entry("the matrix", e, program_rows(p), program_columns(p)));
            if (place[e.column] > first) {
                to->at[place[e.column] - 1].value += e.value;
            } else {
                to->at[to->count++] = e;
                place[e.column] = (int)to->count;
            }
        }
    }
    size_t kept = 0;
    for (size_t k = 0; k < to->count; k++)
        if (to->at[k].value != 0)
            to->at[kept++] = to->at[k];
    to->count = kept;
    return NULL;
}

static failure *replace_entries(entry_list *old, entry_list fresh, failure *failed)
{
    free(failed ? fresh.at : old->at);
    if (!failed)
        *old = fresh;
    return failed;
}

failure *linear_arrays_set_matrix(convex_model *m, const int *row_start, const int *column,
                                  const double *value)
{
    linear_program *p = &m->linear.program;
    TRY(check_sized(m));
    TRY(check_row_starts(row_start, program_rows(p)));
    if (row_start[program_rows(p)] && (!column || !value))
        return failure_new(WALRAS_BAD_INPUT, "the matrix's columns or values are NULL");
    entry_list fresh = {0};
    int *place = calloc(p->columns.count, sizeof *place);
    NEED(place);
    failure *failed = gather_rows(p, row_start, column, value, place, &fresh);
    free(place);
    return replace_entries(&p->entries, fresh, failed);
}

static failure *gather_quadratic(int columns, int count, const int *row, const int *column,
                                 const double *value, entry_list *to)
{
    for (int k = 0; k < count; k++) {
        TRY(check_entry("Q", (linear_entry){row[k], column[k], value[k]}, columns, columns));
        TRY(quadratic_add(to, row[k], column[k], row[k] == column[k] ? value[k] : value[k] / 2));
    }
    quadratic_merge(to);
    return NULL;
}

failure *linear_arrays_set_quadratic(convex_model *m, int count, const int *row, const int *column,
                                     const double *value)
{
    TRY(check_sized(m));
    if (count < 0 || (count && (!row || !column || !value)))
        return failure_new(WALRAS_BAD_INPUT, "Q has a negative count, or an array that is NULL");
    entry_list fresh = {0};
    failure *failed =
        gather_quadratic(program_columns(&m->linear.program), count, row, column, value, &fresh);
    return replace_entries(&m->linear.quadratic, fresh, failed);
}

failure *linear_arrays_set_objective(convex_model *m, bool maximises, double constant)
{
    TRY(check_sized(m));
    if (!isfinite(constant))
        return failure_new(WALRAS_BAD_INPUT, "the objective's constant is %g", constant);
    m->linear.sense = maximises ? -1 : 1;
    m->linear.constant = constant;
    return NULL;
}

typedef enum { COST, LOWER, UPPER, INTEGER, START, ROW_LOWER, ROW_UPPER, VECTORS } vector_name;

static bool is_allowed(vector_name which, double value)
{
    if (which == LOWER || which == ROW_LOWER)
        return model_bound(value) < INFINITY;
    if (which == UPPER || which == ROW_UPPER)
        return model_bound(value) > -INFINITY;
    if (which == INTEGER)
        return value == 0 || value == 1;
    return is_finite(value) || (which == START && isnan(value));
}

static void store(convex_model *m, vector_name which, int k, double value)
{
    linear_program *p = &m->linear.program;
    if (which == COST)
        p->columns.at[k].cost = value;
    else if (which == LOWER)
        p->columns.at[k].lower = model_bound(value);
    else if (which == UPPER)
        p->columns.at[k].upper = model_bound(value);
    else if (which == INTEGER)
        p->columns.at[k].integer = value != 0;
    else if (which == START)
        m->start.at[k] = value;
    else if (which == ROW_LOWER)
        p->rows.at[k].lower = model_bound(value);
    else
        p->rows.at[k].upper = model_bound(value);
}

static failure *check_count(const char *name, const void *values, int count, int expected)
{
    if (count == expected && (values || !count))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "%s has %d entries, expected %d", name, values ? count : 0,
                       expected);
}

failure *linear_arrays_set_vector(convex_model *m, const char *name, const double *values,
                                  int count)
{
    static const char *const NAMES[VECTORS] = {"cost",  "lower",     "upper",    "integer",
                                               "start", "row_lower", "row_upper"};
    const linear_program *p = &m->linear.program;
    vector_name which = COST;
    TRY(check_sized(m));
    while (which < VECTORS && (!name || strcmp(name, NAMES[which]) != 0))
        which++;
    if (which == VECTORS)
        return failure_new(WALRAS_BAD_INPUT, "unknown vector \"%s\"", name ? name : "");
    if (which == START && !values) {
        m->start.count = 0;
        return NULL;
    }
    TRY(check_count(name, values, count, which < ROW_LOWER ? program_columns(p) : program_rows(p)));
    for (int k = 0; k < count; k++)
        if (!is_allowed(which, values[k]))
            return failure_new(WALRAS_BAD_INPUT, "%s has %g at index %d", name, values[k], k);
    if (which == START)
        RESIZE(m->start, count);
    for (int k = 0; k < count; k++)
        store(m, which, k, values[k]);
    return NULL;
}

static failure *gather_names(const char *which, const char *const *given, int count, names *to)
{
    for (int k = 0; k < count; k++) {
        if (!given[k])
            return failure_new(WALRAS_BAD_INPUT, "%s has a NULL name at index %d", which, k);
        TRY(names_append(to, given[k], strlen(given[k])));
    }
    return NULL;
}

failure *linear_arrays_set_names(convex_model *m, const char *which, const char *const *given,
                                 int count)
{
    const linear_program *p = &m->linear.program;
    TRY(check_sized(m));
    bool of_rows = which && strcmp(which, "rows") == 0;
    if (!of_rows && (!which || strcmp(which, "columns") != 0))
        return failure_new(WALRAS_BAD_INPUT, "names are for \"columns\" or \"rows\"");
    TRY(check_count(of_rows ? "row_names" : "column_names", given, count,
                    of_rows ? program_rows(p) : program_columns(p)));
    names fresh = {0}, *old = of_rows ? &m->linear.rows : &m->linear.columns;
    failure *failed = gather_names(which, given, count, &fresh);
    names_free(failed ? &fresh : old);
    if (!failed)
        *old = fresh;
    return failed;
}

/* Without the caller's names, each is its index. */
static failure *copy_names(const names *given, int count, names *to)
{
    for (int k = 0; k < count; k++) {
        char digits[16], *first = digits + sizeof digits;
        for (int rest = k; rest || first == digits + sizeof digits; rest /= 10)
            *--first = (char)('0' + rest % 10);
        TRY(names_count(given) ? names_append(to, names_at(given, k), names_length(given, k))
                               : names_append(to, first, (size_t)(digits + sizeof digits - first)));
    }
    return names_index(to);
}

failure *linear_arrays_build(const convex_model *m, convex_model *to)
{
    const linear_model *given = &m->linear;
    linear_model *made = &to->linear;
    TRY(check_sized(m));
    TRY(program_copy(&made->program, &given->program));
    TRY(copy_names(&given->columns, program_columns(&given->program), &made->columns));
    TRY(copy_names(&given->rows, program_rows(&given->program), &made->rows));
    made->sense = given->sense;
    made->constant = given->sense * given->constant;
    for (int j = 0; j < program_columns(&made->program); j++)
        made->program.columns.at[j].cost *= given->sense;
    for (size_t k = 0; k < given->quadratic.count; k++) {
        linear_entry e = given->quadratic.at[k];
        APPEND(made->quadratic, (linear_entry){e.row, e.column, given->sense * e.value});
    }
    for (size_t j = 0; j < m->start.count; j++)
        APPEND(to->start, m->start.at[j]);
    return quadratic_to_terms(&made->quadratic, &to->terms);
}
