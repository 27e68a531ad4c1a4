#include "problems/linear_support/name_table.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "problems/family/written_table.h"
#include "workers/solvers/linear/scaling.h"

/* As a share of a row's terms, or of its unit. */
static const double TOLERANCE = 1e-6;

static int number_in(name_table t, int k)
{
    return t.which ? t.which[k] : k;
}

static const char *name_in(name_table t, int k)
{
    return names_at(t.names, number_in(t, k));
}

typedef struct filled_table {
    name_table table;
    const double *values;
    double factor;
} filled_table;

/* Rows are gathered into pieces, since a call to stdio costs more than a row. */
static void print_table(FILE *file, const void *context)
{
    enum { PIECE = 1 << 16, LONG_NAME = 1 << 10, ROW_ROOM = LONG_NAME + NUMBER_ROOM + 4 };
    const filled_table *t = context;
    char piece[PIECE + ROW_ROOM], *at = piece;
    fprintf(file, "%s\n", t->table.header);
    for (int k = 0; t->values && k < t->table.count; k++) {
        const char *name = name_in(t->table, k);
        bool fits = names_length(t->table.names, number_in(t->table, k)) <= LONG_NAME;
        char *end = fits && at < piece + PIECE ? file_copy_cell(at, name) : NULL;
        if (!end) {
            fwrite(piece, 1, (size_t)(at - piece), file);
            file_print_cell(file, name);
            end = piece;
        }
        *end = ',';
        at = number_print(end + 1, t->factor * t->values[k]);
        *at++ = '\n';
    }
    fwrite(piece, 1, (size_t)(at - piece), file);
}

failure *name_table_write(const char *folder, name_table t, const double *values, double factor)
{
    return file_write(folder, t.file, print_table, &(filled_table){t, values, factor});
}

/* Moves past a row that is just as it was written, with a name that needs no quotes. */
static bool accept_plain_row(scanner *s, const char *name, double *value)
{
    const char *at = s->at;
    for (; *name > '#' && *name != ',' && *at == *name; name++)
        at++;
    at = !*name && *at == ',' ? number_parse(at + 1, value) : NULL;
    if (!at || *at != '\n')
        return false;
    s->at = at + 1;
    s->line += *s->at != 0;
    return true;
}

static failure *read_rows(scanner *s, name_table t, text_buffer *name, double *values)
{
    for (int k = 0; k < t.count; k++) {
        const char *expected = name_in(t, k);
        if (accept_plain_row(s, expected, &values[k]))
            continue;
        name->count = 0;
        scanner_next_word(s);
        TRY(scanner_text_field(s, name));
        if (!file_cell_is(name->at, expected))
            return scanner_failure(s, "found \"%s\", expected \"%s\"", name->at, expected);
        TRY(scanner_number(s, "a value", &values[k]));
        TRY(scanner_end_row(s));
        scanner_skip_line(s);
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
