/* Assembles the Newton system in price space from sparse cuts, on the ranks that own them.
 *
 * The matrix is made one panel of columns at a time, and each panel is summed over the ranks into
 * its place, so no rank needs room for more. It is first scaled to a diagonal below 1. No partial
 * sum can then exceed 1, and with each bundle's terms rounded to multiples of 2^-51, no addition
 * rounds: the sum is the same bits however the bundles are dealt to the ranks. */
#include "master/centre/newton_forms.h"

#include "common/base/processor.h"

#include <math.h>

/* Adding this to a term and subtracting it again rounds the term to a multiple of 2^-51. */
static const double ROUNDER = 3;

/* A bundle's part of B without its empty rows, in slabs of four rows. A slab has a quad for each
 * column, and the last is filled up with zeros. */
typedef struct piece {
    int *row;
    quad *slabs;
    int rows, columns;
} piece;

/* A piece whose rows, from `first` on, begin within some panel's columns. */
typedef struct crossing {
    int piece, first;
} crossing;

/* One of L's columns. */
typedef struct kept_column {
    const double *entries;
    double scale, pull;
} kept_column;

static int slabs_of(int rows)
{
    return (rows + QUAD - 1) / QUAD;
}

static int panel_count(const newton_system *n)
{
    return (n->matrix.order + SYMMETRIC_BLOCK - 1) / SYMMETRIC_BLOCK;
}

failure *sparse_create(newton_system *n, arena *owner)
{
    const model *m = n->model;
    size_t spare = QUAD - 1;
    /* The panel has a spare column in front. A slab that begins above the panel adds zeros there.
     */
    NEW(owner, n->panel, (size_t)m->price_count * (SYMMETRIC_BLOCK + 1));
    n->panel += m->price_count;
    NEW(owner, n->factors, m->entries.count + spare * (size_t)m->column_count);
    NEW(owner, n->factor_rows, m->rows.count + spare * m->bundles.count);
    NEW(owner, n->squares, m->rows.count + spare * m->bundles.count);
    NEW(owner, n->pieces, m->bundles.count);
    NEW(owner, n->crossings, m->rows.count);
    NEW(owner, n->first_crossing, panel_count(n) + 2);
    NEW(owner, n->kept, m->column_count);
    return NULL;
}

/* Splits the projection as newton.c does, but among the heavy cuts only. Returns their number. */
static int keep_columns(newton_system *n, const bundle *b)
{
    const double *entries = n->model->entries.at + b->first_entry;
    double before = n->w[b->first_cut];
    int count = 0;
    if (b->feasibility) {
        n->kept[0] = (kept_column){entries, sqrt(before), 0};
        return 1;
    }
    for (int j = b->first_cut + 1; j < b->first_cut + b->cut_count; j++, entries += b->row_count) {
        if (n->least_weight > 0 && n->weight[j] < n->least_weight)
            continue;
        double pull = n->w[j] / (before + n->w[j]);
        n->kept[count++] = (kept_column){entries, sqrt(before * pull), pull};
        before += n->w[j];
    }
    return count;
}

/* Lists the bundle's rows in which a kept cut differs, as places in the bundle. */
static int list_used_rows(const newton_system *n, const bundle *b, int columns, int *place)
{
    double *size = n->by_price;
    int count = 0;
    ZERO(size, b->row_count);
    for (int j = 0; j < columns; j++)
        for (int r = 0; r < b->row_count; r++)
            size[r] += fabs(n->kept[j].entries[r]);
    for (int r = 0; r < b->row_count; r++) {
        place[count] = r;
        count += size[r] != 0;
    }
    return count;
}

/* Fills the piece, whose storage is set, and each of its rows' sum of squares. */
FOR_EACH_PROCESSOR static void fill_piece(newton_system *n, const bundle *b, piece *p,
                                          double *squares)
{
    const int *row = n->model->rows.at + b->first_row;
    p->columns = keep_columns(n, b);
    p->rows = p->columns ? list_used_rows(n, b, p->columns, p->row) : 0;
    quad *factor = p->slabs;
    for (int r = 0; r < p->rows; r += QUAD) {
        int place[QUAD];
        quad mean = {0}, sum = {0}, root_give;
        for (int k = 0; k < QUAD; k++) {
            place[k] = p->row[r + k < p->rows ? r + k : r];
            root_give[k] = r + k < p->rows ? n->root_give[row[place[k]]] : 0;
        }
        for (const kept_column *c = n->kept; c < n->kept + p->columns; c++, factor++) {
            const double *entry = c->entries;
            quad apart =
                (quad){entry[place[0]], entry[place[1]], entry[place[2]], entry[place[3]]} - mean;
            *factor = c->scale * apart * root_give;
            sum += *factor * *factor;
            mean += c->pull * apart;
        }
        QUAD_AT(squares + r) = sum;
        for (int k = 0; k < QUAD; k++)
            p->row[r + k] = row[place[k]];
    }
}

/* Returns the rows in all, with those that fill up slabs. */
static size_t fill_pieces(newton_system *n)
{
    size_t rows = 0;
    quad *slabs = (quad *)n->factors;
    piece *p = n->pieces;
    FOR_BUNDLES (b, n->model) {
        *p = (piece){.row = n->factor_rows + rows, .slabs = slabs};
        fill_piece(n, b, p, n->squares + rows);
        rows += (size_t)slabs_of(p->rows) * QUAD;
        slabs += (size_t)slabs_of(p->rows) * (size_t)p->columns;
        p++;
    }
    return rows;
}

static void find_balance(newton_system *n, size_t rows)
{
    model *m = n->model;
    const double *squares = n->squares;
    double largest = 0;
    for (size_t r = 0; r < rows; r++)
        largest = squares[r] > largest ? squares[r] : largest;
    reproducible_sum_begin(&m->reproducible_sum, largest, m->bundles.count);
    const reproducible_sum sums = m->reproducible_sum;
    for (size_t r = 0; r < rows; r++)
        reproducible_sum_add(&sums, n->factor_rows[r], squares[r]);
    ZERO(n->balance, m->price_count);
    reproducible_sum_end(&m->reproducible_sum, m->price_count, n->balance);
    for (int i = 0; i < m->price_count; i++)
        n->balance[i] = 0.99 / sqrt(1 + n->balance[i]);
}

FOR_EACH_PROCESSOR static void balance_pieces(newton_system *n)
{
    const double *balance = n->balance;
    for (const piece *p = n->pieces; p < n->pieces + n->model->bundles.count; p++) {
        quad *factor = p->slabs;
        for (const int *row = p->row; row < p->row + p->rows; row += QUAD) {
            quad own = {balance[row[0]], balance[row[1]], balance[row[2]], balance[row[3]]};
            for (int j = 0; j < p->columns; j++)
                *factor++ *= own;
        }
    }
}

static bool enters_panel(const piece *p, int r)
{
    return r == 0 || p->row[r] / SYMMETRIC_BLOCK != p->row[r - 1] / SYMMETRIC_BLOCK;
}

static void list_crossings(newton_system *n)
{
    size_t *next = n->first_crossing + 1;
    const piece *end = n->pieces + n->model->bundles.count;
    ZERO(n->first_crossing, panel_count(n) + 2);
    for (const piece *p = n->pieces; p < end; p++)
        for (int r = 0; r < p->rows; r++)
            next[p->row[r] / SYMMETRIC_BLOCK + 1] += enters_panel(p, r);
    for (int i = 0; i < panel_count(n); i++)
        next[i + 1] += next[i];
    for (const piece *p = n->pieces; p < end; p++)
        for (int r = 0; r < p->rows; r++)
            if (enters_panel(p, r))
                n->crossings[next[p->row[r] / SYMMETRIC_BLOCK]++] =
                    (crossing){(int)(p - n->pieces), r};
}

/* Adds the products of row s with itself and the rows below it. `column` is by price. */
static inline void add_row(const piece *p, int columns, int s, double *restrict column)
{
    static const quad FROM[QUAD] = {{1, 1, 1, 1}, {0, 1, 1, 1}, {0, 0, 1, 1}, {0, 0, 0, 1}};
    const quad *slab = p->slabs + (size_t)(s / QUAD) * (size_t)columns;
    const double *own = (const double *)slab + s % QUAD;
    quad counts = FROM[s % QUAD];
    for (const int *row = p->row + s - s % QUAD, *end = p->row + p->rows; row < end;
         row += QUAD, slab += columns) {
        quad product = own[0] * slab[0];
        for (size_t j = 1; j < (size_t)columns; j++)
            product += own[j * QUAD] * slab[j];
        product = (product * counts + ROUNDER) - ROUNDER;
        counts = FROM[0];
        for (int k = 0; k < QUAD; k++)
            column[row[k]] += product[k];
    }
}

FOR_EACH_PROCESSOR static void add_crossings(const newton_system *n, int panel)
{
    enum { AHEAD = 4 }; /* the pieces of a panel lie far apart */
    int first = panel * SYMMETRIC_BLOCK;
    ptrdiff_t height = n->matrix.order - first;
    const crossing *end = n->crossings + n->first_crossing[panel + 1];
    for (const crossing *x = n->crossings + n->first_crossing[panel]; x < end; x++) {
        if (end - x > AHEAD) {
            const piece *later = &n->pieces[x[AHEAD].piece];
            __builtin_prefetch(later->row + x[AHEAD].first);
            __builtin_prefetch(later->slabs + (ptrdiff_t)(x[AHEAD].first / QUAD) * later->columns);
        }
        const piece *p = &n->pieces[x->piece];
        for (int s = x->first; s < p->rows && p->row[s] < first + SYMMETRIC_BLOCK; s++) {
            double *column = n->panel + (p->row[s] - first) * height - first;
            /* With the count a constant, the innermost loop unrolls. */
            if (p->columns == 1)
                add_row(p, 1, s, column);
            else if (p->columns == 2)
                add_row(p, 2, s, column);
            else if (p->columns == 3)
                add_row(p, 3, s, column);
            else
                add_row(p, p->columns, s, column);
        }
    }
}

void sparse_assemble(newton_system *n, double lift)
{
    find_balance(n, fill_pieces(n));
    balance_pieces(n);
    list_crossings(n);
    for (int panel = 0; panel < panel_count(n); panel++) {
        int first = panel * SYMMETRIC_BLOCK, height = n->matrix.order - first;
        int width = height < SYMMETRIC_BLOCK ? height : SYMMETRIC_BLOCK;
        ZERO(n->panel, (size_t)width * (size_t)height);
        for (int j = 0; j < width && n->model->comm->rank == 0; j++) {
            double balance = n->balance[first + j];
            n->panel[(size_t)j * (size_t)(height + 1)] =
                (fmin(balance * balance + lift, 1) + ROUNDER) - ROUNDER;
        }
        add_crossings(n, panel);
        symmetric_set_panel(&n->matrix, first, n->panel);
    }
}
