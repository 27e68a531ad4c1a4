/* Scales a program for the precise method, and turns its last basis into a checked proof. */
#include "workers/solvers/linear/precise.h"

#include "workers/solvers/linear/basis.h"
#include "workers/solvers/linear/precise_pivots.h"
#include "workers/solvers/linear/scaling.h"

/* These times are in nanoseconds. */
static const double WORK_PER_OPERATION = 40, WORK_PER_ENTRY = 300;
/* These limits are in operations. They take some ten seconds, and a hundredth of a second where a
 * bound suffices. */
static const double MOST_WORK = 3e8, BRIEF_WORK = 3e5;
/* Rows that conflict by less than a proof needs give way by these shares of their terms in turn. */
static const double WIDENINGS[] = {1e-12, 1e-11, 1e-10, 3e-10};
/* A cost so many times the least one is a penalty. */
static const double PENALTY = 1e5;

typedef struct attempt {
    const linear_program *given;
    linear_certificate *certificate;
    double most_work;
    linear_scaling scale;
    precise_simplex simplex;
    double *by_column, *by_row;
} attempt;

static void take_costs_and_bounds(precise_simplex *s)
{
    const linear_program *p = &s->program;
    int n = program_columns(p);
    s->least_cost = program_least_cost(p);
    for (int j = 0; j < n; j++) {
        s->cost[j] = p->columns.at[j].cost;
        s->lower[j] = p->columns.at[j].lower;
        s->upper[j] = p->columns.at[j].upper;
    }
    for (int i = 0; i < program_rows(p); i++) {
        s->lower[n + i] = p->rows.at[i].lower;
        s->upper[n + i] = p->rows.at[i].upper;
    }
}

/* A row's price is negligible if it is so in each of the row's columns. */
static void find_negligible_rates(attempt *a)
{
    precise_simplex *s = &a->simplex;
    const linear_program *p = &s->program;
    double *of_row = s->negligible + p->columns.count;
    for (int j = 0; j < program_columns(p); j++)
        s->negligible[j] =
            PROOF_TOLERANCE / 10 * certificate_inherited(a->certificate, j) * a->scale.column[j];
    for (int i = 0; i < program_rows(p); i++)
        of_row[i] = INFINITY;
    for (const linear_entry *e = p->entries.at, *end = e + p->entries.count; e < end; e++)
        of_row[e->row] = fmin(of_row[e->row], s->negligible[e->column] / fabs(e->value));
}

static failure *set_up(attempt *a)
{
    precise_simplex *s = &a->simplex;
    size_t rows = a->given->rows.count, columns = a->given->columns.count;
    TRY(program_copy(&s->program, a->given));
    for (size_t j = 0; j < columns; j++)
        s->program.columns.at[j].integer = false;
    TRY(scaling_find(&a->scale, &s->memory, &s->program));
    scaling_apply(a->scale, &s->program);
    TRY(packed_fill(&s->by_columns, &s->program, false));
    TRY(packed_fill(&s->by_rows, &s->program, true));
    double **by_variable[] = {&s->lower, &s->upper, &s->cost, &s->descent_rate, &s->negligible};
    for (size_t k = 0; k < COUNT_OF(by_variable); k++)
        NEW(&s->memory, *by_variable[k], columns + rows);
    NEW(&s->memory, s->x, columns + rows);
    NEW(&s->memory, s->basic_cost, rows);
    NEW(&s->memory, s->multiplier, rows);
    NEW(&s->memory, a->by_column, columns);
    NEW(&s->memory, a->by_row, rows);
    take_costs_and_bounds(s);
    find_negligible_rates(a);
    return eta_open(&s->basis, &s->memory, &s->by_columns, &s->by_rows, a->most_work);
}

static bool point_holds(attempt *a)
{
    for (int j = 0; j < program_columns(a->given); j++)
        a->by_column[j] = (double)a->simplex.x[j] * a->scale.column[j];
    return certify_point(a->certificate, a->given, a->by_column, 0);
}

/* The most exact prices may keep a trace of what was meant to cancel, and fail by that. */
static bool prices_hold(attempt *a, linear_status status)
{
    static const double CANCELLING[] = {0, 1e-15, 1e-13};
    for (size_t k = 0; k < COUNT_OF(CANCELLING); k++) {
        precise_find_multipliers(&a->simplex, CANCELLING[k]);
        for (int i = 0; i < program_rows(a->given); i++)
            a->by_row[i] = -(double)a->simplex.multiplier[i] * a->scale.row[i];
        if (status == LINEAR_OPTIMAL ? certify_prices(a->certificate, a->given, a->by_row, 0)
                                     : certify_conflict(a->certificate, a->given, a->by_row, 1, 0))
            return true;
    }
    return false;
}

static bool ray_holds(attempt *a)
{
    const precise_simplex *s = &a->simplex;
    int n = program_columns(a->given);
    ZERO(a->by_column, n);
    if (s->entering < n)
        a->by_column[s->entering] = s->way * a->scale.column[s->entering];
    for (int r = 0; r < s->basis.rows; r++) {
        int k = s->basis.basic[r];
        if (k < n)
            a->by_column[k] = -s->way * (double)s->basis.column[r] * a->scale.column[k];
    }
    return certify_ray(a->certificate, a->given, a->by_column, 0);
}

/* The multipliers of the conflict must be in `by_row`. */
static void widen_rows(attempt *a, double share)
{
    precise_simplex *s = &a->simplex;
    int n = program_columns(a->given);
    point_holds(a);
    for (int i = 0; i < program_rows(a->given); i++) {
        double room = a->by_row[i] != 0 ? share * a->certificate->rows.at[i].size : 0;
        s->lower[n + i] -= room * a->scale.row[i];
        s->upper[n + i] += room * a->scale.row[i];
    }
}

/* A penalty that is basic but idle makes the prices as huge as itself, and a bound from those is
 * lost in rounding. So such columns are fixed, at no cost. Returns whether there were any. */
static bool fix_idle_penalties(precise_simplex *s)
{
    bool any = false;
    for (int j = 0; j < s->basis.columns; j++) {
        double rest = s->cost[j] > 0 ? s->lower[j] : s->upper[j];
        if (fabs(s->cost[j]) > PENALTY * s->least_cost && s->x[j] == rest) {
            any |= s->place[j] == PLACE_BASIC;
            s->lower[j] = s->upper[j] = rest;
            s->cost[j] = 0;
        }
    }
    return any;
}

static failure *moderate_prices(attempt *a, bool *proven)
{
    precise_simplex *s = &a->simplex;
    linear_certificate *c = a->certificate;
    size_t places = a->given->columns.count + a->given->rows.count;
    unsigned char *optimal = s->place;
    double *price = NULL;
    linear_status status = LINEAR_LIMIT;
    if (certificate_is_tight(c, a->given) || !fix_idle_penalties(s))
        return NULL;
    NEW(&s->memory, price, a->given->rows.count);
    NEW(&s->memory, s->place, places);
    COPY(price, c->price.at, a->given->rows.count);
    COPY(s->place, optimal, places);
    TRY(precise_optimise(s, &status));
    double proven_before = c->dual_value - c->rounding;
    if (status != LINEAR_OPTIMAL || !prices_hold(a, status) ||
        c->dual_value - c->rounding < proven_before)
        *proven = certify_prices(c, a->given, price, 0);
    return NULL;
}

static failure *solve(attempt *a, linear_status *status)
{
    bool proven = false;
    TRY(set_up(a));
    for (size_t k = 0;; k++) {
        TRY(precise_optimise(&a->simplex, status));
        if (*status != LINEAR_INFEASIBLE || (proven = prices_hold(a, *status)) ||
            k == COUNT_OF(WIDENINGS))
            break;
        widen_rows(a, WIDENINGS[k]);
    }
    if (*status == LINEAR_UNBOUNDED)
        proven = point_holds(a) && ray_holds(a);
    if (*status == LINEAR_OPTIMAL && (proven = point_holds(a) && prices_hold(a, *status)))
        TRY(moderate_prices(a, &proven));
    *status = proven ? *status : LINEAR_LIMIT;
    return NULL;
}

failure *precise_solve(const lp_request *r, unsigned char *place, linear_status *status)
{
    const linear_program *p = r->program;
    attempt a = {p, r->certificate, r->bound_suffices ? BRIEF_WORK : MOST_WORK,
                 .simplex.place = place};
    failure *failed = solve(&a, status);
    precise_simplex *own = &a.simplex;
    *r->work +=
        rint(WORK_PER_OPERATION * own->basis.work + WORK_PER_ENTRY * (double)p->entries.count);
    eta_close(&own->basis);
    program_free(&own->program);
    packed_free(&own->by_columns);
    packed_free(&own->by_rows);
    arena_free(&own->memory);
    return failed;
}

/* The back end's only state is its last basis. */
static failure *solve_from_reached(void *state, const lp_request *r, linear_status *status)
{
    linear_basis *last = state;
    RESIZE(*last, r->program->columns.count + r->program->rows.count);
    if (r->reached)
        COPY(last->at, r->reached, last->count);
    else
        basis_fill(last->at, r->start ? r->start : &(linear_basis){0}, r->program);
    return precise_solve(r, last->at, status);
}

static const unsigned char *last_basis(const void *state)
{
    return ((const linear_basis *)state)->at;
}

static void free_basis(void *state)
{
    free(((linear_basis *)state)->at);
}

const lp_backend PRECISE_BACKEND = {.state_size = sizeof(linear_basis),
                                    .solve = solve_from_reached,
                                    .basis = last_basis,
                                    .close = free_basis};
