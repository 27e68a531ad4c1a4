#include "master/newton.h"

#include "common/dense.h"

#include <math.h>

/* Columns go to BLAS in panels of this many. */
enum { PANEL = 128 };

/* A column that touches more than this share of the prices is cheaper in a dense panel. */
static const double DENSE_SHARE = 0.2;

static const bundle *bundles_end(const model *m)
{
    return m->bundles.at + m->bundles.count;
}

failure *newton_create(newton_system *n, arena *owner, const model *m, newton_space space)
{
    *n = (newton_system){.model = m};
    n->in_cut_space =
        space == SPACE_SMALLER ? m->column_count < m->price_count : space == SPACE_OF_CUTS;
    n->order = n->in_cut_space ? m->column_count : m->price_count;
    NEW(owner, n->matrix, (size_t)n->order * (size_t)n->order);
    NEW(owner, n->panel, (size_t)n->order * PANEL);
    NEW(owner, n->root_give, m->price_count);
    NEW(owner, n->by_price, m->price_count);
    NEW(owner, n->mean, m->price_count);
    NEW(owner, n->scale, m->column_count);
    NEW(owner, n->pull, m->column_count);
    NEW(owner, n->by_column, m->column_count);
    NEW(owner, n->by_cut, model_cut_count(m));
    NEW(owner, n->cursor, m->bundles.count);
    return NULL;
}

static void split_projection(newton_system *n, const double *w)
{
    for (const bundle *b = n->model->bundles.at; b < bundles_end(n->model); b++) {
        double before = w[b->first_cut];
        if (b->feasibility) {
            n->scale[b->first_column] = sqrt(before);
            continue;
        }
        for (int j = 0; j < b->column_count; j++) {
            double own = w[b->first_cut + 1 + j], pull = own / (before + own);
            n->pull[b->first_column + j] = pull;
            n->scale[b->first_column + j] = sqrt(before * pull);
            before += own;
        }
    }
}

/* by_column = L^T by_cut */
static void to_columns(const newton_system *n, const double *by_cut, double *by_column)
{
    for (const bundle *b = n->model->bundles.at; b < bundles_end(n->model); b++) {
        double mean = b->feasibility ? 0 : by_cut[b->first_cut];
        for (int j = 0, k = b->first_column; j < b->column_count; j++, k++) {
            double apart = by_cut[bundle_first_differing(b) + j] - mean;
            by_column[k] = n->scale[k] * apart;
            mean += n->pull[k] * apart;
        }
    }
}

/* by_cut = L by_column */
static void to_cuts(const newton_system *n, const double *by_column, double *by_cut)
{
    for (const bundle *b = n->model->bundles.at; b < bundles_end(n->model); b++) {
        double owed = 0; /* by the cuts before this one */
        for (int j = b->column_count - 1, k = b->first_column + j; j >= 0; j--, k--) {
            double own = n->scale[k] * by_column[k] - n->pull[k] * owed;
            by_cut[bundle_first_differing(b) + j] = own;
            owed += own;
        }
        if (!b->feasibility)
            by_cut[b->first_cut] = -owed;
    }
}

/* Column j of the bundle's part of B, on the bundle's rows. Call it for j = 0, 1, ... in turn. */
static void next_column(newton_system *n, const bundle *b, int j, double *column)
{
    const int *row = n->model->rows.at + b->first_row;
    const double *entry = n->model->entries.at + b->first_entry + (size_t)j * (size_t)b->row_count;
    double scale = n->scale[b->first_column + j], pull = n->pull[b->first_column + j];
    for (int r = 0; r < b->row_count; r++) {
        double mean = j ? n->mean[r] : 0, apart = entry[r] - mean;
        column[r] = scale * apart * n->root_give[row[r]];
        n->mean[r] = mean + pull * apart;
    }
}

static void add_sparse_outer(newton_system *n, const int *row, const double *column, int count)
{
    for (int s = 0; s < count; s++) {
        double *target = n->matrix + (size_t)row[s] * (size_t)n->order, factor = column[s];
        for (int r = s; factor != 0 && r < count; r++)
            target[row[r]] += factor * column[r];
    }
}

static void assemble_in_price_space(newton_system *n)
{
    double *column = n->by_price;
    int filled = 0;
    for (const bundle *b = n->model->bundles.at; b < bundles_end(n->model); b++) {
        const int *row = n->model->rows.at + b->first_row;
        for (int j = 0; j < b->column_count; j++) {
            next_column(n, b, j, column);
            if (b->row_count < DENSE_SHARE * n->order) {
                add_sparse_outer(n, row, column, b->row_count);
                continue;
            }
            double *slot = n->panel + (size_t)filled * (size_t)n->order;
            ZERO(slot, n->order);
            for (int r = 0; r < b->row_count; r++)
                slot[row[r]] = column[r];
            if (++filled == PANEL) {
                dense_add_outer(n->matrix, n->order, n->panel, filled);
                filled = 0;
            }
        }
    }
    dense_add_outer(n->matrix, n->order, n->panel, filled);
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
            n->panel[(size_t)(row[r] - first) * (size_t)n->order + (size_t)k] =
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
        ZERO(n->panel, (size_t)n->order * (size_t)width);
        for (size_t b = 0; b < m->bundles.count; b++)
            fill_panel(n, &m->bundles.at[b], &n->cursor[b], first);
        dense_add_outer(n->matrix, n->order, n->panel, width);
    }
}

failure *newton_factor(newton_system *n, const double *give, const double *w)
{
    for (int i = 0; i < n->model->price_count; i++)
        n->root_give[i] = sqrt(give[i]);
    split_projection(n, w);

    size_t order = (size_t)n->order;
    ZERO(n->matrix, order * order);
    if (n->in_cut_space)
        assemble_in_cut_space(n);
    else
        assemble_in_price_space(n);
    for (size_t i = 0; i < order; i++)
        n->matrix[i * order + i] += 1;
    return dense_factor(n->matrix, n->order, n->panel);
}

/* by_column = L^T (q - A^T du) */
static void respond_to_prices(newton_system *n, const double *q, const double *du)
{
    model_price_cuts(n->model, du, n->by_cut);
    for (int j = 0; j < model_cut_count(n->model); j++)
        n->by_cut[j] = q[j] - n->by_cut[j];
    to_columns(n, n->by_cut, n->by_column);
}

/* du = G^(1/2) (r + A dl), for dl = L by_column */
static void respond_to_weights(newton_system *n, const double *r, double *du, double *dl)
{
    to_cuts(n, n->by_column, dl);
    COPY(du, r, n->model->price_count);
    model_add_quantities(n->model, dl, du);
    for (int i = 0; i < n->model->price_count; i++)
        du[i] *= n->root_give[i];
}

void newton_solve(newton_system *n, const double *r, const double *q, double *du, double *dl)
{
    int price_count = n->model->price_count;
    if (n->in_cut_space) {
        for (int i = 0; i < price_count; i++)
            du[i] = n->root_give[i] * n->root_give[i] * r[i];
        respond_to_prices(n, q, du);
        dense_solve(n->matrix, n->order, n->by_column);
        respond_to_weights(n, r, du, dl);
    } else {
        to_columns(n, q, n->by_column);
        respond_to_weights(n, r, du, dl);
        dense_solve(n->matrix, n->order, du);
    }
    for (int i = 0; i < price_count; i++)
        du[i] *= n->root_give[i];
    if (!n->in_cut_space) {
        respond_to_prices(n, q, du);
        to_cuts(n, n->by_column, dl);
    }
}
