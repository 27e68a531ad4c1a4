/* Clp presolves and solves the narrowed program, which takes few and cheap pivots. With the true
 * bounds back, the primal method goes on from that solution. A place is a column, or then a row. */
#include "workers/solvers/linear/clp_crossover.h"

#ifdef WALRAS_HAS_CBC

#include "common/base/clock.h"
#include "common/base/random.h"
#include "workers/solvers/linear/coin.h"

#include <Clp_C_Interface.h>

enum { CLP_OPTIMAL = 0, CLP_PLACE_BITS = 7, CLP_PERTURB_AT_ONCE = 50, CLP_DO_NOT_PERTURB = 102 };
enum { CLP_BY_DUAL = 0, CLP_SIGNAL_OPTION = 2, CLP_FROM_VALUES = 1 };
static const double TOLERANCE = 1e-9;

typedef struct crossing {
    const lp_request *request;
    Clp_Simplex *clp;
    int columns, places;
    double *lower, *upper, *cost;
    arena memory;
} crossing;

static void list_bounds(crossing *c, const linear_program *p)
{
    for (int k = 0; k < c->places; k++) {
        bool column = k < c->columns;
        c->lower[k] =
            coin_bound(column ? p->columns.at[k].lower : p->rows.at[k - c->columns].lower);
        c->upper[k] =
            coin_bound(column ? p->columns.at[k].upper : p->rows.at[k - c->columns].upper);
    }
}

static void give_bounds(const crossing *c)
{
    Clp_chgColumnLower(c->clp, c->lower);
    Clp_chgColumnUpper(c->clp, c->upper);
    Clp_chgRowLower(c->clp, c->lower + c->columns);
    Clp_chgRowUpper(c->clp, c->upper + c->columns);
}

static double value_at(const crossing *c, int k)
{
    return k < c->columns ? Clp_getColSolution(c->clp)[k]
                          : Clp_getRowActivity(c->clp)[k - c->columns];
}

static int place_at(const crossing *c, int k)
{
    return Clp_statusArray(c->clp)[k] & CLP_PLACE_BITS;
}

static failure *solve_narrowed(crossing *c, const linear_program *narrowed)
{
    const packed_matrix *a = c->request->by_columns;
    Clp_Solve *way = ClpSolve_new();
    NEED(way);
    list_bounds(c, narrowed);
    for (int j = 0; j < c->columns; j++)
        c->cost[j] = narrowed->columns.at[j].cost;
    Clp_loadProblem(c->clp, c->columns, c->places - c->columns, a->first.at, a->index.at,
                    a->value.at, c->lower, c->upper, c->cost, c->lower + c->columns,
                    c->upper + c->columns);
    Clp_setPerturbation(c->clp, CLP_PERTURB_AT_ONCE);
    if (isfinite(c->request->deadline))
        Clp_setMaximumSeconds(c->clp, fmax(c->request->deadline - clock_seconds(), 0));
    ClpSolve_setSolveType(way, CLP_BY_DUAL, -1);
    /* Otherwise Clp would take over SIGINT. */
    ClpSolve_setSpecialOption(way, CLP_SIGNAL_OPTION, 1, -1);
    Clp_initialSolveWithOptions(c->clp, way);
    ClpSolve_delete(way);
    return NULL;
}

/* Gives what is not basic the place that its value has within the present bounds. */
static void go_on_from_values(crossing *c)
{
    give_bounds(c);
    for (int k = 0; k < c->places; k++) {
        double value = value_at(c, k), near = TOLERANCE * (1 + fabs(value));
        if (place_at(c, k) != PLACE_BASIC)
            Clp_statusArray(c->clp)[k] = value <= c->lower[k] + near   ? PLACE_LOWER
                                         : value >= c->upper[k] - near ? PLACE_UPPER
                                                                       : PLACE_BETWEEN;
    }
    Clp_primal(c->clp, CLP_FROM_VALUES);
}

/* Clp leaves a column between its bounds if its reduced cost is zero. So all else that is not basic
 * is fixed, which keeps the cost and the prices. Random costs that draw each place to a bound then
 * have a vertex as their only optimum. */
static void push_to_vertex(crossing *c)
{
    const linear_program *p = c->request->program;
    random_stream random = {1};
    bool between = false;
    for (int k = 0; k < c->places; k++) {
        int place = place_at(c, k);
        between |= place == PLACE_BETWEEN || place == PLACE_FREE;
        if (place == PLACE_LOWER)
            c->upper[k] = c->lower[k];
        if (place == PLACE_UPPER)
            c->lower[k] = c->upper[k];
        int sign = c->lower[k] == c->upper[k] ? 0
                   : c->lower[k] > -DBL_MAX   ? 1
                                              : -(c->upper[k] < DBL_MAX);
        c->cost[k] = sign * random_between(&random, 1, 2);
    }
    if (!between)
        return;
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        c->cost[e->column] += c->cost[c->columns + e->row] * e->value;
    Clp_chgObjCoefficients(c->clp, c->cost);
    Clp_setPerturbation(c->clp, CLP_DO_NOT_PERTURB);
    go_on_from_values(c);
}

static failure *cross(crossing *c, const linear_program *narrowed, double *x, double *price,
                      bool *found)
{
    NEW(&c->memory, c->lower, c->places);
    NEW(&c->memory, c->upper, c->places);
    NEW(&c->memory, c->cost, c->places);
    Clp_setLogLevel(c->clp, 0);
    TRY(solve_narrowed(c, narrowed));
    if (Clp_status(c->clp) != CLP_OPTIMAL)
        return NULL;
    list_bounds(c, c->request->program);
    Clp_setPrimalTolerance(c->clp, TOLERANCE);
    go_on_from_values(c);
    if (Clp_status(c->clp) != CLP_OPTIMAL)
        return NULL;
    COPY(price, Clp_getRowPrice(c->clp), c->places - c->columns);
    push_to_vertex(c);
    COPY(x, Clp_getColSolution(c->clp), c->columns);
    *found = Clp_status(c->clp) == CLP_OPTIMAL;
    return NULL;
}

failure *clp_cross_over(const lp_request *r, const linear_program *narrowed, double *x,
                        double *price, bool *found)
{
    const linear_program *p = r->program;
    crossing c = {r, Clp_newModel(), program_columns(p),
                  .places = program_columns(p) + program_rows(p)};
    NEED(c.clp);
    failure *failed = coin_takes_numbers(p) ? cross(&c, narrowed, x, price, found) : NULL;
    Clp_deleteModel(c.clp);
    arena_free(&c.memory);
    return failed;
}

#endif
