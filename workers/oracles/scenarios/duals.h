/* Optimal bases of a second stage in which only right-hand sides move. The dual solution of each is
 * then feasible in every scenario, and bounds its cost from below:
 *
 *     Q(x, d) >= constant + slope . x + price . d,    where d shifts the rows that are random. */
#ifndef WALRAS_DUALS_H
#define WALRAS_DUALS_H

#include "workers/oracles/scenarios/basis_map.h"
#include "workers/oracles/scenarios/stage_lp.h"

typedef struct dual_vertex {
    double constant;
    linear_basis basis;
    int confirmed;     /* how often Clp has found it optimal again */
    int64_t last_used; /* on the pool's clock */
    basis_map map;
} dual_vertex;

typedef struct dual_pool {
    const stage *core;
    int state_size, most;
    int_list shifted_rows;
    LIST(dual_vertex) vertices;
    double_list slopes, prices; /* a row for each vertex */
    double_list at_state;       /* constant + slope . x */
    const double *x;
    int64_t clock;
} dual_pool;

static inline int duals_count(const dual_pool *p)
{
    return (int)p->vertices.count;
}

static inline double *duals_slope(const dual_pool *p, int v)
{
    return p->slopes.at + (size_t)v * (size_t)p->state_size;
}

static inline double *duals_price(const dual_pool *p, int v)
{
    return p->prices.at + (size_t)v * p->shifted_rows.count;
}

/* Moves the pool to the decisions x, and keeps the pointer. */
void duals_move(dual_pool *p, const double *x);

/* Fills a row of `bounds` for each of `count` shifts, with the bounds from all vertices. A row has
 * room for as many vertices as the pool can hold. */
void duals_bound(const dual_pool *p, const double *shifts, int count, double *bounds);
double duals_bound_one(const dual_pool *p, int v, const double *shift);

/* Adds an optimal solution of the LP under this shift to the pool, and sets `v` to its number. In a
 * full pool it replaces the vertex that has been unused for longest. */
failure *duals_enter(dual_pool *p, const stage_answer *found, const linear_basis *basis,
                     const double *shift, int *v);
/* Notes that an LP has ended at this vertex again. A vertex at which that happens often gets a
 * basis_map. */
failure *duals_confirm(dual_pool *p, int v);

/* When restoring, `x` must be that of the last duals_move. */
failure *duals_archive(dual_pool *p, const double *x, archive *a);
void duals_free(dual_pool *p);

#endif
