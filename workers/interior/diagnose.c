/* Why a run does not converge. Growing multipliers often prove by themselves that the rows
 * conflict. Otherwise the least total violation is sought, by the same method. */
#include "workers/interior/state.h"

#include "workers/smooth/farkas.h"

/* x has run away at this many times its first size. */
static const double RUNAWAY = 1e9;
/* A ray may near a bound at this share of the rate at which it descends. It is tried this many
 * times further on. */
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

static void stretch_row(elastic *e, int i, double bend)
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
        q->cost[j] = 1;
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
        q->start[j] = s->bent[j] ? s->cold.v[j] : NAN;
    for (int i = 0; i < s->m; i++)
        stretch_row(e, i, s->curvature.bend[i]);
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
    TRY(interior_begin(
        e->solver, (interior_goal){s->goal.tolerance / 10, s->goal.tolerance, CORRECTORS_BY_COST},
        &found));
    while (found.status == WALRAS_OK && !*feasible) {
        TRY(interior_step(e->solver, &found));
        COPY(e->inner.x, found.at->x, s->n);
        smooth_evaluate(p, &e->inner);
        *feasible = certify(p, &e->inner, found.y, s->reduced, s->goal.tolerance).violated == 0;
        if (!*feasible)
            TRY(farkas_check(p, &e->inner, found.y, s->goal.tolerance, s->proof_reduced));
    }
    return NULL;
}

static int largest_variable(const interior *s)
{
    int largest = 0;
    for (int j = 1; j < s->n; j++)
        largest = fabs(s->now.v[j]) > fabs(s->now.v[largest]) ? j : largest;
    return largest;
}

/* Whether a move is towards a finite bound, by more than `noise`. */
static bool nears_bound(const smooth_program *p, int k, double move, double noise)
{
    return fabs(move) > noise && isfinite(move > 0 ? p->upper[k] : p->lower[k]);
}

/* The way from the cold start to here must be very long, and for its length near no bound. Far
 * beyond, the objective must still fall and the curved rows must hold. */
bool diagnose_runaway(interior *s)
{
    const smooth_program *p = s->program;
    const double *x = s->now.v, *first = s->cold.v;
    double slope = 0, steepest = 0, *far = s->trial.v;
    if (!(fabs(x[largest_variable(s)]) > RUNAWAY * s->course.first_size))
        return false;
    for (int j = 0; j < s->n; j++) {
        slope += s->at.gradient[j] * (x[j] - first[j]);
        steepest = fmax(steepest, fabs(s->at.gradient[j]));
    }
    double noise = -slope / steepest * RAY_TOLERANCE;
    for (int j = 0; j < s->n; j++) {
        if (!(noise > 0) || nears_bound(p, j, x[j] - first[j], noise))
            return false;
        far[j] = x[j] + (fabs(x[j] - first[j]) > noise ? BEYOND * (x[j] - first[j]) : 0);
    }
    if (smooth_evaluate(p, &s->trial_at) != NO_ROW ||
        !(s->trial_at.objective < s->at.objective - 1))
        return false;
    for (int i = 0, k = s->n; i < s->m; i++, k++)
        if (nears_bound(p, k, s->at.row[i] - first[k], noise * s->unit[k]) ||
            (p->curved[i] &&
             nears_bound(p, k, s->trial_at.row[i] - s->at.row[i], BEYOND * noise * s->unit[k])))
            return false;
    return true;
}

failure *diagnose_stall(interior *s)
{
    elastic e = {0};
    bool runaway = diagnose_runaway(s),
         feasible = s->m == 0 || (isfinite(s->verdict.upper_bound) && !runaway);
    TRY(curvature_check(&s->curvature, s->now.v));
    failure *failed = feasible ? NULL : least_violation(&e, s, &feasible);
    interior_close(e.solver);
    arena_free(&e.memory);
    TRY(failed);
    if (!feasible || !runaway)
        return NULL;
    int j = largest_variable(s);
    return failure_new(WALRAS_UNBOUNDED, "the objective improves without end as %s %s",
                       smooth_variable_label(s->program, j).text,
                       s->now.v[j] > 0 ? "rises" : "falls");
}
