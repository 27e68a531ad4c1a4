/* Ends a run that has found no optimum, with a certificate if there is one.
 *
 * The simplex method seeks it in a small model. In a large one the interior point method first
 * solves an LP that always has an optimum: the least violation of the rows, or the steepest ray
 * within a box. That shows where the certificate is. */
#include "common/base/clock.h"
#include "master/methods/barrier_run.h"
#include "problems/convex/explain_support.h"
#include "problems/convex/state.h"
#include "workers/solvers/linear/linear.h"

/* For a solution in whole numbers, from which a ray starts. */
enum { MOST_NODES = 20000 };
/* With more rows, the interior point method and the thinning are the quicker way. */
enum { MOST_DIRECT_ROWS = 5000 };
/* The auxiliary LPs are solved to the first, so a least violation above the second is no noise. */
static const double ACCURACY = 1e-8, CLEAR_VIOLATION = 1e-7;

typedef struct inquiry {
    convex_state *state;
    const settings *settings;
    const linear_model *model;
    bool leads, large;
    linear_program auxiliary;
    double *x, *price; /* its solution, if the model is large */
    linear_solver solver;
    no_optimum found;
    arena memory;
} inquiry;

static failure *conclude(inquiry *q, walras_status status)
{
    q->found.status = status;
    q->state->certificate = q->found;
    return no_optimum_verdict(q->model, &q->found);
}

static failure *name_conflict(inquiry *q)
{
    const linear_program *p = &q->model->program;
    bool found = false;
    NEW(&q->state->memory, q->found.vector, p->rows.count);
    TRY(support_find_conflict(p, q->price, q->settings->deadline, q->found.vector, &found));
    return found && no_optimum_size(q->model, &(no_optimum){WALRAS_INFEASIBLE, q->found.vector, 0})
               ? conclude(q, WALRAS_INFEASIBLE)
               : NULL;
}

/* The directions in which the rows and bounds let x go on for ever, and Q does not curve. */
static failure *make_cone(const linear_model *m, linear_program *cone)
{
    int rows = program_rows(&m->program);
    TRY(program_copy(cone, &m->program));
    for (linear_column *c = cone->columns.at; c < cone->columns.at + cone->columns.count; c++)
        *c = (linear_column){c->cost, isinf(c->lower) ? c->lower : 0,
                             isinf(c->upper) ? c->upper : 0, false};
    for (int i = 0; i < rows; i++) {
        linear_row *r = &cone->rows.at[i];
        *r = (linear_row){isinf(r->lower) ? r->lower : 0, isinf(r->upper) ? r->upper : 0};
    }
    for (int j = 0; m->quadratic.count && j < program_columns(cone); j++)
        TRY(program_add_row(cone, 0, 0));
    for (size_t k = 0; k < m->quadratic.count; k++) {
        linear_entry e = m->quadratic.at[k];
        TRY(program_add_entry(cone, rows + e.row, e.column, e.value));
        if (e.row != e.column)
            TRY(program_add_entry(cone, rows + e.column, e.row, e.value));
    }
    return NULL;
}

static failure *keep_point(inquiry *q, const double *x)
{
    const linear_model *m = q->model;
    failure *flaw = name_table_check(m, no_optimum_point_table(m), &m->program, NULL, x);
    if (flaw && flaw->status != WALRAS_BAD_INPUT)
        return flaw;
    failure_free(flaw);
    if (!flaw) {
        NEW(&q->state->memory, q->found.point, m->program.columns.count);
        COPY(q->found.point, x, m->program.columns.count);
    }
    return NULL;
}

/* With rational numbers, an integer program that has a solution is unbounded if its LP is. */
static failure *find_point(inquiry *q)
{
    linear_program *p = &q->auxiliary;
    integer_limits limits = NO_INTEGER_LIMITS;
    linear_answer solved;
    limits.nodes = MOST_NODES;
    limits.seconds = q->settings->deadline - clock_seconds();
    TRY(program_copy(p, &q->model->program));
    for (int j = 0; j < program_columns(p); j++)
        p->columns.at[j].cost = 0;
    TRY(linear_load(&q->solver, p));
    TRY(linear_solve_integer(&q->solver, p, limits, &solved));
    if (solved.status == LINEAR_INFEASIBLE && program_has_integers(p))
        return failure_new(WALRAS_INFEASIBLE, "no solution in whole numbers satisfies all rows");
    return solved.x ? keep_point(q, solved.x) : NULL;
}

static failure *name_ray(inquiry *q)
{
    bool found = false;
    NEW(&q->state->memory, q->found.vector, q->model->program.columns.count);
    TRY(make_cone(q->model, &q->auxiliary));
    TRY(support_find_ray(&q->auxiliary, q->x, q->settings->deadline, q->found.vector, &found));
    if (found && !q->found.point)
        TRY(find_point(q));
    return found && q->found.point ? conclude(q, WALRAS_UNBOUNDED) : NULL;
}

/* A row gives way at a cost of 1 for each unit of its largest entry. */
static failure *make_elastic(inquiry *q, bool bounds_too)
{
    const linear_program *p = &q->model->program;
    linear_program *to = &q->auxiliary;
    double *largest = NULL;
    int *length = NULL;
    NEW(&q->memory, largest, p->rows.count);
    NEW(&q->memory, length, p->rows.count);
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++) {
        largest[e->row] = fmax(largest[e->row], fabs(e->value));
        length[e->row]++;
    }
    TRY(program_copy(to, p));
    for (int j = 0; j < program_columns(p); j++)
        to->columns.at[j] =
            (linear_column){0, p->columns.at[j].lower, p->columns.at[j].upper, false};
    for (int i = 0; i < program_rows(p); i++) {
        linear_row row = p->rows.at[i];
        if (!bounds_too && length[i] <= 2 && row.lower != row.upper)
            continue;
        for (int sign = -1; sign <= 1; sign += 2) {
            if (isinf(sign > 0 ? row.lower : row.upper))
                continue;
            TRY(program_add_entry(to, i, program_columns(to),
                                  sign * (largest[i] > 0 ? largest[i] : 1)));
            TRY(program_add_column(to, (linear_column){1, 0, INFINITY, false}));
        }
    }
    return NULL;
}

static failure *make_boxed_cone(inquiry *q)
{
    linear_program *p = &q->auxiliary;
    TRY(make_cone(q->model, p));
    for (linear_column *c = p->columns.at; c < p->columns.at + p->columns.count; c++)
        *c = (linear_column){c->cost, fmax(c->lower, -1), fmin(c->upper, 1), false};
    return NULL;
}

static bool is_violated(const inquiry *q)
{
    return program_cost(&q->auxiliary, q->x) > CLEAR_VIOLATION;
}

static failure *make_room(inquiry *q)
{
    NEW(&q->memory, q->x, q->auxiliary.columns.count);
    NEW(&q->memory, q->price, q->auxiliary.rows.count);
    return NULL;
}

/* Collective. Takes the failure of making the auxiliary LP. */
static failure *solve_auxiliary(inquiry *q, failure *unmade, bool *converged)
{
    const comm *all = q->state->asked.comm;
    TRY(comm_agree(all, unmade || !q->leads ? unmade : make_room(q)));
    TRY(barrier_solve_plain(all, &q->auxiliary, q->settings, ACCURACY, q->x, q->price, converged));
    *converged = comm_any(all, q->leads && *converged);
    return NULL;
}

/* Rows that only bound a column, by itself or by a capacity, are first kept as they are. That LP is
 * as quick as the model, and has an optimum unless those rows alone conflict. */
static failure *seek_conflict(inquiry *q)
{
    const comm *all = q->state->asked.comm;
    bool converged = false;
    for (int round = 0; round < 2 && !converged; round++) {
        TRY(solve_auxiliary(q, q->leads ? make_elastic(q, round > 0) : NULL, &converged));
        TRY(comm_agree(all, q->leads ? keep_point(q, q->x) : NULL));
        TRY(comm_agree(
            all, q->leads && (converged || round > 0) && is_violated(q) ? name_conflict(q) : NULL));
    }
    return NULL;
}

static failure *inquire(inquiry *q, bool seeks_ray)
{
    const comm *all = q->state->asked.comm;
    TRY(q->large ? seek_conflict(q) : comm_agree(all, q->leads ? name_conflict(q) : NULL));
    if (!seeks_ray || (q->large && !comm_any(all, q->found.point)))
        return NULL;
    if (q->large)
        TRY(solve_auxiliary(q, q->leads ? make_boxed_cone(q) : NULL, &(bool){false}));
    return comm_agree(all, q->leads ? name_ray(q) : NULL);
}

failure *convex_find_certificate(convex_state *t, const settings *s, bool seeks_ray)
{
    const comm *all = t->asked.comm;
    inquiry q = {t, s, &t->model.linear, .leads = all->rank == 0};
    if (!linear_available() || comm_any(all, !convex_model_is_quadratic(&t->model)))
        return NULL;
    q.large = comm_any(all, program_rows(&q.model->program) > MOST_DIRECT_ROWS);
    failure *verdict = inquire(&q, seeks_ray);
    program_free(&q.auxiliary);
    linear_close(&q.solver);
    arena_free(&q.memory);
    if (!verdict || verdict->status != WALRAS_STALLED)
        return verdict;
    failure_free(verdict);
    return NULL;
}

failure *convex_explain(convex_state *t, const settings *s, outcome *result)
{
    TRY(convex_find_certificate(t, s, true));
    TRY(comm_agree(t->asked.comm,
                   t->asked.comm->rank == 0 ? convex_by_simplex(t, s, result) : NULL));
    outcome_share_ending(result, t->asked.comm);
    return NULL;
}
