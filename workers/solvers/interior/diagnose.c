/* Why a run does not converge. Growing multipliers often prove by themselves that the rows
 * conflict. Otherwise the least total violation is sought, by the same method. */
#include "workers/solvers/interior/state.h"

#include "common/base/sum.h"

/* x has run away at this many times its first size. */
static const double RUNAWAY = 1e9;
/* A curved program's ray leaves out the moves below this share of the rate at which it descends,
 * and is tried this many times further on. */
static const double RAY_TOLERANCE = 1e-8, BEYOND = 1e9;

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

static void stretch_row(elastic *e, int i, double bend, double unit)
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
        stretch_row(e, i, s->curvature.bend[i], s->typical[s->n + i]);
    if (p->add_curved) {
        q->add_curved = add_original;
        q->hessian = hessian_of_rows;
        q->hessian_count = p->hessian_count;
        q->hessian_row = p->hessian_row;
        q->hessian_column = p->hessian_column;
        q->context = e;
    }
    return interior_open(q, &e->solver);
}

static failure *least_violation(elastic *e, interior *s, bool *feasible)
{
    const smooth_program *p = s->program;
    interior_answer found = {0};
    TRY(make_elastic(e, s));
    e->solver->diagnosing = true;
    /* No gap is small enough: it goes on until one of the two proofs holds, or it stalls. */
    TRY(interior_begin(e->solver, (interior_goal){0, s->goal.tolerance, CORRECTORS_BY_COST},
                       &found));
    while (found.status == WALRAS_OK && !*feasible) {
        TRY(interior_step(e->solver, &found));
        COPY(e->inner.x, found.at->x, s->n);
        smooth_evaluate(p, &e->inner);
        *feasible = prove_feasible(&s->prover, &e->inner, s->goal.tolerance);
        if (!*feasible)
            TRY(prove_infeasible(&s->prover, &e->inner, found.y, s->goal.tolerance));
    }
    return NULL;
}

static bool has_run_away(const interior *s)
{
    for (int j = 0; j < s->n; j++)
        if (fabs(s->now.v[j]) > RUNAWAY * s->course.first_size * s->typical[j])
            return true;
    return false;
}

/* Far along the ray, the objective must still fall and no curved row may have neared a bound. */
static bool curves_allow_ray(interior *s)
{
    const smooth_program *p = s->program;
    double slope = 0, steepest = 0, *far = s->trial.v;
    for (int j = 0; j < s->n; j++) {
        slope += s->at.gradient[j] * s->ray[j];
        steepest = fmax(steepest, fabs(s->at.gradient[j]));
    }
    double noise = -slope / steepest * RAY_TOLERANCE;
    for (int j = 0; j < s->n; j++)
        s->ray[j] = fabs(s->ray[j]) > noise ? s->ray[j] : 0;
    if (!(noise > 0) || !prove_ray(&s->prover, &s->at, s->ray))
        return false;
    for (int j = 0; j < s->n; j++)
        far[j] = s->now.v[j] + BEYOND * s->ray[j];
    if (smooth_evaluate(p, &s->trial_at) != NO_ROW ||
        !(s->trial_at.objective < s->at.objective - 1) ||
        !(sum_of_products(s->trial_at.gradient, s->ray, s->n) <= 0))
        return false;
    for (int i = 0, k = s->n; i < s->m; i++, k++) {
        line_sum move = line_total(&s->prover.rows, i, s->trial_at.jacobian, s->ray, 0);
        if (p->curved[i] && fabs(move.value) > RAY_TOLERANCE * move.size &&
            isfinite(move.value > 0 ? p->upper[k] : p->lower[k]))
            return false;
    }
    return true;
}

bool diagnose_runaway(interior *s)
{
    if (!has_run_away(s))
        return false;
    for (int j = 0; j < s->n; j++)
        s->ray[j] = s->now.v[j] - s->cold.v[j];
    return s->program->add_curved ? curves_allow_ray(s) : prove_ray(&s->prover, &s->at, s->ray);
}

failure *diagnose_rays(interior *s)
{
    bool found = diagnose_runaway(s);
    if (!found && !s->program->add_curved)
        TRY(cone_search(s, &found));
    return found ? prover_unbounded(&s->prover, s->ray) : NULL;
}

failure *diagnose_stall(interior *s)
{
    elastic e = {0};
    /* Far out, a row's terms are so large that any violation passes for rounding. */
    bool feasible = s->m == 0 || (isfinite(s->verdict.upper_bound) && !has_run_away(s));
    TRY(curvature_check(&s->curvature, s->now.v));
    failure *failed = feasible ? NULL : least_violation(&e, s, &feasible);
    interior_close(e.solver);
    arena_free(&e.memory);
    TRY(failed);
    return feasible ? diagnose_rays(s) : NULL;
}
