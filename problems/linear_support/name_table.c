#include "problems/linear_support/name_table.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "problems/family/written_table.h"
#include "workers/solvers/linear/scaling.h"

/* As a share of a row's terms, or of its unit. */
static const double TOLERANCE = 1e-6;

static const char *name_in(name_table t, int k)
{
    return names_at(t.names, t.which ? t.which[k] : k);
}

typedef struct filled_table {
    name_table table;
    const double *values;
    double factor;
} filled_table;

static void print_table(FILE *file, const void *context)
{
    const filled_table *t = context;
    fprintf(file, "%s\n", t->table.header);
    for (int k = 0; t->values && k < t->table.count; k++) {
        file_print_cell(file, name_in(t->table, k));
        file_print_number(file, t->factor * t->values[k] + 0.0);
        fputc('\n', file);
    }
}

failure *name_table_write(const char *folder, name_table t, const double *values, double factor)
{
    return file_write(folder, t.file, print_table, &(filled_table){t, values, factor});
}

static failure *read_rows(scanner *s, name_table t, text_buffer *name, double *values)
{
    for (int k = 0; k < t.count; k++) {
        const char *expected = name_in(t, k);
        name->count = 0;
        scanner_next_word(s);
        TRY(scanner_text_field(s, name));
        if (!file_cell_is(name->at, expected))
            return scanner_failure(s, "found \"%s\", expected \"%s\"", name->at, expected);
        TRY(scanner_number(s, "a value", &values[k]));
        TRY(scanner_end_row(s));
    }
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

failure *name_table_read(const char *folder, name_table t, double *values)
{
    file_path path;
    scanner s = {0};
    text_buffer name = {0};
    TRY(path_join(&path, folder, t.file));
    failure *failed = scanner_open_table(&s, path.text, t.header);
    failed = failed ? failed : read_rows(&s, t, &name, values);
    scanner_close(&s);
    free(name.at);
    return failed;
}

static failure *confirm_rows(written_table *w, void *context)
{
    const filled_table *t = context;
    for (int k = 0; t->values && k < t->table.count; k++) {
        TRY(written_row(w));
        EXPECT_CELLS(w, CELL_TEXT(name_in(t->table, k)), CELL_EXACT(t->factor * t->values[k]));
    }
    return NULL;
}

static failure *refuse_value(const char *kind, const char *name, double value, linear_row range)
{
    return failure_new(WALRAS_BAD_INPUT, "%s %s is %.12g, outside %.12g to %.12g", kind, name,
                       value, range.lower, range.upper);
}

static bool is_within(double value, double size, linear_row range)
{
    return value >= range.lower - TOLERANCE * size && value <= range.upper + TOLERANCE * size;
}

static failure *check_point(const linear_model *m, name_table t, const linear_program *p,
                            const int *rows, const double *x, arena *scratch)
{
    linear_scaling units;
    double *activity = NULL, *size = NULL;
    TRY(scaling_choose(&units, scratch, p));
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        linear_row range = {c.lower, c.upper};
        if (!is_within(x[j], fmax(fabs(x[j]), units.column[j]), range))
            return refuse_value("column", name_in(t, j), x[j], range);
        if (c.integer && x[j] != round(x[j]))
            return failure_new(WALRAS_BAD_INPUT, "column %s is %.17g, not a whole number",
                               name_in(t, j), x[j]);
    }
    NEW(scratch, activity, p->rows.count);
    NEW(scratch, size, p->rows.count);
    for (size_t k = 0; k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        activity[e.row] += e.value * x[e.column];
        size[e.row] = fmax(size[e.row], fabs(e.value * x[e.column]));
    }
    for (int i = 0; i < program_rows(p); i++)
        if (!is_within(activity[i], fmax(size[i], 1 / units.row[i]), p->rows.at[i]))
            return refuse_value("row", names_at(&m->rows, rows ? rows[i] : i), activity[i],
                                p->rows.at[i]);
    return NULL;
}

failure *name_table_check(const linear_model *m, name_table t, const linear_program *p,
                          const int *rows, const double *x)
{
    arena scratch = {0};
    failure *failed = check_point(m, t, p, rows, x, &scratch);
    arena_free(&scratch);
    return failed;
}

failure *name_table_confirm(const char *folder, name_table t, const double *values, double factor)
{
    return written_check(folder, t.file, t.header, confirm_rows,
                         &(filled_table){t, values, factor});
}
