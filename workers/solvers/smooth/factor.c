#include "workers/solvers/smooth/factor.h"

#ifdef WALRAS_HAS_LDL
#include <camd.h>
#include <ldl.h>
#include <limits.h>

/* Lays out the upper triangle with index i at position[i]. `bucket` has room for all entries. */
static void compress(sparse_factors *f, const factor_pattern *p, const int *position, int *bucket)
{
    int n = p->size, *start = f->lower_first, *after = f->flag, count = 0;
    ZERO(start, n + 1);
    ZERO(after, n);
    for (int e = 0; e < p->count; e++) {
        int a = position[p->row[e]], b = position[p->column[e]];
        f->place[e] = a < b ? a : b;
        start[a < b ? b : a]++;
    }
    for (int j = 0; j < n; j++)
        start[j + 1] += start[j];
    for (int e = p->count - 1; e >= 0; e--)
        bucket[--start[position[p->row[e]] + position[p->column[e]] - f->place[e]]] = e;
    for (int j = 0; j < n; j++) {
        f->first[j] = count;
        f->index[count] = j;
        after[j] = ++count;
        for (int k = start[j]; k < start[j + 1]; k++) {
            int i = f->place[bucket[k]];
            if (after[i] <= f->first[j]) {
                f->index[count] = i;
                after[i] = ++count;
            }
            f->place[bucket[k]] = after[i] - 1;
        }
    }
    f->first[n] = count;
}

static failure *make_room(sparse_factors *f, arena *owner, const factor_pattern *p)
{
    int n = p->size;
    *f = (sparse_factors){.size = n};
    int **by_index[] = {&f->diagonal,    &f->first,       &f->order,   &f->parent,
                        &f->lower_first, &f->lower_count, &f->pattern, &f->flag};
    for (size_t k = 0; k < COUNT_OF(by_index); k++)
        NEW(owner, *by_index[k], n + 1);
    NEW(owner, f->place, p->count);
    NEW(owner, f->index, p->count + n);
    NEW(owner, f->pivot, n);
    NEW(owner, f->work, n);
    NEW(owner, f->product, n);
    return NULL;
}

failure *factor_analyse(sparse_factors *f, arena *owner, factor_pattern pattern)
{
    int n = pattern.size, *bucket = NULL;
    TRY(make_room(f, owner, &pattern));
    NEW(owner, bucket, pattern.count);
    int *position = f->pattern;
    for (int i = 0; i < n; i++)
        position[i] = i;
    compress(f, &pattern, position, bucket);
    double found[CAMD_INFO];
    if (camd_order(n, f->first, f->index, f->order, NULL, found, n > 1 ? pattern.stage : NULL) <
        CAMD_OK)
        return failure_no_memory();
    if (found[CAMD_LNZ] > INT_MAX)
        return failure_new(WALRAS_NO_MEMORY, "the sparse factors would have %.3g entries",
                           found[CAMD_LNZ]);
    for (int k = 0; k < n; k++)
        position[f->order[k]] = k;
    compress(f, &pattern, position, bucket);
    for (int i = 0; i < n; i++)
        f->diagonal[i] = f->first[position[i]];

    ldl_symbolic(n, f->first, f->index, f->lower_first, f->parent, f->lower_count, f->flag, NULL,
                 NULL);
    for (int k = 0; k < n; k++)
        f->operations += (double)f->lower_count[k] * f->lower_count[k];
    f->operations /= 4.0 * f->lower_first[n] + n + 1;
    NEW(owner, f->value, f->first[n]);
    NEW(owner, f->lower_index, f->lower_first[n]);
    NEW(owner, f->lower_value, f->lower_first[n]);
    return NULL;
}

int factor_compute(sparse_factors *f, int positive)
{
    int done = ldl_numeric(f->size, f->first, f->index, f->value, f->lower_first, f->parent,
                           f->lower_count, f->lower_index, f->lower_value, f->pivot, f->work,
                           f->pattern, f->flag, NULL, NULL);
    for (int k = 0; k < f->size; k++)
        if (k == done || !(f->order[k] < positive ? f->pivot[k] > 0 : f->pivot[k] < 0))
            return f->order[k];
    return -1;
}

void factor_solve(const sparse_factors *f, double *x)
{
    ldl_perm(f->size, f->work, x, f->order);
    ldl_lsolve(f->size, f->work, f->lower_first, f->lower_index, f->lower_value);
    ldl_dsolve(f->size, f->work, f->pivot);
    ldl_ltsolve(f->size, f->work, f->lower_first, f->lower_index, f->lower_value);
    ldl_permt(f->size, x, f->work, f->order);
}

#else

failure *factor_analyse(sparse_factors *f, arena *owner, factor_pattern pattern)
{
    (void)f, (void)owner, (void)pattern;
    return failure_new(WALRAS_BAD_INPUT,
                       "this Walras was built without SuiteSparse's LDL and CAMD, "
                       "which the interior point method needs");
}

int factor_compute(sparse_factors *f, int positive)
{
    (void)f, (void)positive;
    return 0;
}

void factor_solve(const sparse_factors *f, double *x)
{
    (void)f, (void)x;
}

#endif

void factor_clear(sparse_factors *f)
{
    ZERO(f->value, f->first[f->size]);
}

void factor_subtract_product(const sparse_factors *f, const double *x, double *residual)
{
    for (int k = 0; k < f->size; k++) {
        double own = f->work[k] = x[f->order[k]], sum = f->value[f->first[k]] * own;
        for (int e = f->first[k] + 1; e < f->first[k + 1]; e++) {
            sum += f->value[e] * f->work[f->index[e]];
            f->product[f->index[e]] += f->value[e] * own;
        }
        f->product[k] = sum;
    }
    for (int k = 0; k < f->size; k++)
        residual[f->order[k]] -= f->product[k];
}
