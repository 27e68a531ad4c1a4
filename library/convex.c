/* Smooth convex programs from callbacks, by the interior point method. */
#include "common/io/options.h"
#include "workers/solvers/interior/interior.h"

#include <limits.h>
#include <stdio.h>

static const option_spec CONVEX_OPTIONS[] = {
    {"gap", OPTION_NUMBER, OPTION_STEERS, "X", "1e-8", ""},
    {"tolerance", OPTION_POSITIVE, OPTION_STEERS, "X", "1e-8", ""},
    {"max-iterations", OPTION_COUNT, OPTION_STEERS, "N", NULL, ""},
    {0}};

struct walras_convex {
    walras_convex_model given; /* only its callbacks are used after the copy */
    smooth_program program;
    smooth_point added; /* what the callback gives */
    options options;
    interior *solver;
    interior_answer answer; /* its point is NULL while there is none */
    char message[MESSAGE_SIZE];
    arena memory;
};

static walras_status report(walras_convex *c, failure *failed)
{
    walras_status status = failed ? failed->status : WALRAS_OK;
    if (failed)
        COPY(c->message, failed->message, MESSAGE_SIZE);
    failure_free(failed);
    return status;
}

walras_convex *walras_convex_create(void)
{
    walras_convex *c = calloc(1, sizeof *c);
    if (!c || report(c, options_declare(&c->options, CONVEX_OPTIONS)) == WALRAS_OK)
        return c;
    walras_convex_destroy(c);
    return NULL;
}

static void forget_model(walras_convex *c)
{
    interior_close(c->solver);
    arena_free(&c->memory);
    c->solver = NULL;
    c->program = (smooth_program){0};
    c->answer = (interior_answer){0};
}

void walras_convex_destroy(walras_convex *c)
{
    if (!c)
        return;
    forget_model(c);
    options_free(&c->options);
    free(c);
}

const char *walras_convex_message(const walras_convex *c)
{
    return c ? c->message : "there is no handle: memory is out";
}

walras_status walras_convex_set_option(walras_convex *c, const char *name, const char *value)
{
    return c ? report(c, options_set(&c->options, name, value)) : WALRAS_NO_MEMORY;
}

static bool add_finite(double *to, const double *from, int count)
{
    double check = 0;
    for (int k = 0; k < count; k++) {
        to[k] += from[k];
        check += from[k];
    }
    return isfinite(check);
}

static int add_curved(void *context, smooth_point *at)
{
    walras_convex *c = context;
    const smooth_program *p = &c->program;
    smooth_point *own = &c->added;
    own->objective = 0;
    ZERO(own->gradient, p->variables);
    ZERO(own->row, p->rows);
    ZERO(own->jacobian, p->first[p->rows]);
    if (c->given.evaluate(c->given.context, at->x, &own->objective, own->gradient, own->row,
                          own->jacobian))
        return UNKNOWN_ROW;
    if (!add_finite(&at->objective, &own->objective, 1) ||
        !add_finite(at->gradient, own->gradient, p->variables))
        return OBJECTIVE_ROW;
    for (int i = 0; i < p->rows; i++)
        if (p->curved[i] && !(add_finite(at->row + i, own->row + i, 1) &&
                              add_finite(at->jacobian + p->first[i], own->jacobian + p->first[i],
                                         p->first[i + 1] - p->first[i])))
            return i;
    return NO_ROW;
}

static void find_hessian(void *context, const double *x, double weight, const double *y,
                         double *values)
{
    const walras_convex *c = context;
    c->given.hessian(c->given.context, x, weight, y, ZERO(values, c->program.hessian_count));
}

/* `from` may be NULL, for `otherwise` throughout. Only that may be other than finite. */
static failure *copy_values(const char *name, double *to, const double *from, int count,
                            double otherwise)
{
    for (int k = 0; from && k < count; k++)
        if (!isfinite(from[k]) && from[k] != otherwise)
            return failure_new(WALRAS_BAD_INPUT, "%s has %g at index %d", name, from[k], k);
    for (int k = 0; k < count; k++)
        to[k] = from ? from[k] : otherwise;
    return NULL;
}

static failure *copy_variables(const char *name, int *to, const int *from, int count, int variables)
{
    if (count > 0 && !from)
        return failure_new(WALRAS_BAD_INPUT, "%s is missing", name);
    for (int k = 0; k < count; k++) {
        if (from[k] < 0 || from[k] >= variables)
            return failure_new(WALRAS_BAD_INPUT, "%s has %d at index %d, expected 0 to %d", name,
                               from[k], k, variables - 1);
        to[k] = from[k];
    }
    return NULL;
}

static failure *check_shape(const walras_convex_model *m)
{
    if (m->variables < 1 || m->rows < 0 || m->hessian_count < 0)
        return failure_new(WALRAS_BAD_INPUT,
                           "a model needs a variable, and no count may be negative");
    if (!m->evaluate != !m->hessian)
        return failure_new(WALRAS_BAD_INPUT, "evaluate and hessian must be given together");
    for (int i = 0; i < m->rows; i++)
        if (!m->row_start || m->row_start[0] != 0 || m->row_start[i + 1] < m->row_start[i])
            return failure_new(WALRAS_BAD_INPUT, "row_start must begin at 0 and never fall");
    return NULL;
}

static failure *copy_rows(walras_convex *c, const walras_convex_model *m, int entries)
{
    smooth_program *p = &c->program;
    int *last_row = NULL; /* by variable, plus 1 */
    NEW(&c->memory, last_row, m->variables);
    TRY(copy_values("row_lower", p->lower + m->variables, m->row_lower, m->rows, -INFINITY));
    TRY(copy_values("row_upper", p->upper + m->variables, m->row_upper, m->rows, INFINITY));
    TRY(copy_values("coefficient", p->linear, m->coefficient, entries, 0));
    TRY(copy_variables("column", p->column, m->column, entries, m->variables));
    for (int i = 0; i < m->rows; i++) {
        p->first[i + 1] = m->row_start[i + 1];
        p->curved[i] = m->evaluate && i < m->nonlinear_rows;
        for (int e = p->first[i]; e < p->first[i + 1]; last_row[p->column[e++]] = i + 1)
            if (last_row[p->column[e]] == i + 1)
                return failure_new(WALRAS_BAD_INPUT, "row %d has column %d twice", i, p->column[e]);
    }
    return NULL;
}

static failure *copy_model(walras_convex *c, const walras_convex_model *m)
{
    smooth_program *p = &c->program;
    TRY(check_shape(m));
    int n = m->variables, entries = m->rows ? m->row_start[m->rows] : 0;
    TRY(smooth_create(p, &c->memory, n, m->rows, entries));
    TRY(copy_values("lower", p->lower, m->lower, n, -INFINITY));
    TRY(copy_values("upper", p->upper, m->upper, n, INFINITY));
    TRY(copy_values("start", p->start, m->start, n, NAN));
    TRY(copy_values("cost", p->cost, m->cost, n, 0));
    TRY(copy_rows(c, m, entries));
    c->given = *m;
    if (!m->evaluate)
        return NULL;
    p->hessian_count = m->hessian_count;
    NEW(&c->memory, p->hessian_row, m->hessian_count);
    NEW(&c->memory, p->hessian_column, m->hessian_count);
    TRY(copy_variables("hessian_row", p->hessian_row, m->hessian_row, m->hessian_count, n));
    TRY(copy_variables("hessian_column", p->hessian_column, m->hessian_column, m->hessian_count,
                       n));
    p->add_curved = add_curved;
    p->hessian = find_hessian;
    p->context = c;
    return smooth_point_create(&c->added, &c->memory, p);
}

walras_status walras_convex_set_model(walras_convex *c, const walras_convex_model *model)
{
    if (!c)
        return WALRAS_NO_MEMORY;
    forget_model(c);
    failure *failed = copy_model(c, model);
    failed = failed ? failed : interior_open(&c->program, &c->solver);
    if (failed)
        forget_model(c);
    return report(c, failed);
}

static failure *require_model(const walras_convex *c)
{
    return c->solver ? NULL : failure_new(WALRAS_BAD_INPUT, "there is no model yet");
}

walras_status walras_convex_set_cost(walras_convex *c, const double *cost)
{
    if (!c)
        return WALRAS_NO_MEMORY;
    failure *failed = require_model(c);
    return report(c, failed ? failed
                            : copy_values("cost", c->program.cost, cost, c->program.variables, 0));
}

static failure *solve(walras_convex *c, interior_answer *found)
{
    const options *o = &c->options;
    interior_goal goal = {options_number(o, "gap"), options_number(o, "tolerance"),
                          CORRECTORS_BY_COST};
    TRY(require_model(c));
    TRY(interior_begin(c->solver, goal, found));
    while (found->status == WALRAS_OK &&
           found->iterations < options_integer(o, "max-iterations", INT_MAX))
        TRY(interior_step(c->solver, found));
    found->status = found->status == WALRAS_OK ? WALRAS_LIMIT : found->status;
    if (found->status == WALRAS_STALLED && found->cause)
        snprintf(c->message, sizeof c->message, "%s", found->cause);
    failure *doubt = interior_probe(c->solver);
    if (!doubt || doubt->status != WALRAS_BAD_INPUT)
        return doubt;
    report(c, doubt);
    found->verdict.lower_bound = -INFINITY;
    found->verdict.gap = INFINITY;
    found->status = found->status == WALRAS_OPTIMAL ? WALRAS_STALLED : found->status;
    return NULL;
}

walras_status walras_convex_solve(walras_convex *c)
{
    if (!c)
        return WALRAS_NO_MEMORY;
    interior_answer found = {0};
    c->message[0] = '\0';
    failure *failed = solve(c, &found);
    c->answer = failed ? (interior_answer){0} : found;
    return failed ? report(c, failed) : found.status;
}

double walras_convex_get_number(const walras_convex *c, const char *name)
{
    static const char *const NAMES[] = {"objective", "lower_bound", "upper_bound", "gap",
                                        "iterations"};
    if (!c || !c->answer.at)
        return NAN;
    const smooth_verdict *v = &c->answer.verdict;
    const double values[] = {v->upper_bound, v->lower_bound, v->upper_bound, v->gap,
                             c->answer.iterations};
    for (size_t k = 0; k < COUNT_OF(NAMES); k++)
        if (name_distance(name, NAMES[k]) == 0 && isfinite(values[k]))
            return values[k];
    return NAN;
}

int walras_convex_get_vector(const walras_convex *c, const char *name, double *values, int room)
{
    bool of_x = name_distance(name, "x") == 0, duals = name_distance(name, "duals") == 0;
    if (!c || !c->answer.at || !(of_x || duals || name_distance(name, "rows") == 0))
        return 0;
    int count = of_x ? c->program.variables : c->program.rows;
    for (int k = 0; k < count && k < room; k++)
        values[k] = of_x ? c->answer.at->x[k] : duals ? 0 - c->answer.y[k] : c->answer.at->row[k];
    return count;
}
