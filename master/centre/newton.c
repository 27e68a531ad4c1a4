#include "master/centre/newton.h"

#include "master/centre/newton_forms.h"

#include <math.h>

/* A matrix that does not factor has its diagonal raised by this share, and then by a hundred times
 * more at each try. */
static const double FIRST_LIFT = 1e-14;
enum { MOST_LIFTS = 7 };

/* A dense system of fewer operations than this is solved in less time than it takes to find a band
 * ordering. */
static const double WORTH_ORDERING = 1e6;

static bool is_sparse(const newton_system *n)
{
    return n->form == NEWTON_SPARSE || n->form == NEWTON_DISTRIBUTED;
}

static failure *choose_form(newton_system *n, arena *owner)
{
    const model *m = n->model;
    double fewer = fmin(m->column_count, m->price_count),
           more = fmax(m->column_count, m->price_count);
    double dense_work = fewer * fewer * (more + fewer / 3);
    bool open = n->form == NEWTON_CHEAPEST;
    if (open)
        n->form = m->column_count < m->price_count ? NEWTON_DENSE_CUTS : NEWTON_DENSE_PRICES;
    if (n->form != NEWTON_BANDED && !(open && m->bundles.count > 1 && dense_work > WORTH_ORDERING))
        return NULL;
    TRY(band_find(&n->band, owner, m));
    n->form = banded_work(&n->band, m) < dense_work ? NEWTON_BANDED : n->form;
    return NULL;
}

failure *newton_create(newton_system *n, arena *owner, model *m, newton_form form)
{
    *n = (newton_system){.model = m, .form = form};
    TRY(choose_form(n, owner));
    int order = n->form == NEWTON_DENSE_CUTS ? m->column_count
                : n->form == NEWTON_BANDED   ? n->band.border
                                             : m->price_count;
    TRY(symmetric_create(&n->matrix, owner, m->comm, order, form == NEWTON_DISTRIBUTED));
    NEW(owner, n->root_give, m->price_count);
    NEW(owner, n->balance, m->price_count);
    NEW(owner, n->by_price, m->price_count);
    NEW(owner, n->scale, m->column_count);
    NEW(owner, n->pull, m->column_count);
    NEW(owner, n->by_column, m->column_count);
    NEW(owner, n->by_cut, model_cut_count(m));
    for (int i = 0; i < m->price_count; i++)
        n->balance[i] = 1;
    if (n->form == NEWTON_BANDED)
        return banded_create(n, owner);
    return is_sparse(n) ? sparse_create(n, owner) : dense_create(n, owner);
}

void newton_close(newton_system *n)
{
    symmetric_close(&n->matrix);
}

static void split_projection(newton_system *n, const double *w)
{
    FOR_BUNDLES (b, n->model) {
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
    FOR_BUNDLES (b, n->model) {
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
    FOR_BUNDLES (b, n->model) {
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

static bool factor(newton_system *n, double lift)
{
    if (n->form == NEWTON_BANDED)
        return banded_factor(n, lift);
    (is_sparse(n) ? sparse_assemble : dense_assemble)(n, lift);
    return symmetric_factor(&n->matrix);
}

failure *newton_factor(newton_system *n, const double *give, const double *w)
{
    for (int i = 0; i < n->model->price_count; i++)
        n->root_give[i] = sqrt(give[i]);
    n->w = w;
    split_projection(n, w);
    for (int lifts = 0; lifts <= MOST_LIFTS; lifts++)
        if (factor(n, lifts ? FIRST_LIFT * pow(100, lifts - 1) : 0))
            return NULL;
    return failure_new(WALRAS_STALLED, "the Newton system cannot be factored");
}

/* by_column = L^T (q - A^T du) */
static void respond_to_prices(newton_system *n, const double *q, const double *du)
{
    model_price_cuts(n->model, du, n->by_cut);
    for (int j = 0; j < model_cut_count(n->model); j++)
        n->by_cut[j] = q[j] - n->by_cut[j];
    to_columns(n, n->by_cut, n->by_column);
}

/* du = r + A dl, for dl = L by_column */
static void respond_to_weights(newton_system *n, const double *r, double *du, double *dl)
{
    to_cuts(n, n->by_column, dl);
    COPY(du, r, n->model->price_count);
    model_add_quantities(n->model, dl, du);
}

static void scale_prices(const newton_system *n, double *x)
{
    for (int i = 0; i < n->model->price_count; i++)
        x[i] *= n->root_give[i] * n->balance[i];
}

void newton_solve(newton_system *n, const double *r, const double *q, double *du, double *dl)
{
    if (n->form == NEWTON_DENSE_CUTS) {
        COPY(du, r, n->model->price_count);
        scale_prices(n, du);
        scale_prices(n, du);
        respond_to_prices(n, q, du);
        symmetric_solve(&n->matrix, n->by_column);
        respond_to_weights(n, r, du, dl);
        scale_prices(n, du);
        scale_prices(n, du);
        return;
    }
    to_columns(n, q, n->by_column);
    respond_to_weights(n, r, du, dl);
    scale_prices(n, du);
    if (n->form == NEWTON_BANDED)
        banded_solve(n, du);
    else
        symmetric_solve(&n->matrix, du);
    scale_prices(n, du);
    respond_to_prices(n, q, du);
    to_cuts(n, n->by_column, dl);
}
