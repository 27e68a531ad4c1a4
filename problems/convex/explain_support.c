#include "problems/convex/explain_support.h"

#include "workers/solvers/linear/linear.h"

/* The lines whose weight is at least these shares of the greatest are tried in turn. */
static const double SHARES[] = {1e-2, 1e-4, 1e-7};

/* A line is a row for a conflict, and a column for a ray. */
typedef struct thinning {
    const linear_program *whole;
    bool by_rows;
    int lines;
    double deadline;
    double *weight, *result;
    int *row_place, *column_place; /* in the part, plus 1 */
    linear_program part;
    linear_solver solver;
    packed_matrix by_columns;
    linear_certificate check;
    arena memory;
} thinning;

static failure *take_row(thinning *t, int i)
{
    if (!t->row_place[i]) {
        APPEND(t->part.rows, t->whole->rows.at[i]);
        t->row_place[i] = program_rows(&t->part);
    }
    return NULL;
}

static failure *take_column(thinning *t, int j)
{
    linear_column column = t->whole->columns.at[j];
    column.cost = t->by_rows ? 0 : column.cost;
    if (!t->column_place[j]) {
        APPEND(t->part.columns, column);
        t->column_place[j] = program_columns(&t->part);
    }
    return NULL;
}

/* The part has the lines of at least this weight, and all that cross them. */
static failure *cut_out(thinning *t, double least)
{
    const linear_program *p = t->whole;
    program_clear(&t->part);
    ZERO(t->row_place, p->rows.count);
    ZERO(t->column_place, p->columns.count);
    for (int k = 0; k < t->lines; k++)
        if (t->weight[k] >= least)
            TRY((t->by_rows ? take_row : take_column)(t, k));
    for (size_t k = 0; k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        if (!(t->weight[t->by_rows ? e.row : e.column] >= least))
            continue;
        TRY(t->by_rows ? take_column(t, e.column) : take_row(t, e.row));
        TRY(program_add_entry(&t->part, t->row_place[e.row] - 1, t->column_place[e.column] - 1,
                              e.value));
    }
    return NULL;
}

/* Leaves in the result what has passed the check, and nothing else. */
static bool holds(thinning *t)
{
    linear_certificate *c = &t->check;
    for (int exact = 0; exact < 2; exact++) {
        double noise = exact ? 0 : SOLVER_NOISE;
        if (t->by_rows ? certify_conflict(c, t->whole, t->result, 1, noise)
                       : certify_ray(c, t->whole, t->result, noise)) {
            COPY(t->result, t->by_rows ? c->price.at : c->ray.at, t->lines);
            return true;
        }
    }
    return false;
}

static failure *try_part(thinning *t, bool *found)
{
    const linear_certificate *proof = &t->solver.certificate;
    const int *place = t->by_rows ? t->row_place : t->column_place;
    linear_answer solved = {LINEAR_LIMIT, .x = NULL};
    linear_close(&t->solver);
    t->solver.deadline = t->deadline;
    TRY(linear_load(&t->solver, &t->part));
    TRY(linear_try(&t->solver, &t->part, NULL, &solved));
    if (solved.status != (t->by_rows ? LINEAR_INFEASIBLE : LINEAR_UNBOUNDED))
        return NULL;
    for (int k = 0; k < t->lines; k++)
        t->result[k] = place[k] ? (t->by_rows ? proof->price.at : proof->ray.at)[place[k] - 1] : 0;
    *found = holds(t);
    return NULL;
}

/* A line weighs its rough value times its largest entry. Returns the greatest weight. */
static double weigh(thinning *t, const double *rough)
{
    double greatest = 0;
    for (size_t k = 0; k < t->whole->entries.count; k++) {
        linear_entry e = t->whole->entries.at[k];
        double *largest = &t->weight[t->by_rows ? e.row : e.column];
        *largest = fmax(*largest, fabs(e.value));
    }
    for (int k = 0; k < t->lines; k++) {
        t->weight[k] = rough ? fabs(rough[k]) * (t->weight[k] > 0 ? t->weight[k] : 1) : 1;
        greatest = fmax(greatest, t->weight[k]);
    }
    return greatest;
}

static failure *thin(thinning *t, const double *rough, bool *found)
{
    const linear_program *p = t->whole;
    NEW(&t->memory, t->weight, t->lines);
    NEW(&t->memory, t->row_place, p->rows.count);
    NEW(&t->memory, t->column_place, p->columns.count);
    TRY(packed_fill(&t->by_columns, p, false));
    TRY(certificate_reserve(&t->check, &t->by_columns, p));
    double greatest = weigh(t, rough);
    size_t tried = 0;
    for (size_t k = 0; k < COUNT_OF(SHARES) && greatest > 0 && !*found; k++) {
        TRY(cut_out(t, SHARES[k] * greatest));
        size_t size = t->by_rows ? t->part.rows.count : t->part.columns.count;
        if (size > tried)
            TRY(try_part(t, found));
        tried = size;
    }
    if (!*found && rough) {
        COPY(t->result, rough, t->lines);
        *found = holds(t);
    }
    return NULL;
}

static failure *find(thinning t, const double *rough, bool *found)
{
    *found = false;
    failure *failed = thin(&t, rough, found);
    program_free(&t.part);
    linear_close(&t.solver);
    packed_free(&t.by_columns);
    certificate_free(&t.check);
    arena_free(&t.memory);
    return failed;
}

failure *support_find_conflict(const linear_program *p, const double *rough, double deadline,
                               double *multipliers, bool *found)
{
    return find((thinning){p, true, program_rows(p), deadline, .result = multipliers}, rough,
                found);
}

failure *support_find_ray(const linear_program *cone, const double *rough, double deadline,
                          double *ray, bool *found)
{
    return find((thinning){cone, false, program_columns(cone), deadline, .result = ray}, rough,
                found);
}
