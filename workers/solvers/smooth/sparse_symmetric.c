#include "workers/solvers/smooth/sparse_symmetric.h"

failure *sparse_symmetric_create(sparse_symmetric *f, arena *owner, sparse_pattern pattern)
{
    int n = pattern.size;
    *f = (sparse_symmetric){.size = n, .pattern = pattern};
    NEW(owner, f->diagonal, n + 1);
    NEW(owner, f->first, n + 1);
    NEW(owner, f->order, n + 1);
    NEW(owner, f->place, pattern.count);
    NEW(owner, f->index, pattern.count + n);
    NEW(owner, f->work, n);
    NEW(owner, f->product, n);
    return NULL;
}

void sparse_symmetric_lay_out(sparse_symmetric *f, const int *position, int *scratch)
{
    const sparse_pattern *p = &f->pattern;
    int n = p->size, *start = scratch, *after = start + n + 1, *bucket = after + n, count = 0;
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
    for (int i = 0; i < n; i++)
        f->diagonal[i] = f->first[position[i]];
}

void sparse_symmetric_clear(sparse_symmetric *f)
{
    ZERO(f->value, f->first[f->size]);
}

void sparse_symmetric_subtract_product(const sparse_symmetric *f, const double *x, double *residual)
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
