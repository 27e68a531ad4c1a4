#include "workers/solvers/smooth/proof.h"

#include "workers/solvers/smooth/units.h"

static failure *list_columns(prover *v, arena *owner)
{
    const smooth_program *p = v->program;
    int *first = NULL, *row = NULL, *entry = NULL, entries = p->first[p->rows];
    NEW(owner, first, p->variables + 2);
    NEW(owner, row, entries);
    NEW(owner, entry, entries);
    for (int e = 0; e < entries; e++)
        first[p->column[e] + 2]++;
    for (int j = 0; j < p->variables; j++)
        first[j + 2] += first[j + 1];
    for (int i = 0; i < p->rows; i++)
        for (int e = p->first[i]; e < p->first[i + 1]; e++) {
            int at = first[p->column[e] + 1]++;
            row[at] = i;
            entry[at] = e;
        }
    v->columns = (entry_lines){p->variables, first, row, entry};
    return NULL;
}

failure *prover_create(prover *v, arena *owner, const smooth_program *p)
{
    int size = p->variables + p->rows;
    *v = (prover){.program = p, .rows = {p->rows, p->first, p->column, NULL}};
    TRY(list_columns(v, owner));
    NEW(owner, v->unit, size);
    NEW(owner, v->bent, p->variables);
    NEW(owner, v->curving, p->variables);
    NEW(owner, v->hessian, p->hessian_count);
    NEW(owner, v->kept, p->rows);
    NEW(owner, v->queue, size);
    NEW(owner, v->queued, size);
    for (int e = 0; e < p->hessian_count; e++)
        v->bent[p->hessian_row[e]] = v->bent[p->hessian_column[e]] = true;
    return units_find(p, &v->columns, v->unit);
}

void prover_find_curving(prover *v, const double *x, double weight, const double *y)
{
    const smooth_program *p = v->program;
    ZERO(v->curving, p->variables);
    if (p->hessian_diagonal) {
        p->hessian_diagonal(p->context, x, weight, y, v->curving);
        return;
    }
    p->hessian(p->context, x, weight, y, v->hessian);
    for (int e = 0; e < p->hessian_count; e++)
        if (p->hessian_row[e] == p->hessian_column[e])
            v->curving[p->hessian_row[e]] += v->hessian[e];
}

typedef struct pruning {
    prover *prover;
    const entry_lines *lines, *crossing;
    const double *jacobian, *cost;
    double share, *weight;
    int head, waiting;
} pruning;

static bool may_not_be(const pruning *u, int k, bool positive)
{
    const smooth_program *p = u->prover->program;
    if (u->lines == &u->prover->rows)
        return !p->curved[k] && isfinite((positive ? p->upper : p->lower)[p->variables + k]);
    return !u->prover->bent[k] && !(u->cost && u->cost[k] != 0) &&
           isinf((positive ? p->lower : p->upper)[k]);
}

static void enqueue(pruning *u, int k)
{
    if (u->prover->queued[k] || !(may_not_be(u, k, true) || may_not_be(u, k, false)))
        return;
    u->prover->queued[k] = true;
    u->prover->queue[(u->head + u->waiting++) % u->lines->count] = k;
}

static void prune_line(pruning *u, int k)
{
    const entry_lines *l = u->lines, *crossing = u->crossing;
    term_sum sum = line_total(l, k, u->jacobian, u->weight, 0);
    if (fabs(sum.value) <= u->share * sum.size || !may_not_be(u, k, sum.value > 0))
        return;
    for (int e = l->first[k]; e < l->first[k + 1]; e++) {
        int other = l->across[e];
        double term = u->jacobian[l->entry ? l->entry[e] : e] * u->weight[other];
        if (term == 0 || (term > 0) != (sum.value > 0))
            continue;
        u->weight[other] = 0;
        for (int f = crossing->first[other]; f < crossing->first[other + 1]; f++)
            enqueue(u, crossing->across[f]);
    }
}

/* A line is looked at again whenever one of its terms goes. */
static void prune(pruning u)
{
    for (int k = 0; k < u.lines->count; k++)
        enqueue(&u, k);
    while (u.waiting > 0) {
        int k = u.prover->queue[u.head];
        u.head = (u.head + 1) % u.lines->count;
        u.waiting--;
        u.prover->queued[k] = false;
        prune_line(&u, k);
    }
}

void prover_prune_multipliers(prover *v, const double *jacobian, const double *cost, double share,
                              double *y)
{
    prune((pruning){v, &v->columns, &v->rows, jacobian, cost, share, y, 0, 0});
}

void prover_prune_ray(prover *v, double share, double *ray)
{
    prune((pruning){v, &v->rows, &v->columns, v->program->linear, NULL, share, ray, 0, 0});
}
