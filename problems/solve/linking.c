#include "problems/solve/linking.h"

#include "common/base/ranking.h"
#include "common/base/union_find.h"
#include "problems/blocks/detect.h"
#include "workers/oracles/scenarios/linked_blocks.h"

static const double LARGEST_SHARE = 0.7;
/* Columns count as long if they have this many times the entries of the next longest. */
static const double LENGTH_STEP = 1.5;
/* The master is dense in the linking columns, so a guess may take only so many, and this share. */
static const double MOST_LINKING = 2000, MOST_LINKING_SHARE = 0.34;
/* A partition replaces a guess that leaves one large block only if it adds so few linking columns.
 */
enum { FEW_MORE = 30 };

typedef struct finder {
    const linear_program *program;
    int columns;
    bool *linking;   /* by column: the present guess */
    int *parent;     /* a forest on the columns */
    int *member;     /* by row: a column of its block, or -1 */
    int *number;     /* by root: its block, plus 1 */
    double *entries; /* by block */
    int *block;
    linear_program transposed;
    arena memory;
} finder;

static bool binds(const finder *f, linear_entry e)
{
    linear_row row = f->program->rows.at[e.row];
    return e.value != 0 && !f->linking[e.column] && (isfinite(row.lower) || isfinite(row.upper));
}

static void join_columns(finder *f)
{
    const linear_program *p = f->program;
    for (int j = 0; j < f->columns; j++) {
        f->parent[j] = j;
        f->linking[j] |= p->columns.at[j].integer;
    }
    memset(f->member, -1, p->rows.count * sizeof *f->member);
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++) {
        if (!binds(f, *e))
            continue;
        if (f->member[e->row] < 0)
            f->member[e->row] = e->column;
        f->parent[root_of(f->parent, e->column)] = root_of(f->parent, f->member[e->row]);
    }
}

/* Numbers the blocks that the guess leaves. A column in no row joins the first. */
static block_counts divide(finder *f)
{
    const linear_program *p = f->program;
    block_counts c = {0};
    join_columns(f);
    ZERO(f->number, f->columns);
    ZERO(f->entries, f->columns);
    for (int i = 0; i < program_rows(p); i++)
        if (f->member[i] >= 0 && !f->number[root_of(f->parent, f->member[i])])
            f->number[root_of(f->parent, f->member[i])] = ++c.blocks;
    for (int j = 0; j < f->columns; j++) {
        int number = f->number[root_of(f->parent, j)];
        f->block[j] = f->linking[j] ? LINKING_COLUMN : number - (number > 0);
        c.linking_columns += f->linking[j];
    }
    double all = 0, largest = 0;
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        if (binds(f, *e)) {
            largest = fmax(largest, ++f->entries[f->block[e->column]]);
            all++;
        }
    c.largest_share = largest / fmax(all, 1);
    return c;
}

bool blocks_are_balanced(block_counts c)
{
    return c.blocks > 1 && c.largest_share <= LARGEST_SHARE;
}

static bool suffices(block_counts c)
{
    return c.linking_columns > 0 && blocks_are_balanced(c);
}

static bool may_link(const finder *f, int count)
{
    return count <= fmin(MOST_LINKING, fmax(1, MOST_LINKING_SHARE * f->columns));
}

/* Takes ever more of the long columns until the blocks are balanced. If they never are, it keeps
 * those above the steepest step in length. */
static failure *guess_by_length(finder *f, block_counts *found)
{
    const linear_program *p = f->program;
    ranked *order = NULL;
    double steepest = 0;
    int kept = 0;
    NEW(&f->memory, order, f->columns);
    for (int j = 0; j < f->columns; j++)
        order[j].id = j;
    for (size_t k = 0; k < p->entries.count; k++)
        order[p->entries.at[k].column].key--;
    rank_all(order, f->columns);
    for (int k = 1; k < f->columns && order[k].key < 0 && may_link(f, k); k++) {
        double step = order[k - 1].key / order[k].key;
        f->linking[order[k - 1].id] = true;
        if (step < LENGTH_STEP)
            continue;
        if (suffices(*found = divide(f)))
            return NULL;
        kept = step > steepest ? k : kept;
        steepest = fmax(steepest, step);
    }
    for (int k = 0; k < f->columns; k++)
        f->linking[order[k].id] = k < kept;
    *found = divide(f);
    return NULL;
}

/* The linking rows of the transposed matrix are linking columns of this one. */
static failure *guess_by_partition(finder *f, block_counts *found)
{
    const linear_program *p = f->program;
    bool *before = NULL;
    int *part = NULL;
    NEW(&f->memory, before, f->columns);
    NEW(&f->memory, part, f->columns);
    COPY(before, f->linking, f->columns);
    for (int j = 0; j < f->columns; j++)
        TRY(program_add_row(&f->transposed, 0, 0));
    for (int i = 0; i < program_rows(p); i++)
        TRY(program_add_column(&f->transposed, (linear_column){0}));
    ZERO(f->linking, f->columns);
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        if (binds(f, *e) && !p->columns.at[e->column].integer)
            TRY(program_add_entry(&f->transposed, e->column, e->row, e->value));
    if (f->transposed.entries.count)
        TRY(blocks_detect(&f->transposed, part));
    for (size_t k = 0; k < f->transposed.entries.count; k++) {
        int j = f->transposed.entries.at[k].row;
        f->linking[j] = part[j] == LINKING;
    }
    block_counts parted = divide(f);
    if (found->linking_columns &&
        !(suffices(parted) && parted.linking_columns <= found->linking_columns + FEW_MORE))
        COPY(f->linking, before, f->columns);
    *found = divide(f);
    return NULL;
}

static failure *guess(finder *f, bool thorough, block_counts *found)
{
    *found = divide(f);
    if (!suffices(*found))
        TRY(guess_by_length(f, found));
    return suffices(*found) || !thorough ? NULL : guess_by_partition(f, found);
}

static failure *open_finder(finder *f)
{
    NEW(&f->memory, f->linking, f->columns);
    NEW(&f->memory, f->parent, f->columns);
    NEW(&f->memory, f->member, f->program->rows.count);
    NEW(&f->memory, f->number, f->columns);
    NEW(&f->memory, f->entries, f->columns);
    return NULL;
}

failure *linking_find(const linear_program *p, bool thorough, int *block, block_counts *found)
{
    finder f = {p, program_columns(p), .block = block};
    failure *failed = open_finder(&f);
    failed = failed ? failed : guess(&f, thorough, found);
    program_free(&f.transposed);
    arena_free(&f.memory);
    return failed;
}

failure *linking_from_rows(const linear_program *p, const int *row_block, int *block,
                           block_counts *found)
{
    finder f = {p, program_columns(p), .block = block};
    failure *failed = open_finder(&f);
    for (int j = 0; j < f.columns; j++)
        block[j] = LINKING;
    for (size_t k = 0; !failed && k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        if (row_block[e.row] == LINKING)
            continue;
        f.linking[e.column] |= block[e.column] != LINKING && block[e.column] != row_block[e.row];
        block[e.column] = row_block[e.row];
    }
    if (!failed)
        *found = divide(&f);
    arena_free(&f.memory);
    return failed;
}
