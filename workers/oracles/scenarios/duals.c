#include "workers/oracles/scenarios/duals.h"

#include <cblas.h>

/* A dense factorisation of m rows takes about as long as (m / this)^2 warm LPs. */
static const double ROWS_PER_LP = 40;
enum { MOST_DENSE_ROWS = 2000 };

void duals_move(dual_pool *p, const double *x)
{
    p->x = x;
    for (int v = 0; v < duals_count(p); v++) {
        p->at_state.at[v] =
            p->vertices.at[v].constant + cblas_ddot(p->state_size, duals_slope(p, v), 1, x, 1);
        basis_map_move(&p->vertices.at[v].map, x);
    }
}

void duals_bound(const dual_pool *p, const double *shifts, int count, double *bounds)
{
    int rows = (int)p->shifted_rows.count;
    if (!duals_count(p))
        return;
    for (int s = 0; s < count; s++)
        COPY(bounds + (size_t)s * (size_t)p->most, p->at_state.at, duals_count(p));
    if (rows)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, duals_count(p), rows, 1, shifts,
                    rows, p->prices.at, rows, 1, bounds, p->most);
}

double duals_bound_one(const dual_pool *p, int v, const double *shift)
{
    return p->at_state.at[v] +
           cblas_ddot((int)p->shifted_rows.count, duals_price(p, v), 1, shift, 1);
}

static failure *make_room(dual_pool *p, int *v)
{
    if (duals_count(p) < p->most) {
        *v = duals_count(p);
        APPEND(p->vertices, (dual_vertex){0});
        APPEND(p->at_state, 0);
        RESIZE(p->slopes, p->vertices.count * (size_t)p->state_size);
        RESIZE(p->prices, p->vertices.count * p->shifted_rows.count);
        return NULL;
    }
    *v = 0;
    for (int k = 1; k < p->most; k++)
        *v = p->vertices.at[k].last_used < p->vertices.at[*v].last_used ? k : *v;
    basis_map_free(&p->vertices.at[*v].map);
    return NULL;
}

failure *duals_enter(dual_pool *p, const stage_answer *found, const linear_basis *basis,
                     const double *shift, int *v)
{
    TRY(make_room(p, v));
    dual_vertex *vertex = &p->vertices.at[*v];
    double *slope = duals_slope(p, *v), *price = duals_price(p, *v);
    RESIZE(vertex->basis, basis->count);
    COPY(vertex->basis.at, basis->at, basis->count);
    ZERO(slope, p->state_size);
    for (size_t k = 0; k < p->core->links.count; k++) {
        const linear_entry *e = &p->core->links.at[k];
        slope[e->column] -= e->value * found->lp.price[e->row];
    }
    for (size_t k = 0; k < p->shifted_rows.count; k++)
        price[k] = found->lp.price[p->shifted_rows.at[k]];
    p->at_state.at[*v] = found->value - cblas_ddot((int)p->shifted_rows.count, price, 1, shift, 1);
    vertex->constant = p->at_state.at[*v] - cblas_ddot(p->state_size, slope, 1, p->x, 1);
    vertex->confirmed = 0;
    return NULL;
}

static int confirmations_for_a_map(const dual_pool *p)
{
    int rows = program_rows(&p->core->program);
    return rows > MOST_DENSE_ROWS ? INT_MAX : 1 + (int)pow(rows / ROWS_PER_LP, 2);
}

static failure *make_map(const dual_pool *p, dual_vertex *vertex)
{
    TRY(basis_map_create(&vertex->map, p->core, &vertex->basis, &p->shifted_rows));
    basis_map_move(&vertex->map, p->x);
    return NULL;
}

failure *duals_confirm(dual_pool *p, int v)
{
    dual_vertex *vertex = &p->vertices.at[v];
    return ++vertex->confirmed == confirmations_for_a_map(p) ? make_map(p, vertex) : NULL;
}

failure *duals_archive(dual_pool *p, const double *x, archive *a)
{
    ARCHIVE_LIST(a, p->at_state);
    ARCHIVE_LIST(a, p->slopes);
    ARCHIVE_LIST(a, p->prices);
    ARCHIVE_ONE(a, p->clock);
    p->x = x;
    while (p->vertices.count < p->at_state.count)
        APPEND(p->vertices, (dual_vertex){0});
    for (dual_vertex *v = p->vertices.at; v && v < p->vertices.at + p->vertices.count; v++) {
        ARCHIVE_ONE(a, v->constant);
        ARCHIVE_ONE(a, v->confirmed);
        ARCHIVE_ONE(a, v->last_used);
        ARCHIVE_LIST(a, v->basis);
        if (a->restoring && v->confirmed >= confirmations_for_a_map(p))
            TRY(make_map(p, v));
    }
    return NULL;
}

void duals_free(dual_pool *p)
{
    for (int v = 0; v < duals_count(p); v++) {
        free(p->vertices.at[v].basis.at);
        basis_map_free(&p->vertices.at[v].map);
    }
    free(p->vertices.at);
    free(p->shifted_rows.at);
    free(p->slopes.at);
    free(p->prices.at);
    free(p->at_state.at);
}
