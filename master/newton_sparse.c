/* Assembles the Newton system in price space from sparse cuts, on the ranks that own them.
 *
 * The matrix is made one panel of columns at a time, and each panel is summed over the ranks into
 * its place, so no rank needs room for more. It is first scaled to a diagonal below 1. No partial
 * sum can then exceed 1, and with each bundle's terms rounded to multiples of 2^-51, no addition
 * rounds: the sum is the same bits however the bundles are dealt to the ranks. */
#include "master/newton.h"

#include <math.h>

/* Adding and subtracting this does the rounding. */
static const double ROUNDER = 3;

/* Where a bundle's rows, from one price on, meet that price's column of the matrix. */
typedef struct crossing {
    const int *row;
    const double *factors;
    int rows, columns;
} crossing;

/* One of L's columns. */
typedef struct kept_column {
    const double *entries;
    double scale, pull;
} kept_column;

failure *sparse_create(newton_system *n, arena *owner)
{
    const model *m = n->model;
    NEW(owner, n->panel, (size_t)m->price_count * SYMMETRIC_BLOCK);
    NEW(owner, n->factors, m->entries.count);
    NEW(owner, n->factor_rows, m->rows.count);
    NEW(owner, n->pieces, m->bundles.count);
    NEW(owner, n->crossings, m->rows.count);
    NEW(owner, n->first_crossing, m->price_count + 2);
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

/* Writes the bundle's part of B at these places, with each row's sum of squares. */
static crossing find_piece(newton_system *n, const bundle *b, int *rows, double *factor,
                           double *squares)
{
    crossing piece = {rows, factor, 0, keep_columns(n, b)};
    const int *row = n->model->rows.at + b->first_row;
    for (int r = 0; r < b->row_count && piece.columns; r++) {
        double mean = 0, sum = 0, root_give = n->root_give[row[r]];
        for (int j = 0; j < piece.columns; j++) {
            double apart = n->kept[j].entries[r] - mean;
            factor[j] = n->kept[j].scale * apart * root_give;
            sum += factor[j] * factor[j];
            mean += n->kept[j].pull * apart;
        }
        rows[piece.rows] = row[r];
        squares[piece.rows] = sum;
        piece.rows += sum != 0;
        factor += sum != 0 ? piece.columns : 0;
    }
    return piece;
}

/* Returns the rows in all. */
static size_t find_pieces(newton_system *n)
{
    size_t rows = 0;
    double *factors = n->factors;
    crossing *piece = n->pieces;
    FOR_BUNDLES (b, n->model) {
        *piece = find_piece(n, b, n->factor_rows + rows, factors, n->model->by_row.at + rows);
        rows += (size_t)piece->rows;
        factors += (size_t)piece->rows * (size_t)piece->columns;
        piece++;
    }
    return rows;
}

static void find_balance(newton_system *n, size_t rows)
{
    model *m = n->model;
    const double *squares = m->by_row.at;
    double largest = 0;
    for (size_t r = 0; r < rows; r++)
        largest = squares[r] > largest ? squares[r] : largest;
    tally_begin(&m->tally, largest, m->bundles.count);
    const tally sums = m->tally;
    for (size_t r = 0; r < rows; r++)
        tally_add(&sums, n->factor_rows[r], squares[r]);
    ZERO(n->balance, m->price_count);
    tally_end(&m->tally, m->price_count, n->balance);
    for (int i = 0; i < m->price_count; i++)
        n->balance[i] = 0.99 / sqrt(1 + n->balance[i]);
}

/* Scales the pieces by the balance, and lists each of their rows under its price. */
static void list_crossings(newton_system *n, size_t rows)
{
    size_t *next = n->first_crossing + 1;
    double *factor = n->factors;
    ZERO(n->first_crossing, n->model->price_count + 2);
    for (size_t r = 0; r < rows; r++)
        next[n->factor_rows[r] + 1]++;
    for (int i = 0; i < n->model->price_count; i++)
        next[i + 1] += next[i];
    for (const crossing *piece = n->pieces; piece < n->pieces + n->model->bundles.count; piece++)
        for (int r = 0; r < piece->rows; r++) {
            n->crossings[next[piece->row[r]]++] =
                (crossing){piece->row + r, factor, piece->rows - r, piece->columns};
            for (int j = 0; j < piece->columns; j++)
                *factor++ *= n->balance[piece->row[r]];
        }
}

static inline void add_crossing(const crossing *x, int columns, double *restrict column, int first)
{
    const double *own = x->factors, *other = own;
    for (int r = 0; r < x->rows; r++, other += columns) {
        double product = own[0] * other[0];
        for (int j = 1; j < columns; j++)
            product += own[j] * other[j];
        column[x->row[r] - first] += (product + ROUNDER) - ROUNDER;
    }
}

static void assemble_column(const newton_system *n, int i, double *column, int first)
{
    enum { AHEAD = 8 }; /* crossings lie all over memory */
    const crossing *end = n->crossings + n->first_crossing[i + 1];
    for (const crossing *x = n->crossings + n->first_crossing[i]; x < end; x++) {
        if (end - x > AHEAD) {
            __builtin_prefetch(x[AHEAD].row);
            __builtin_prefetch(x[AHEAD].factors);
        }
        /* With the count a constant, the innermost loop unrolls. */
        if (x->columns == 1)
            add_crossing(x, 1, column, first);
        else if (x->columns == 2)
            add_crossing(x, 2, column, first);
        else if (x->columns == 3)
            add_crossing(x, 3, column, first);
        else
            add_crossing(x, x->columns, column, first);
    }
}

void sparse_assemble(newton_system *n, double lift)
{
    int order = n->matrix.order;
    size_t rows = find_pieces(n);
    find_balance(n, rows);
    list_crossings(n, rows);
    for (int first = 0; first < order; first += SYMMETRIC_BLOCK) {
        double *column = n->panel;
        for (int i = first; i < order && i < first + SYMMETRIC_BLOCK;
             i++, column += order - first) {
            ZERO(column, order - first);
            if (n->model->team->rank == 0)
                column[i - first] =
                    (fmin(n->balance[i] * n->balance[i] + lift, 1) + ROUNDER) - ROUNDER;
            assemble_column(n, i, column, first);
        }
        symmetric_set_panel(&n->matrix, first, n->panel);
    }
}
