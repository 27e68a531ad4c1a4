/* Finds blocks in a matrix. Each guess at the linking rows leaves the others in connected pieces.
 * The guess wins whose pieces and linking rows cover the least of the matrix's area. */
#include "problems/blocks/detect.h"
#include "common/base/foreign.h"
#include "common/base/ranking.h"
#include "common/base/union_find.h"

#include <metis.h>

/* Rows that only count integer columns make a good master, and leave the hard rows in the blocks.
 * So their area weighs this little. */
static const double COUNTING_WEIGHT = 0.1;
enum { MOST_PARTS = 256, FEWEST_COLUMNS_PER_PART = 4 };
/* An edge from a row to a column weighs this over the row's length: cutting any row costs alike. */
enum { ROW_WEIGHT = 100 };

typedef struct detector {
    const linear_program *program;
    int rows, columns;
    int *length;              /* by row */
    bool *counting;           /* by row */
    bool *linking;            /* by row: the present guess */
    int *parent;              /* a forest on the columns, and then the rows */
    int *home;                /* by row: the root of all its columns; -1 for none, -2 for several */
    int *columns_in, *number; /* by root */
    double least_area;
    int *best;
    arena memory;
} detector;

/* Sets each row's home from the class that `of` gives its columns. */
static void find_homes(detector *d, const int *of)
{
    memset(d->home, -1, (size_t)d->rows * sizeof *d->home);
    for (size_t k = 0; k < d->program->entries.count; k++) {
        linear_entry e = d->program->entries.at[k];
        int *home = &d->home[e.row];
        *home = *home == -1 || *home == of[e.column] ? of[e.column] : -2;
    }
}

static void find_pieces(detector *d)
{
    for (int k = 0; k < d->columns + d->rows; k++)
        d->parent[k] = k;
    for (size_t k = 0; k < d->program->entries.count; k++) {
        linear_entry e = d->program->entries.at[k];
        if (!d->linking[e.row] && d->length[e.row])
            d->parent[root_of(d->parent, d->columns + e.row)] = root_of(d->parent, e.column);
    }
    ZERO(d->columns_in, d->columns);
    for (int j = 0; j < d->columns; j++) {
        d->parent[j] = root_of(d->parent, j);
        d->columns_in[d->parent[j]]++;
    }
    find_homes(d, d->parent);
}

/* A guessed row that lies within one piece goes back there. */
static void weigh_guess(detector *d)
{
    double area = 0;
    int blocks = 0;
    find_pieces(d);
    ZERO(d->number, d->columns);
    for (int i = 0; i < d->rows; i++) {
        int home = d->home[i] = d->length[i] ? d->home[i] : -1;
        if (home < 0) {
            area += d->length[i] ? d->columns * (d->counting[i] ? COUNTING_WEIGHT : 1) : 0;
            continue;
        }
        area += d->columns_in[home];
        d->number[home] = d->number[home] ? d->number[home] : ++blocks;
    }
    if (blocks < 2 && isfinite(d->least_area))
        return;
    if (area >= d->least_area)
        return;
    d->least_area = blocks < 2 ? (double)d->rows * d->columns + 1 : area;
    for (int i = 0; i < d->rows; i++)
        d->best[i] = d->home[i] < 0 ? LINKING : d->number[d->home[i]];
}

/* The longest rows, ever more of them, and never only some of one length. */
static failure *guess_by_length(detector *d)
{
    ranked *order = NULL;
    NEW(&d->memory, order, d->rows);
    for (int i = 0; i < d->rows; i++)
        order[i] = (ranked){-d->length[i], i};
    rank_all(order, d->rows);
    ZERO(d->linking, d->rows);
    for (int k = 0, next = 0; k + 1 < d->rows; k++) {
        d->linking[order[k].id] = true;
        if (k < next || order[k + 1].key == order[k].key)
            continue;
        weigh_guess(d);
        next = k + 1 + k / 16;
    }
    return NULL;
}

/* METIS's form of the graph that joins each row to its columns. */
typedef struct incidence {
    idx_t *first, *neighbour, *weight, *part;
} incidence;

static failure *join_rows_to_columns(detector *d, incidence *g)
{
    const linear_program *p = d->program;
    int nodes = d->columns + d->rows;
    NEW(&d->memory, g->first, nodes + 2);
    NEW(&d->memory, g->neighbour, 2 * p->entries.count);
    NEW(&d->memory, g->weight, 2 * p->entries.count);
    NEW(&d->memory, g->part, nodes);
    for (size_t k = 0; k < p->entries.count; k++) {
        g->first[p->entries.at[k].column + 2]++;
        g->first[d->columns + p->entries.at[k].row + 2]++;
    }
    for (int k = 2; k < nodes + 2; k++)
        g->first[k] += g->first[k - 1];
    for (size_t k = 0; k < 2 * p->entries.count; k++) {
        linear_entry e = p->entries.at[k / 2];
        int ends[] = {e.column, d->columns + e.row};
        idx_t at = g->first[ends[k % 2] + 1]++;
        g->neighbour[at] = ends[1 - k % 2];
        g->weight[at] = 1 + ROW_WEIGHT / (d->length[e.row] + 1);
    }
    return NULL;
}

static failure *guess_by_partition(detector *d)
{
    incidence g = {0};
    idx_t nodes = d->columns + d->rows, constraints = 1, cut = 0, choices[METIS_NOPTIONS];
    TRY(join_rows_to_columns(d, &g));
    METIS_SetDefaultOptions(choices);
    choices[METIS_OPTION_SEED] = 1;
    choices[METIS_OPTION_UFACTOR] = 300; /* a part may be 30% above the mean */
    for (idx_t parts = 2; parts <= MOST_PARTS && parts * FEWEST_COLUMNS_PER_PART <= d->columns;
         parts += 1 + parts / 4) {
        foreign_call call = foreign_enter(FOREIGN_METIS);
        int status = METIS_PartGraphKway(&nodes, &constraints, g.first, g.neighbour, NULL, NULL,
                                         g.weight, &parts, NULL, NULL, choices, &cut, g.part);
        foreign_leave(&call);
        if (status != METIS_OK)
            return failure_new(WALRAS_SYSTEM_ERROR, "METIS could not partition the model");
        for (int j = 0; j < d->columns; j++)
            /* NOLINTNEXTLINE(*.NullDereference): the graph has been built. */
            d->number[j] = (int)g.part[j];
        find_homes(d, d->number);
        for (int i = 0; i < d->rows; i++)
            d->linking[i] = d->home[i] < 0;
        weigh_guess(d);
    }
    return NULL;
}

static failure *detect(detector *d)
{
    const linear_program *p = d->program;
    NEW(&d->memory, d->length, d->rows);
    NEW(&d->memory, d->counting, d->rows);
    NEW(&d->memory, d->linking, d->rows);
    NEW(&d->memory, d->home, d->rows);
    NEW(&d->memory, d->parent, d->columns + d->rows);
    NEW(&d->memory, d->columns_in, d->columns);
    NEW(&d->memory, d->number, d->columns);
    memset(d->counting, true, (size_t)d->rows);
    /* A free row constrains nothing, and is taken as empty. */
    for (size_t k = 0; k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        linear_column c = p->columns.at[e.column];
        d->length[e.row] += isfinite(p->rows.at[e.row].lower) || isfinite(p->rows.at[e.row].upper);
        d->counting[e.row] &= e.value == 1 && c.integer && c.lower == 0;
    }
    weigh_guess(d);
    COPY(d->linking, d->counting, d->rows);
    weigh_guess(d);
    TRY(guess_by_length(d));
    return p->entries.count ? guess_by_partition(d) : NULL;
}

failure *blocks_detect(const linear_program *p, int *row_block)
{
    detector d = {p, program_rows(p), program_columns(p), .least_area = INFINITY};
    d.best = row_block;
    failure *failed = detect(&d);
    arena_free(&d.memory);
    return failed;
}
