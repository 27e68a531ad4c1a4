/* The .nl format wants the curved variables and rows first, and a row's list of coefficients to
 * name every variable that it depends on. */
#include "problems/convex/generate/expression_builder.h"

#include "common/io/files.h"

/* The variables or the rows, in the file's order. */
typedef struct ordering {
    int count, curved;
    int *position, *at; /* each the inverse of the other */
    const names *names;
} ordering;

typedef struct layout {
    expression_builder *builder;
    ordering variables, rows;
    linear_entry *entries; /* by position, sorted, with the objective's first */
    int entry_count, objective_entries;
    int *summands, *first_summand; /* where each opens in the tokens, by 1 + row */
    int *column_length;
    arena memory;
} layout;

/* `position` comes marked for those that are curved. */
static void put_in_order(ordering *o)
{
    for (int k = 0; k < o->count; k++)
        o->curved += o->position[k];
    for (int k = 0, curved = 0, plain = o->curved; k < o->count; k++) {
        o->position[k] = o->position[k] ? curved++ : plain++;
        o->at[o->position[k]] = k;
    }
}

static int compare_entries(const void *left, const void *right)
{
    const linear_entry *a = left, *b = right;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static failure *merge_entries(layout *l)
{
    linear_program *p = &l->builder->model.program;
    NEW(&l->memory, l->column_length, l->variables.count);
    l->entries = p->entries.at;
    for (linear_entry *e = l->entries; e < l->entries + p->entries.count; e++) {
        e->row = e->row == OBJECTIVE_ROW ? e->row : l->rows.position[e->row];
        e->column = l->variables.position[e->column];
    }
    qsort(l->entries, p->entries.count, sizeof *l->entries, compare_entries);
    for (const linear_entry *e = l->entries; e < l->entries + p->entries.count; e++) {
        if (l->entry_count && compare_entries(e, &l->entries[l->entry_count - 1]) == 0) {
            l->entries[l->entry_count - 1].value += e->value;
            continue;
        }
        ++*(e->row == OBJECTIVE_ROW ? &l->objective_entries : &l->column_length[e->column]);
        l->entries[l->entry_count++] = *e;
    }
    return NULL;
}

static failure *lay_out(layout *l)
{
    expression_builder *s = l->builder;
    l->variables = (ordering){program_columns(&s->model.program), .names = &s->model.columns};
    l->rows = (ordering){program_rows(&s->model.program), .names = &s->model.rows};
    for (int k = 0; k < 2; k++) {
        ordering *o = k ? &l->rows : &l->variables;
        NEW(&l->memory, o->position, o->count);
        NEW(&l->memory, o->at, o->count);
    }
    NEW(&l->memory, l->first_summand, l->rows.count + 3);
    NEW(&l->memory, l->summands, s->tokens.count);
    int row = 0;
    for (const expression_token *t = s->tokens.at; t < s->tokens.at + s->tokens.count; t++) {
        if (t->kind == 'r')
            l->first_summand[(row = (int)t->number) + 3]++;
        if (t->kind != 'v')
            continue;
        l->variables.position[(int)t->number] = 1;
        if (row != OBJECTIVE_ROW)
            l->rows.position[row] = 1;
        TRY(program_add_entry(&s->model.program, row, (int)t->number, 0));
    }
    for (int k = 0; k < l->rows.count + 2; k++)
        l->first_summand[k + 1] += l->first_summand[k];
    for (int k = 0; k < (int)s->tokens.count; k++)
        if (s->tokens.at[k].kind == 'r')
            l->summands[l->first_summand[(int)s->tokens.at[k].number + 2]++] = k;
    put_in_order(&l->variables);
    put_in_order(&l->rows);
    return merge_entries(l);
}

/* The format's own sum takes three parts or more. */
static void print_sum(FILE *to, int parts)
{
    if (parts > 2)
        fprintf(to, "o54\n%d\n", parts);
    else
        fputs(parts == 2 ? "o0\n" : parts == 0 ? "n0\n" : "", to);
}

static void print_function(FILE *to, const layout *l, int row)
{
    const expression_token *tokens = l->builder->tokens.at,
                           *end = tokens + l->builder->tokens.count;
    print_sum(to, l->first_summand[row + 2] - l->first_summand[row + 1]);
    for (int k = l->first_summand[row + 1]; k < l->first_summand[row + 2]; k++)
        for (const expression_token *t = tokens + l->summands[k] + 1; t < end && t->kind != 'r';
             t++) {
            if (t->kind == 's')
                print_sum(to, (int)t->number);
            else if (t->kind == 'n')
                fprintf(to, "n%.15g\n", t->number);
            else
                fprintf(to, "%c%d\n", t->kind,
                        t->kind == 'v' ? l->variables.position[(int)t->number] : (int)t->number);
        }
}

static void print_bounds(FILE *to, double lower, double upper)
{
    if (lower == upper)
        fprintf(to, "4 %.15g\n", lower);
    else if (isfinite(lower) && isfinite(upper))
        fprintf(to, "0 %.15g %.15g\n", lower, upper);
    else if (isfinite(lower) || isfinite(upper))
        fprintf(to, "%d %.15g\n", isfinite(lower) ? 2 : 1, isfinite(lower) ? lower : upper);
    else
        fputs("3\n", to);
}

static void print_header(FILE *to, const layout *l)
{
    int ranges = 0, equalities = 0, curved = l->variables.curved;
    for (int i = 0; i < l->rows.count; i++) {
        linear_row r = l->builder->model.program.rows.at[i];
        equalities += r.lower == r.upper;
        ranges += r.lower < r.upper && isfinite(r.upper - r.lower);
    }
    fprintf(to,
            "g3 1 1 0\t# written by walras generate\n %d %d 1 %d %d\n %d 1\n 0 0\n %d %d %d\n"
            " 0 0 0 1\n 0 0 0 0 0\n %d %d\n 0 0\n 0 0 0 0 0\n",
            l->variables.count, l->rows.count, ranges, equalities, l->rows.curved, curved, curved,
            curved, l->entry_count - l->objective_entries, l->objective_entries);
}

static void print_values(FILE *to, const layout *l)
{
    const expression_builder *s = l->builder;
    int n = l->variables.count, blocks = 0, starts = 0;
    for (int j = 0; j < n; j++) {
        blocks += s->block.at[j] != 0;
        starts += !isnan(s->start.at[j]);
    }
    if (blocks)
        fprintf(to, "S0 %d block\n", blocks);
    for (int j = 0; j < n; j++)
        if (s->block.at[l->variables.at[j]])
            fprintf(to, "%d %d\n", j, s->block.at[l->variables.at[j]]);
    if (starts)
        fprintf(to, "x%d\n", starts);
    for (int j = 0; j < n; j++)
        if (!isnan(s->start.at[l->variables.at[j]]))
            fprintf(to, "%d %.15g\n", j, s->start.at[l->variables.at[j]]);
}

static void print_model(FILE *to, const void *context)
{
    const layout *l = context;
    const linear_program *p = &l->builder->model.program;
    print_header(to, l);
    print_values(to, l);
    for (int i = 0; i < l->rows.count; i++) {
        fprintf(to, "C%d\n", i);
        print_function(to, l, l->rows.at[i]);
    }
    fputs("O0 1\n", to);
    print_function(to, l, OBJECTIVE_ROW);
    fputs("r\n", to);
    for (int i = 0; i < l->rows.count; i++)
        print_bounds(to, p->rows.at[l->rows.at[i]].lower, p->rows.at[l->rows.at[i]].upper);
    fputs("b\n", to);
    for (int j = 0; j < l->variables.count; j++)
        print_bounds(to, p->columns.at[l->variables.at[j]].lower,
                     p->columns.at[l->variables.at[j]].upper);
    fprintf(to, "k%d\n", l->variables.count - 1);
    for (int j = 0, sum = 0; j < l->variables.count - 1; j++)
        fprintf(to, "%d\n", sum += l->column_length[j]);
    for (int e = 0, end = 0; e < l->entry_count;) {
        int row = l->entries[e].row;
        while (end < l->entry_count && l->entries[end].row == row)
            end++;
        fprintf(to, "%c%d %d\n", row < 0 ? 'G' : 'J', row < 0 ? 0 : row, end - e);
        for (; e < end; e++)
            fprintf(to, "%d %.15g\n", l->entries[e].column, l->entries[e].value);
    }
}

static void print_names(FILE *to, const void *context)
{
    const ordering *o = context;
    for (int k = 0; k < o->count; k++)
        fprintf(to, "%s\n", names_at(o->names, o->at[k]));
}

static failure *write_files(layout *l, const char *folder, const char *stub)
{
    char name[64];
    TRY(lay_out(l));
    snprintf(name, sizeof name, "%s.col", stub);
    TRY(file_write(folder, name, print_names, &l->variables));
    snprintf(name, sizeof name, "%s.row", stub);
    TRY(file_write(folder, name, print_names, &l->rows));
    snprintf(name, sizeof name, "%s.nl", stub);
    return file_write(folder, name, print_model, l);
}

failure *builder_write(expression_builder *s, const char *folder, const char *stub,
                       const notifier *written)
{
    layout l = {.builder = s};
    failure *failed = s->failed ? s->failed : write_files(&l, folder, stub);
    if (!failed)
        notify(written, "%s/%s.nl", folder, stub);
    arena_free(&l.memory);
    linear_model_free(&s->model);
    free(s->tokens.at);
    free(s->start.at);
    free(s->block.at);
    return failed;
}
