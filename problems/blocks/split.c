#include "problems/blocks/split.h"

#include "common/base/random.h"
#include "common/base/ranking.h"

#include <stdio.h>

/* Where a column of the model is: first, and in the part that is being filled. */
typedef struct column_place {
    int part, column;
} column_place;

typedef struct splitter {
    split *split;
    const linear_program *whole;
    const linear_column *columns;
    int *part_of_row;
    int *place; /* by row: within its part, or its first price */
    column_place *first, *latest;
    arena memory;
} splitter;

static failure *add_price(split *s, price_origin origin, double lower, double upper, double side)
{
    APPEND(s->origins, origin);
    APPEND(s->lower, lower);
    APPEND(s->upper, upper);
    APPEND(s->side, side);
    return NULL;
}

static failure *price_row(split *s, int i, linear_row row)
{
    bool equality = row.lower == row.upper;
    s->linking_rows += isfinite(row.lower) || isfinite(row.upper);
    if (isfinite(row.lower))
        TRY(add_price(s, (price_origin){i, -1, LINKING}, equality ? -INFINITY : 0, INFINITY,
                      row.lower));
    if (isfinite(row.upper) && !equality)
        TRY(add_price(s, (price_origin){i, -1, LINKING}, -INFINITY, 0, row.upper));
    return NULL;
}

static failure *deal_rows(splitter *w, const int *row_block)
{
    split *s = w->split;
    int rows = program_rows(w->whole);
    ranked *order = NULL;
    NEW(&w->memory, order, rows);
    for (int i = 0; i < rows; i++)
        order[i] = (ranked){row_block[i], i};
    rank_all(order, rows);
    for (int k = 0; k < rows; k++) {
        int i = order[k].id;
        if (row_block[i] == LINKING) {
            w->part_of_row[i] = -1;
            w->place[i] = (int)s->origins.count;
            TRY(price_row(s, i, w->whole->rows.at[i]));
            continue;
        }
        if (k == 0 || order[k - 1].key != row_block[i])
            APPEND(s->parts, (part){.number = row_block[i]});
        linear_program *p = &s->parts.at[s->parts.count - 1].block.program;
        w->part_of_row[i] = (int)s->parts.count - 1;
        w->place[i] = program_rows(p);
        APPEND(p->rows, w->whole->rows.at[i]);
        APPEND(s->parts.at[w->part_of_row[i]].rows, i);
    }
    s->blocks = (int)s->parts.count;
    return NULL;
}

static failure *add_link(split *s, column_place at, int price, double value)
{
    APPEND(s->parts.at[at.part].block.links, (linear_entry){price, at.column, value});
    return NULL;
}

static failure *add_column(splitter *w, int number, int j)
{
    split *s = w->split;
    part *to = &s->parts.at[number];
    linear_column column = w->columns[j];
    bool copy = w->first[j].part >= 0;
    s->shared_columns += copy && w->first[j].part == w->latest[j].part;
    w->latest[j] = (column_place){number, (int)to->columns.count};
    column.cost = copy ? 0 : column.cost;
    APPEND(to->columns, j);
    APPEND(to->block.program.columns, column);
    if (!copy) {
        w->first[j] = w->latest[j];
        return NULL;
    }
    TRY(add_link(s, w->first[j], (int)s->origins.count, 1));
    TRY(add_link(s, w->latest[j], (int)s->origins.count, -1));
    return add_price(s, (price_origin){-1, j, to->number}, -INFINITY, INFINITY, 0);
}

/* Sorts the entries by part, and within a part by column, so that identical parts come out the
 * same. */
static failure *distribute_entries(splitter *w)
{
    split *s = w->split;
    int count = (int)w->whole->entries.count, n = program_columns(w->whole);
    ranked *order = NULL;
    NEW(&w->memory, order, count);
    for (int k = 0; k < count; k++) {
        linear_entry e = w->whole->entries.at[k];
        order[k] = (ranked){(double)w->part_of_row[e.row] * n + e.column, k};
    }
    rank_all(order, count);
    for (int k = 0; k < count; k++) {
        linear_entry e = w->whole->entries.at[order[k].id];
        int number = w->part_of_row[e.row];
        if (number < 0 || e.value == 0)
            continue;
        if (w->latest[e.column].part != number)
            TRY(add_column(w, number, e.column));
        TRY(program_add_entry(&s->parts.at[number].block.program, w->place[e.row],
                              w->latest[e.column].column, e.value));
    }
    for (int j = 0; j < n; j++)
        if (w->first[j].part < 0) {
            APPEND(s->parts, (part){.number = LINKING});
            TRY(add_column(w, (int)s->parts.count - 1, j));
        }
    for (int k = 0; k < count && order[k].key < 0; k++) {
        linear_entry e = w->whole->entries.at[order[k].id];
        for (int i = w->place[e.row]; i < (int)s->origins.count && s->origins.at[i].row == e.row;
             i++)
            TRY(add_link(s, w->first[e.column], i, e.value));
    }
    return NULL;
}

static uint64_t fold(uint64_t hash, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return random_scramble(hash + bits) + 1;
}

static double fingerprint(const priced_block *b)
{
    const linear_program *p = &b->program;
    uint64_t hash = 0;
    for (size_t j = 0; j < p->columns.count; j++)
        hash = fold(fold(hash, p->columns.at[j].cost), p->columns.at[j].lower);
    for (size_t i = 0; i < p->rows.count; i++)
        hash = fold(fold(hash, p->rows.at[i].lower), p->rows.at[i].upper);
    for (size_t k = 0; k < p->entries.count; k++)
        hash = fold(hash, p->entries.at[k].value);
    for (size_t k = 0; k < b->links.count; k++)
        hash = fold(hash + (uint64_t)b->links.at[k].row, b->links.at[k].value);
    return (double)(hash >> 11);
}

static bool are_alike(const priced_block *a, const priced_block *b)
{
    return program_equal(&a->program, &b->program) && a->links.count == b->links.count &&
           entries_equal(a->links.at, b->links.at, a->links.count);
}

static failure *sort_into_kinds(splitter *w)
{
    split *s = w->split;
    part *parts = s->parts.at;
    int count = (int)s->parts.count, *earlier = NULL;
    ranked *order = NULL;
    NEW(&w->memory, order, count);
    NEW(&w->memory, earlier, count);
    for (int k = 0; k < count; k++)
        order[k] = (ranked){fingerprint(&parts[k].block), k};
    rank_all(order, count);
    for (int k = 0; k < count; k++) {
        int before = k - 1;
        while (before >= 0 && order[before].key == order[k].key &&
               !are_alike(&parts[order[before].id].block, &parts[order[k].id].block))
            before--;
        earlier[order[k].id] =
            before >= 0 && order[before].key == order[k].key ? order[before].id : -1;
    }
    for (int k = 0; k < count; k++) {
        parts[k].next = -1;
        if (earlier[k] >= 0) {
            parts[k].kind = parts[earlier[k]].kind;
            parts[earlier[k]].next = k;
        } else {
            parts[k].kind = (int)s->kinds.count;
            APPEND(s->kinds, k);
            s->block_kinds += parts[k].number != LINKING;
            parts[k].block.first_recorded = s->recorded;
            s->recorded += parts[k].block.recorded = (int)parts[k].columns.count;
        }
        parts[s->kinds.at[parts[k].kind]].block.weight++;
    }
    return NULL;
}

static const part *kind_at(const split *s, int kind)
{
    return &s->parts.at[s->kinds.at[kind]];
}

static failure *make_kind(const void *context, int kind, priced_block *to)
{
    const priced_block *from = &kind_at(context, kind)->block;
    *to = (priced_block){.weight = from->weight, from->first_recorded, from->recorded};
    for (size_t k = 0; k < from->links.count; k++)
        APPEND(to->links, from->links.at[k]);
    return program_copy(&to->program, &from->program);
}

static int owner_of(const void *context, int recorded)
{
    int kind = (int)((const split *)context)->kinds.count - 1;
    while (kind_at(context, kind)->block.first_recorded > recorded)
        kind--;
    return kind;
}

static label name_kind(const void *context, int kind)
{
    const split *s = context;
    const part *first = kind_at(s, kind);
    label name;
    if (first->number == LINKING)
        return linear_model_column_name(s->model, first->columns.at[0]);
    snprintf(name.text, sizeof name.text, "block %d", first->number);
    return name;
}

static label name_price(const void *context, int price)
{
    const split *s = context;
    price_origin origin = s->origins.at[price];
    label name = {"the blocks"};
    if (origin.row >= 0)
        return linear_model_row_name(s->model, origin.row);
    if (origin.column >= 0)
        snprintf(name.text, sizeof name.text, "the blocks that share column %s",
                 names_at(&s->model->columns, origin.column));
    return name;
}

labeller split_price_names(const split *s)
{
    return (labeller){name_price, s};
}

static failure *relax(split *s)
{
    const linear_program *whole = &s->model->program;
    block_source source = {make_kind, owner_of, {name_kind, s}, s->model->constant, 1};
    for (int j = 0; j < program_columns(whole); j++)
        source.cost_scale = fmax(source.cost_scale, fabs(whole->columns.at[j].cost));
    /* The master needs at least one price, even if it prices nothing. */
    if (!s->origins.count)
        TRY(add_price(s, (price_origin){-1, -1, LINKING}, 0, 1, 0));
    TRY(lagrangian_open(&s->relaxation, source, (int)s->origins.count, (int)s->kinds.count));
    s->relaxation.engine.lower = s->lower.at;
    s->relaxation.engine.upper = s->upper.at;
    s->relaxation.engine.smooth = smooth_linear(s->side.at);
    return NULL;
}

static failure *take_apart(splitter *w, const int *row_block)
{
    size_t columns = w->whole->columns.count;
    NEW(&w->memory, w->part_of_row, w->whole->rows.count);
    NEW(&w->memory, w->place, w->whole->rows.count);
    NEW(&w->memory, w->first, columns);
    NEW(&w->memory, w->latest, columns);
    memset(w->first, -1, columns * sizeof *w->first);
    memset(w->latest, -1, columns * sizeof *w->latest);
    TRY(deal_rows(w, row_block));
    TRY(distribute_entries(w));
    TRY(sort_into_kinds(w));
    return relax(w->split);
}

failure *split_open(split *s, const linear_model *m, const linear_column *columns,
                    const int *row_block)
{
    *s = (split){.model = m};
    splitter w = {s, &m->program, .columns = columns};
    failure *failed = take_apart(&w, row_block);
    arena_free(&w.memory);
    return failed;
}

void split_close(split *s)
{
    for (size_t k = 0; k < s->parts.count; k++) {
        program_free(&s->parts.at[k].block.program);
        free(s->parts.at[k].block.links.at);
        free(s->parts.at[k].rows.at);
        free(s->parts.at[k].columns.at);
    }
    free(s->parts.at);
    free(s->kinds.at);
    free(s->origins.at);
    free(s->lower.at);
    free(s->upper.at);
    free(s->side.at);
    lagrangian_close(&s->relaxation);
}

failure *split_mix(const split *s, const cut_list *cuts, double *x)
{
    double *recorded = calloc((size_t)s->recorded + 1, sizeof *recorded);
    NEED(recorded);
    lagrangian_mix(cuts, recorded);
    for (const part *p = s->parts.at + s->parts.count; p-- > s->parts.at;)
        for (size_t j = 0; j < p->columns.count; j++)
            x[p->columns.at[j]] = recorded[(size_t)kind_at(s, p->kind)->block.first_recorded + j];
    free(recorded);
    return NULL;
}
