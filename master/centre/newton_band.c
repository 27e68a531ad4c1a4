/* The Newton system in price space, in the order of band.h:
 *
 *     [ K   C ]      K = L L^T by LAPACK's band routine, C is replaced by L^-1 C,
 *     [ C^T D ],     and `matrix` takes what is left of the border, D - C^T K^-1 C. */
#include "master/centre/newton_forms.h"

#include "common/base/ranking.h"

#include <cblas.h>
#include <math.h>

void dpbtrf_(const char *triangle, const int *order, const int *subdiagonals, double *matrix,
             const int *stride, int *info, size_t);

/* Adding a number to its place in the matrix takes as long as this many operations of BLAS. */
static const double SCATTER_WORK = 30;

double banded_work(const band *b, const model *m)
{
    double work = band_work(b);
    FOR_BUNDLES (each, m)
        work += (double)each->row_count * each->row_count * (each->column_count + SCATTER_WORK / 2);
    return work;
}

failure *banded_create(newton_system *n, arena *owner)
{
    const model *m = n->model;
    size_t most_rows = 0, most_entries = 0;
    NEW(owner, n->diagonals, (size_t)n->band.length * (size_t)n->band.width);
    NEW(owner, n->coupling, (size_t)n->band.length * (size_t)n->band.border);
    NEW(owner, n->rows_by_place, m->rows.count);
    FOR_BUNDLES (b, m) {
        ranked *sorted = n->rows_by_place + b->first_row;
        for (int r = 0; r < b->row_count; r++)
            sorted[r] = (ranked){n->band.place[m->rows.at[b->first_row + (size_t)r]], r};
        rank_all(sorted, b->row_count);
        size_t rows = (size_t)b->row_count, entries = rows * (size_t)b->column_count;
        most_rows = rows > most_rows ? rows : most_rows;
        most_entries = entries > most_entries ? entries : most_entries;
    }
    NEW(owner, n->factors, most_entries);
    NEW(owner, n->factor_rows, most_rows);
    NEW(owner, n->panel, most_rows * most_rows);
    return NULL;
}

/* Leaves the bundle's part of B B^T in the panel, and its rows' places in `factor_rows`. */
static void multiply_out(newton_system *n, const bundle *b)
{
    const ranked *sorted = n->rows_by_place + b->first_row;
    int rows = b->row_count;
    double *factor = n->factors;
    for (int j = 0; j < b->column_count; j++, factor += rows) {
        newton_next_column(n, b, j, n->by_price);
        for (int r = 0; r < rows; r++)
            factor[r] = n->by_price[sorted[r].id];
    }
    for (int r = 0; r < rows; r++)
        n->factor_rows[r] = (int)sorted[r].key;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rows, b->column_count, 1, n->factors, rows,
                0, n->panel, rows);
}

static void add_bundle(newton_system *n, const bundle *b)
{
    const int *place = n->factor_rows, length = n->band.length, rows = b->row_count;
    multiply_out(n, b);
    for (int s = 0; s < rows; s++) {
        const double *product = n->panel + (size_t)s * (size_t)rows;
        int r = s;
        if (place[s] >= length) {
            double *column = n->matrix.local + (size_t)(place[s] - length) * (size_t)n->band.border;
            for (; r < rows; r++)
                column[place[r] - length] += product[r];
            continue;
        }
        double *column = n->diagonals + (size_t)place[s] * (size_t)(n->band.width - 1);
        for (; r < rows && place[r] < length; r++)
            column[place[r]] += product[r];
        for (; r < rows; r++)
            n->coupling[(size_t)(place[r] - length) * (size_t)length + (size_t)place[s]] +=
                product[r];
    }
}

static void solve_with_band(const newton_system *n, enum CBLAS_TRANSPOSE transposed, double *x)
{
    cblas_dtbsv(CblasColMajor, CblasLower, transposed, CblasNonUnit, n->band.length,
                n->band.width - 1, n->diagonals, n->band.width, x, 1);
}

bool banded_factor(newton_system *n, double lift)
{
    const band *b = &n->band;
    size_t length = (size_t)b->length, width = (size_t)b->width, border = (size_t)b->border;
    ZERO(n->diagonals, length * width);
    ZERO(n->coupling, length * border);
    ZERO(n->matrix.local, border * border);
    FOR_BUNDLES (each, n->model)
        if (each->row_count)
            add_bundle(n, each);
    for (size_t i = 0; i < length + border; i++) {
        double *own =
            i < length ? n->diagonals + i * width : n->matrix.local + (i - length) * (border + 1);
        *own = (*own + 1) * (1 + lift);
    }
    int failed = 0, subdiagonals = b->width - 1;
    if (length)
        dpbtrf_("L", &b->length, &subdiagonals, n->diagonals, &b->width, &failed, 1);
    for (size_t j = 0; length && !failed && j < border; j++)
        solve_with_band(n, CblasNoTrans, n->coupling + j * length);
    if (length && border)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, b->border, b->length, -1, n->coupling,
                    b->length, 1, n->matrix.local, b->border);
    return !failed && symmetric_factor(&n->matrix);
}

void banded_solve(newton_system *n, double *x)
{
    const band *b = &n->band;
    double *y = n->by_price, *border = y + b->length;
    for (int i = 0; i < n->model->price_count; i++)
        if (b->place[i] >= 0)
            y[b->place[i]] = x[i];
    if (b->length) {
        solve_with_band(n, CblasNoTrans, y);
        cblas_dgemv(CblasColMajor, CblasTrans, b->length, b->border, -1, n->coupling, b->length, y,
                    1, 1, border, 1);
    }
    symmetric_solve(&n->matrix, border);
    if (b->length) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, b->length, b->border, -1, n->coupling, b->length,
                    border, 1, 1, y, 1);
        solve_with_band(n, CblasTrans, y);
    }
    for (int i = 0; i < n->model->price_count; i++)
        x[i] = b->place[i] >= 0 ? y[b->place[i]] : x[i];
}
