#include "master/centre/equalities.h"

#include "common/base/sum.h"

/* The diagonal is raised by this share, so that the matrix can be factored even if some equalities
 * are redundant. */
static const double LIFT = 1e-13;

/* A centring's first step can be huge before it is projected on the equalities. One correction
 * would leave too large an error, so there are several. */
enum { CORRECTIONS = 3 };

static double *row_of(double *rows, int k, int length)
{
    return rows + (size_t)k * (size_t)length;
}

failure *equalities_create(equalities *e, arena *owner, const model *m, const cut_list *given,
                           const double *price)
{
    *e = (equalities){given ? cuts_count(given) : 0, m->price_count, model_cut_count(m),
                      .alone = COMM_SELF};
    if (!e->count)
        return NULL;
    size_t count = (size_t)e->count;
    NEW(owner, e->rows, count * (size_t)e->price_count);
    NEW(owner, e->price_change, count * (size_t)e->price_count);
    NEW(owner, e->cut_change, count * (size_t)e->cut_count);
    NEW(owner, e->constant, count);
    NEW(owner, e->miss, count);
    NEW(owner, e->known, count);
    NEW(owner, e->nothing, e->cut_count);
    for (int k = 0; k < e->count; k++)
        e->constant[k] = model_restrict(m, given, k, price, 1, row_of(e->rows, k, e->price_count));
    return symmetric_create(&e->complement, owner, &e->alone, e->count, false);
}

failure *equalities_factor(equalities *e, newton_system *n, const double *multipliers)
{
    if (!e->count)
        return NULL;
    COPY(e->known, multipliers, e->count);
    for (int k = 0; k < e->count; k++) {
        double *du = row_of(e->price_change, k, e->price_count),
               *column = row_of(e->complement.local, k, e->count);
        newton_solve(n, row_of(e->rows, k, e->price_count), e->nothing, du,
                     row_of(e->cut_change, k, e->cut_count));
        for (int i = k; i < e->count; i++)
            column[i] = sum_of_products(row_of(e->rows, i, e->price_count), du, e->price_count);
        column[k] = column[k] > 0 ? column[k] * (1 + LIFT) : 1;
    }
    if (!symmetric_factor(&e->complement))
        return failure_new(WALRAS_STALLED, "the equalities are too nearly dependent");
    return NULL;
}

void equalities_push(const equalities *e, double *residual)
{
    for (int k = 0; k < e->count; k++)
        for (int i = 0; i < e->price_count; i++)
            residual[i] += e->known[k] * row_of(e->rows, k, e->price_count)[i];
}

static void correct(equalities *e, const double *price, double *du, double *dl, double *multipliers)
{
    for (int k = 0; k < e->count; k++) {
        const double *row = row_of(e->rows, k, e->price_count);
        e->miss[k] = -(e->constant[k] + sum_of_products(row, price, e->price_count)) -
                     sum_of_products(row, du, e->price_count);
    }
    symmetric_solve(&e->complement, e->miss);
    for (int k = 0; k < e->count; k++) {
        multipliers[k] += e->miss[k];
        for (int i = 0; i < e->price_count; i++)
            du[i] += e->miss[k] * row_of(e->price_change, k, e->price_count)[i];
        for (int j = 0; j < e->cut_count; j++)
            dl[j] += e->miss[k] * row_of(e->cut_change, k, e->cut_count)[j];
    }
}

void equalities_enforce(equalities *e, const double *price, double *du, double *dl,
                        double *multipliers)
{
    if (!e->count)
        return;
    COPY(multipliers, e->known, e->count);
    for (int pass = 0; pass < CORRECTIONS; pass++)
        correct(e, price, du, dl, multipliers);
}
