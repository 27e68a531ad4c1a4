/* From an interior solution of an LP to a vertex, which is judged like any answer.
 *
 * The interior solution narrows the LP to one that the simplex method solves quickly, and whose
 * optimum is near a true one. Without its linking columns, such as capacities, an LP is easy: so
 * those are fixed at their values. Otherwise the narrowed LP is the face that the prices point to.
 */
#include "common/base/clock.h"
#include "problems/convex/state.h"
#include "workers/solvers/linear/linear.h"

/* A bound counts as active if its multiplier exceeds the distance from it, each against its usual
 * size, by these factors in turn. The last narrows nothing. */
static const double CAUTIONS[] = {1, 1e3, 1e6, INFINITY};

typedef struct crossover {
    convex_state *state;
    const linear_program *program;
    linear_program narrowed; /* has columns and rows of its own, and shares the entries */
    linear_solver solver;
    double *x, *price;
    arena memory;
} crossover;

static void widen(crossover *c)
{
    COPY(c->narrowed.columns.at, c->program->columns.at, c->program->columns.count);
    for (int i = 0; i < program_rows(c->program); i++)
        c->narrowed.rows.at[i] = c->program->rows.at[i];
}

static failure *fix_linking_columns(crossover *c, bool *any)
{
    const linear_program *p = c->program;
    int *length = NULL;
    NEW(&c->memory, length, p->columns.count);
    for (size_t k = 0; k < p->entries.count; k++)
        length[p->entries.at[k].column]++;
    int most = structure_linking_length(length, program_columns(p));
    widen(c);
    for (int j = 0; j < program_columns(p); j++)
        if (length[j] > most) {
            linear_column *column = &c->narrowed.columns.at[j];
            column->lower = column->upper = c->state->solution.x[j];
            *any = true;
        }
    return NULL;
}

/* A column, or then a row, at the interior solution. */
typedef struct place {
    double *lower, *upper;
    double value, multiplier; /* the second is positive where the lower bound binds */
} place;

static place place_at(const crossover *c, int k)
{
    const convex_state *t = c->state;
    int i = k - program_columns(c->program);
    if (i < 0)
        return (place){&c->narrowed.columns.at[k].lower, &c->narrowed.columns.at[k].upper,
                       t->solution.x[k], t->reduced[k]};
    return (place){&c->narrowed.rows.at[i].lower, &c->narrowed.rows.at[i].upper, t->solution.row[i],
                   -t->y[i]};
}

static void fix_active_bounds(crossover *c, double caution)
{
    int places = program_columns(c->program) + program_rows(c->program);
    double distances = 0, multipliers = 0;
    widen(c);
    for (int k = 0; k < places; k++) {
        place at = place_at(c, k);
        double distance = fmin(at.value - *at.lower, *at.upper - at.value);
        if (*at.lower < *at.upper && isfinite(distance)) {
            distances += sqrt(fmax(distance, 0));
            multipliers += sqrt(fabs(at.multiplier));
        }
    }
    double ratio = caution * pow(multipliers / distances, 2);
    for (int k = 0; k < places && isfinite(ratio); k++) {
        place at = place_at(c, k);
        if (at.multiplier > 0 && at.multiplier > ratio * (at.value - *at.lower))
            *at.upper = *at.lower;
        else if (at.multiplier < 0 && -at.multiplier > ratio * (*at.upper - at.value))
            *at.lower = *at.upper;
    }
}

/* If rounding keeps the vertex's own prices from proving the bound, the interior ones may. */
static failure *try_narrowed(crossover *c, outcome *result, bool *reached)
{
    const linear_program *p = c->program;
    bool found = false;
    TRY(linear_cross_over(&c->solver, p, &c->narrowed, c->x, c->price, &found));
    if (!found)
        return NULL;
    for (int i = 0; i < program_rows(p); i++)
        if (isinf(c->price[i] > 0 ? p->rows.at[i].lower : p->rows.at[i].upper))
            c->price[i] = 0;
    TRY(convex_offer(c->state, c->x, c->price, result, reached));
    for (int i = 0; i < program_rows(p); i++)
        c->price[i] = -c->state->y[i];
    return *reached ? NULL : convex_offer(c->state, c->x, c->price, result, reached);
}

static failure *cross(crossover *c, outcome *result, bool *reached)
{
    const linear_program *p = c->program;
    bool linked = false;
    NEW(&c->memory, c->narrowed.columns.at, p->columns.count);
    NEW(&c->memory, c->narrowed.rows.at, p->rows.count);
    NEW(&c->memory, c->x, p->columns.count);
    NEW(&c->memory, c->price, p->rows.count);
    TRY(linear_load(&c->solver, p));
    TRY(fix_linking_columns(c, &linked));
    if (linked)
        TRY(try_narrowed(c, result, reached));
    for (size_t k = 0; k < COUNT_OF(CAUTIONS) && !*reached && clock_seconds() < c->solver.deadline;
         k++) {
        fix_active_bounds(c, CAUTIONS[k]);
        TRY(try_narrowed(c, result, reached));
    }
    if (*reached || program_rows(p) > MOST_SIMPLEX_ROWS)
        return NULL;
    /* The back ends' own way starts cold, but is more precise. */
    linear_answer found;
    TRY(linear_try(&c->solver, p, NULL, &found));
    return found.x ? convex_offer(c->state, found.x, found.price, result, reached) : NULL;
}

failure *convex_cross_over(convex_state *t, const settings *s, outcome *result, bool *reached)
{
    const linear_program *p = &t->model.linear.program;
    crossover c = {t, p, *p, .solver = {.deadline = s->deadline, .save_memory = true}};
    double start = clock_seconds();
    *reached = false;
    failure *failed = cross(&c, result, reached);
    linear_close(&c.solver);
    arena_free(&c.memory);
    result->master_seconds += clock_seconds() - start;
    if (!failed && !*reached)
        notify(t->asked.warnings, "the crossover %s; the solution is optimal, but not a vertex",
               clock_seconds() >= s->deadline ? "has run out of time"
                                              : "has found no vertex with a proof");
    return failed;
}
