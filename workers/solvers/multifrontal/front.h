/* The dense work on one front of a multifrontal factorisation  M = L S L',  where S is a diagonal
 * of signs that are known beforehand.
 *
 * A front has its pivots, the positive ones first, and then the rest of its rows. Its `panel` holds
 * the pivots' columns, and becomes those of L. Its `update` is the Schur complement on the rest,
 * which is added to the parent front. Both are stored by columns, with the rows padded to whole
 * vectors, and only their lower triangles count. */
#ifndef WALRAS_MULTIFRONTAL_FRONT_H
#define WALRAS_MULTIFRONTAL_FRONT_H

#include "common/base/processor.h"

#include <stddef.h>

typedef struct front {
    int pivots, positive, rest;
} front;

static inline size_t whole_quads(int count)
{
    return ((size_t)count + QUAD - 1) / QUAD * QUAD;
}

static inline size_t front_height(front f)
{
    return whole_quads(f.pivots + f.rest);
}

/* QUAD more numbers must be readable after a panel. */
static inline size_t front_panel_size(front f)
{
    return front_height(f) * (size_t)f.pivots;
}

static inline size_t front_update_size(front f)
{
    return whole_quads(f.rest) * whole_quads(f.rest);
}

/* The multiplications that front_factor takes. */
static inline double front_work(front f)
{
    double k = f.pivots, m = f.rest;
    return k * (k * k / 6 + k * m / 2 + m * m / 2);
}

/* The update of a child, whose row i is row place[i] of the parent. `place` rises. */
typedef struct child_update {
    const double *update;
    const int *place;
    int rest;
} child_update;

/* Before front_factor: adds the child's columns that belong to the panel. */
void front_add_to_panel(front f, double *panel, child_update child);
/* After front_factor: adds the others. */
void front_add_to_update(front f, double *update, child_update child);

/* Factors the panel, which must be zero in its padding, and overwrites the update. `diagonal`
 * brings the size of each pivot's entry in M, and gets the reciprocals of L's diagonal. A pivot
 * that rounding has wiped out is replaced by a small share of that size. */
void front_factor(front f, double *panel, double *diagonal, double *update);

#endif
