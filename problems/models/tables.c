#include "problems/models/tables.h"

#include "common/files.h"
#include "common/number.h"

/* As a share of a row's terms, or of 1. */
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

failure *table_write(const char *folder, name_table t, const double *values, double factor)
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

failure *table_read(const char *folder, name_table t, double *values)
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

static failure *check_value(const char *kind, const char *name, double value, double size,
                            linear_row range)
{
    double slack = TOLERANCE * fmax(1, size);
    if (value >= range.lower - slack && value <= range.upper + slack)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "%s %s is %.12g, outside %.12g to %.12g", kind, name,
                       value, range.lower, range.upper);
}

failure *table_check(const linear_model *m, name_table t, const linear_program *p, const int *rows,
                     const double *x)
{
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        TRY(check_value("column", name_in(t, j), x[j], fabs(x[j]), (linear_row){c.lower, c.upper}));
        if (c.integer && x[j] != round(x[j]))
            return failure_new(WALRAS_BAD_INPUT, "column %s is %.17g, not a whole number",
                               name_in(t, j), x[j]);
    }
    double *activity = calloc(2 * p->rows.count + 1, sizeof *activity);
    NEED(activity);
    double *size = activity + p->rows.count;
    for (size_t k = 0; k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        activity[e.row] += e.value * x[e.column];
        size[e.row] = fmax(size[e.row], fabs(e.value * x[e.column]));
    }
    failure *failed = NULL;
    for (int i = 0; !failed && i < program_rows(p); i++)
        failed = check_value("row", names_at(&m->rows, rows ? rows[i] : i), activity[i], size[i],
                             p->rows.at[i]);
    free(activity);
    return failed;
}
