/* Assembles the Newton system of a model that is whole on this rank, on BLAS. */
#include "master/centre/newton_forms.h"

/* Columns go to BLAS in panels of this many. */
enum { PANEL = 128 };

/* A column that touches more than this share of the prices is cheaper in a dense panel. */
static const double DENSE_SHARE = 0.2;

failure *dense_create(newton_system *n, arena *owner)
{
    NEW(owner, n->panel, (size_t)n->matrix.order * PANEL);
    NEW(owner, n->cursor, n->model->bundles.count);
    return NULL;
}

static void add_sparse_outer(symmetric *matrix, const int *row, const double *column, int count)
{
    for (int s = 0; s < count; s++) {
        double *target = matrix->local + (size_t)row[s] * (size_t)matrix->order, factor = column[s];
        for (int r = s; factor != 0 && r < count; r++)
            target[row[r]] += factor * column[r];
    }
}

static void assemble_in_price_space(newton_system *n)
{
    double *column = n->by_price;
    int filled = 0, order = n->matrix.order;
    FOR_BUNDLES (b, n->model) {
        const int *row = n->model->rows.at + b->first_row;
        for (int j = 0; j < b->column_count; j++) {
            newton_next_column(n, b, j, column);
            if (b->row_count < DENSE_SHARE * order) {
                add_sparse_outer(&n->matrix, row, column, b->row_count);
                continue;
            }
            double *slot = n->panel + (size_t)filled * (size_t)order;
            ZERO(slot, order);
            for (int r = 0; r < b->row_count; r++)
                slot[row[r]] = column[r];
            if (++filled == PANEL) {
                symmetric_add_outer(&n->matrix, n->panel, filled);
                filled = 0;
            }
        }
    }
    symmetric_add_outer(&n->matrix, n->panel, filled);
}

/* Writes rows `first` .. `first` + PANEL - 1 of the bundle's part of B, as columns of the panel. */
static void fill_panel(newton_system *n, const bundle *b, int *cursor, int first)
{
    const int *row = n->model->rows.at + b->first_row;
    int start = *cursor, end = start;
    while (end < b->row_count && row[end] < first + PANEL)
        end++;
    *cursor = end;
    double mean[PANEL] = {0};
    const double *entry = n->model->entries.at + b->first_entry;
    for (int k = b->first_column; k < b->first_column + b->column_count; k++, entry += b->row_count)
        for (int r = start; r < end; r++) {
            double apart = entry[r] - mean[r - start];
            n->panel[(size_t)(row[r] - first) * (size_t)n->matrix.order + (size_t)k] =
                n->scale[k] * apart * n->root_give[row[r]];
            mean[r - start] += n->pull[k] * apart;
        }
}

static void assemble_in_cut_space(newton_system *n)
{
    const model *m = n->model;
    ZERO(n->cursor, m->bundles.count);
    for (int first = 0; first < m->price_count; first += PANEL) {
        int width = m->price_count - first < PANEL ? m->price_count - first : PANEL;
        ZERO(n->panel, (size_t)n->matrix.order * (size_t)width);
        for (size_t b = 0; b < m->bundles.count; b++)
            fill_panel(n, &m->bundles.at[b], &n->cursor[b], first);
        symmetric_add_outer(&n->matrix, n->panel, width);
    }
}

static void add_hessian(newton_system *n)
{
    const int *id = n->model->price_id;
    size_t order = (size_t)n->matrix.order;
    for (size_t j = 0; j < order; j++) {
        const double *column = n->hessian + (size_t)id[j] * (size_t)n->hessian_order;
        for (size_t i = j; i < order; i++)
            n->matrix.local[j * order + i] += n->root_give[i] * column[id[i]] * n->root_give[j];
    }
}

void dense_assemble(newton_system *n, double lift)
{
    size_t order = (size_t)n->matrix.order;
    double *matrix = n->matrix.local;
    ZERO(matrix, order * order);
    if (n->form == NEWTON_DENSE_CUTS)
        assemble_in_cut_space(n);
    else
        assemble_in_price_space(n);
    if (n->hessian)
        add_hessian(n);
    for (size_t i = 0; i < order; i++)
        matrix[i * order + i] = (matrix[i * order + i] + 1) * (1 + lift);
}
