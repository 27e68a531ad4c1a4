/* The back end that finds L D L' factors of a sparse matrix, without pivoting, by SuiteSparse's LDL
 * in the order that its CAMD chooses. */
#include "workers/solvers/smooth/sparse_symmetric.h"

#ifdef WALRAS_HAS_LDL

#include <camd.h>
#include <ldl.h>
#include <limits.h>

typedef struct ldl_factors {
    int *first, *count, *index; /* L by columns */
    double *value, *pivot;      /* the entries of L and of D */
    int *parent;                /* the elimination tree */
    int *pattern, *flag;        /* LDL's workspace */
} ldl_factors;

/* Lays the matrix out in an order that keeps the factors sparse. */
static failure *choose_order(sparse_symmetric *f, arena *owner, int *position)
{
    int n = f->size, *scratch = NULL;
    double found[CAMD_INFO];
    NEW(owner, scratch, (size_t)f->pattern.count + 2 * (size_t)n + 1);
    for (int i = 0; i < n; i++)
        position[i] = i;
    sparse_symmetric_lay_out(f, position, scratch);
    if (camd_order(n, f->first, f->index, f->order, NULL, found, n > 1 ? f->pattern.stage : NULL) <
        CAMD_OK)
        return failure_no_memory();
    if (found[CAMD_LNZ] > INT_MAX)
        return failure_new(WALRAS_NO_MEMORY, "the sparse factors would have %.3g entries",
                           found[CAMD_LNZ]);
    for (int k = 0; k < n; k++)
        position[f->order[k]] = k;
    sparse_symmetric_lay_out(f, position, scratch);
    return NULL;
}

static failure *analyse(void *matrix, arena *owner, void **state)
{
    sparse_symmetric *f = matrix;
    ldl_factors *l = NULL;
    int n = f->size;
    NEW(owner, l, 1);
    *state = l;
    int **by_index[] = {&l->first, &l->count, &l->parent, &l->pattern, &l->flag};
    for (size_t k = 0; k < COUNT_OF(by_index); k++)
        NEW(owner, *by_index[k], n + 1);
    NEW(owner, l->pivot, n);
    TRY(choose_order(f, owner, l->pattern));
    ldl_symbolic(n, f->first, f->index, l->first, l->parent, l->count, l->flag, NULL, NULL);
    for (int k = 0; k < n; k++)
        f->operations += (double)l->count[k] * l->count[k];
    f->operations /= 4.0 * l->first[n] + n + 1;
    NEW(owner, f->value, f->first[n]);
    NEW(owner, l->index, l->first[n]);
    NEW(owner, l->value, l->first[n]);
    return NULL;
}

static bool factor(void *matrix, void *state)
{
    sparse_symmetric *f = matrix;
    ldl_factors *l = state;
    int done = ldl_numeric(f->size, f->first, f->index, f->value, l->first, l->parent, l->count,
                           l->index, l->value, l->pivot, f->work, l->pattern, l->flag, NULL, NULL);
    for (int k = 0; k < f->size; k++)
        if (k == done || !(f->order[k] < f->positive ? l->pivot[k] > 0 : l->pivot[k] < 0)) {
            f->bad_pivot = f->order[k];
            return false;
        }
    return true;
}

static void solve(const void *matrix, void *state, double *x)
{
    const sparse_symmetric *f = matrix;
    const ldl_factors *l = state;
    ldl_perm(f->size, f->work, x, f->order);
    ldl_lsolve(f->size, f->work, l->first, l->index, l->value);
    ldl_dsolve(f->size, f->work, l->pivot);
    ldl_ltsolve(f->size, f->work, l->first, l->index, l->value);
    ldl_permt(f->size, x, f->work, f->order);
}

const linear_system LDL_SYSTEM = {.analyse = analyse, .factor = factor, .solve = solve};

#endif
