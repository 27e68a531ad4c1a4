/* Finds out why a run does not converge. Growing multipliers often prove by themselves that the
 * rows conflict. Otherwise the same method minimises the total violation. */
#include "workers/solvers/interior/diagnose.h"

#include "workers/solvers/interior/cone.h"
#include "workers/solvers/interior/runaway.h"

/* The program with two more variables for each row, which make up its violation either way. */
typedef struct elastic {
    smooth_program program;
    const smooth_program *original;
    smooth_point inner;
    interior *solver;
    arena memory;
} elastic;

static int add_original(void *context, smooth_point *at)
{
    elastic *e = context;
    const smooth_program *p = e->original;
    COPY(e->inner.x, at->x, p->variables);
    int culprit = smooth_evaluate(p, &e->inner);
    for (int i = 0; i < p->rows; i++)
        if (p->curved[i]) {
            at->row[i] =
                e->inner.row[i] + at->x[p->variables + 2 * i] - at->x[p->variables + 2 * i + 1];
            COPY(at->jacobian + e->program.first[i], e->inner.jacobian + p->first[i],
                 p->first[i + 1] - p->first[i]);
        }
    return culprit;
}

static void hessian_of_rows(void *context, const double *x, double weight, const double *y,
                            double *values)
{
    (void)weight;
    const smooth_program *p = ((elastic *)context)->original;
    p->hessian(p->context, x, 0, y, values);
}

static void make_row_elastic(elastic *e, int i, double bend, double unit)
{
    const smooth_program *p = e->original;
    smooth_program *q = &e->program;
    int n = p->variables, at = q->first[i], length = p->first[i + 1] - p->first[i];
    COPY(q->column + at, p->column + p->first[i], length);
    COPY(q->linear + at, p->linear + p->first[i], length);
    q->first[i + 1] = at + length + 2;
    q->curved[i] = p->curved[i];
    q->lower[q->variables + i] = bend > 0 ? -INFINITY : p->lower[n + i];
    q->upper[q->variables + i] = bend < 0 ? INFINITY : p->upper[n + i];
    for (int side = 0; side < 2; side++) {
        int j = q->column[at + length + side] = n + 2 * i + side;
        q->linear[at + length + side] = side ? -1 : 1;
        q->upper[j] = INFINITY;
        q->cost[j] = 1 / unit;
        q->start[j] = NAN;
    }
}

static failure *make_elastic(elastic *e, const interior *s)
{
    const smooth_program *p = e->original = s->program;
    smooth_program *q = &e->program;
    TRY(smooth_create(q, &e->memory, s->n + 2 * s->m, s->m, p->first[s->m] + 2 * s->m));
    TRY(smooth_point_create(&e->inner, &e->memory, p));
    COPY(q->lower, p->lower, s->n);
    COPY(q->upper, p->upper, s->n);
    for (int j = 0; j < s->n; j++)
        q->start[j] = s->prover.bent[j] ? s->cold.v[j] : NAN;
    for (int i = 0; i < s->m; i++)
        make_row_elastic(e, i, s->curvature.bend[i], s->typical[s->n + i]);
    if (p->add_curved) {
        q->add_curved = add_original;
        q->hessian = hessian_of_rows;
        q->hessian_count = p->hessian_count;
        q->hessian_row = p->hessian_row;
        q->hessian_column = p->hessian_column;
        q->context = e;
    }
    return iteration_open(q, &e->solver);
}

static failure *least_violation(elastic *e, interior *s, bool *feasible)
{
    const smooth_program *p = s->program;
    interior_answer found = {0};
    TRY(make_elastic(e, s));
    /* No gap is small enough: it goes on until one of the two proofs holds, or it stalls. */
    TRY(iteration_begin(e->solver, (interior_goal){0, s->goal.tolerance, CORRECTORS_BY_COST},
                        &found));
    while (found.status == WALRAS_OK && !*feasible) {
        TRY(iteration_step(e->solver, NULL, &found));
        COPY(e->inner.x, found.at->x, s->n);
        smooth_evaluate(p, &e->inner);
        *feasible = prove_feasible(&s->prover, &e->inner, s->goal.tolerance);
        if (!*feasible)
            TRY(prove_infeasible(&s->prover, &e->inner, found.y, s->goal.tolerance));
    }
    return NULL;
}

static failure *diagnose_rays(interior *s)
{
    bool found = diverges_along_ray(s);
    if (!found && !s->program->add_curved)
        TRY(cone_search(s, &found));
    return found ? prover_unbounded(&s->prover, s->ray) : NULL;
}

static failure *diagnose_stall(interior *s)
{
    elastic e = {0};
    /* Far out, a row's terms are so large that any violation passes for rounding. */
    bool feasible = s->m == 0 || (isfinite(s->verdict.upper_bound) && !has_diverged(s));
    TRY(curvature_check(&s->curvature, s->now.v));
    failure *failed = feasible ? NULL : least_violation(&e, s, &feasible);
    iteration_close(e.solver);
    arena_free(&e.memory);
    TRY(failed);
    return feasible ? diagnose_rays(s) : NULL;
}

const stall_diagnosis DIAGNOSIS = {.explain_stall = diagnose_stall, .find_ray = diagnose_rays};
