#include "workers/barrier/form.h"

#include <math.h>

/* A column that is the longer in this many inequalities of two entries is kept, even if it is not
 * long enough to be a linking one. */
enum { MANY_BOUNDS = 8 };

enum { IN_BOUND = -1 };

typedef struct builder {
    standard_form *form;
    const linear_program *program;
    const entry_list *quadratic;
    int *in_row, *in_column; /* how many entries */
    int (*ends)[2];          /* by row: its first and its last entry, counted from 1 */
    bool *kept;              /* by column */
    int *row_number;         /* its node, or IN_BOUND */
    int *column_number;      /* its node if it is kept, and else its element */
    int slacks;
    arena memory;
} builder;

static failure *count_entries(builder *b)
{
    const linear_program *p = b->program;
    NEW(&b->memory, b->in_row, p->rows.count);
    NEW(&b->memory, b->in_column, p->columns.count);
    NEW(&b->memory, b->ends, p->rows.count);
    for (int e = 0; e < (int)p->entries.count; e++) {
        linear_entry entry = p->entries.at[e];
        b->ends[entry.row][b->in_row[entry.row]++ > 0] = e + 1;
        b->in_column[entry.column]++;
    }
    return NULL;
}

/* Whether the row is an inequality of two entries. `linking` gets that of the longer column. */
static bool is_short_inequality(const builder *b, int i, linear_entry *own, linear_entry *linking)
{
    const linear_program *p = b->program;
    if (b->in_row[i] != 2 || p->rows.at[i].lower == p->rows.at[i].upper)
        return false;
    linear_entry one = p->entries.at[b->ends[i][0] - 1], other = p->entries.at[b->ends[i][1] - 1];
    bool longer = b->in_column[one.column] > b->in_column[other.column];
    *linking = longer ? one : other;
    *own = longer ? other : one;
    return true;
}

static failure *choose_kept_columns(builder *b)
{
    int columns = program_columns(b->program), *bounded = NULL;
    int length = structure_linking_length(b->in_column, columns);
    linear_entry own, linking;
    NEW(&b->memory, b->kept, columns);
    NEW(&b->memory, bounded, columns);
    NEW(&b->form->memory, b->form->curvature, columns);
    for (int i = 0; i < program_rows(b->program); i++)
        if (is_short_inequality(b, i, &own, &linking))
            bounded[linking.column]++;
    for (int j = 0; j < columns; j++)
        b->kept[j] = b->in_column[j] > length || bounded[j] >= MANY_BOUNDS;
    for (size_t e = 0; e < b->quadratic->count; e++) {
        linear_entry entry = b->quadratic->at[e];
        if (entry.row == entry.column)
            b->form->curvature[entry.row] = entry.value;
        else
            b->kept[entry.row] = b->kept[entry.column] = true;
    }
    return NULL;
}

/* A column has room for one bound on each side, and both must move with the same kept column. That
 * is noted in `last` as the program's column, counted from 1. */
static bool take_as_bound(builder *b, int i)
{
    standard_form *f = b->form;
    linear_entry own, linking;
    if (!is_short_inequality(b, i, &own, &linking) || b->kept[own.column] ||
        !b->kept[linking.column])
        return false;
    int k = b->column_number[own.column];
    linear_row row = b->program->rows.at[i];
    linear_column column = b->program->columns.at[own.column];
    bool bounds[] = {isfinite(own.value > 0 ? row.lower : row.upper),
                     isfinite(own.value > 0 ? row.upper : row.lower)};
    bool taken[] = {isfinite(column.lower) || f->bounds[k][LOWER].own != 0,
                    isfinite(column.upper) || f->bounds[k][UPPER].own != 0};
    if ((bounds[LOWER] && taken[LOWER]) || (bounds[UPPER] && taken[UPPER]) ||
        (f->last[k] && f->last[k] != linking.column + 1))
        return false;
    for (int side = LOWER; side <= UPPER; side++)
        if (bounds[side])
            f->bounds[k][side] = (variable_bound){i, own.value, linking.value};
    f->last[k] = linking.column + 1;
    f->variable_bounds++;
    return true;
}

/* Each row may come to need a slack, and each entry of a kept column an element. The arrays are
 * touched only as far as they are used. */
static failure *allocate(builder *b)
{
    standard_form *f = b->form;
    const linear_program *p = b->program;
    size_t lines = p->rows.count + p->columns.count, elements = lines + b->quadratic->count;
    for (int j = 0; j < program_columns(p); j++)
        elements += b->kept[j] ? (size_t)b->in_column[j] : 0;
    NEW(&b->memory, b->row_number, p->rows.count);
    NEW(&b->memory, b->column_number, p->columns.count);
    NEW(&f->memory, f->node_origin, lines);
    NEW(&f->memory, f->linking, lines);
    NEW(&f->memory, f->origin, lines);
    NEW(&f->memory, f->bounds, lines);
    NEW(&f->memory, f->first, elements + 2);
    NEW(&f->memory, f->last, elements);
    NEW(&f->memory, f->node, p->entries.count + p->rows.count + b->quadratic->count);
    NEW(&f->memory, f->value, p->entries.count + p->rows.count + b->quadratic->count);
    return NULL;
}

static void number_lines(builder *b)
{
    standard_form *f = b->form;
    const linear_program *p = b->program;
    int rows = program_rows(p), columns = program_columns(p);
    int row_length = structure_linking_length(b->in_row, rows);
    int column_length = structure_linking_length(b->in_column, columns);
    for (int j = 0; j < columns; j++)
        if (!b->kept[j])
            f->origin[b->column_number[j] = f->columns++] = j;
    for (int i = 0; i < rows; i++) {
        b->row_number[i] = take_as_bound(b, i) ? IN_BOUND : f->nodes;
        if (b->row_number[i] != IN_BOUND) {
            f->linking[f->nodes] = b->in_row[i] > row_length;
            f->node_origin[f->nodes++] = i;
        }
    }
    f->rows = f->nodes;
    for (int j = 0; j < columns; j++)
        if (b->kept[j]) {
            f->linking[f->nodes] = b->in_column[j] > column_length;
            f->node_origin[b->column_number[j] = f->nodes++] = j;
        }
    for (int k = 0; k < f->columns; k++)
        f->last[k] = f->last[k] ? b->column_number[f->last[k] - 1] : f->nodes;
}

static void add_single(standard_form *f, int node, int last, double value)
{
    int at = f->first[f->elements];
    f->node[at] = node;
    f->value[at] = value;
    f->last[f->elements++] = last;
    f->first[f->elements] = at + 1;
}

static void list_elements(builder *b)
{
    standard_form *f = b->form;
    const linear_program *p = b->program;
    const linear_entry *entries = p->entries.at, *end = entries + p->entries.count;
    for (const linear_entry *e = entries; e < end; e++)
        if (b->row_number[e->row] != IN_BOUND && !b->kept[e->column])
            f->first[b->column_number[e->column] + 2]++;
    for (int k = 0; k < f->columns; k++)
        f->first[k + 2] += f->first[k + 1];
    for (const linear_entry *e = entries; e < end; e++)
        if (b->row_number[e->row] != IN_BOUND && !b->kept[e->column]) {
            int at = f->first[b->column_number[e->column] + 1]++;
            f->node[at] = b->row_number[e->row];
            f->value[at] = e->value;
        }
    f->elements = f->columns;
    for (int i = 0; i < f->rows; i++)
        if (p->rows.at[f->node_origin[i]].lower < p->rows.at[f->node_origin[i]].upper) {
            f->origin[f->columns++] = NO_ORIGIN;
            add_single(f, i, f->nodes, -1);
        }
    for (const linear_entry *e = entries; e < end; e++)
        if (b->row_number[e->row] != IN_BOUND && b->kept[e->column])
            add_single(f, b->row_number[e->row], b->column_number[e->column], e->value);
    for (size_t k = 0; k < b->quadratic->count; k++) {
        linear_entry e = b->quadratic->at[k];
        if (e.row != e.column)
            add_single(f, b->column_number[e.row], b->column_number[e.column], -e.value);
    }
}

static failure *build(builder *b)
{
    TRY(count_entries(b));
    TRY(choose_kept_columns(b));
    TRY(allocate(b));
    number_lines(b);
    list_elements(b);
    return NULL;
}

failure *form_create(standard_form *f, const linear_program *p, const entry_list *quadratic)
{
    *f = (standard_form){.program = p};
    builder b = {f, p, .quadratic = quadratic};
    failure *failed = build(&b);
    arena_free(&b.memory);
    return failed;
}
