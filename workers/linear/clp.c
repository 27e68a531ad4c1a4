/* Linear programs, on Clp. */
#include "workers/linear/coin.h"

#ifdef WALRAS_HAS_CBC

#include <Clp_C_Interface.h>

enum { CLP_OPTIMAL, CLP_INFEASIBLE, CLP_UNBOUNDED };
enum { CLP_NO_SCALING = 0, CLP_AUTOMATIC_SCALING = 3 };
enum { CLP_PLACE_BITS = 7 };

/* A bound is off by the dual tolerance times the size of the solution, hence the tighter one. */
static const double PRIMAL_TOLERANCE = 1e-8, DUAL_TOLERANCE = 1e-9;

/* Clp scales the matrix anew in each call, which takes longer than a few pivots. That is left out
 * while the entries lie within this factor of 1. */
static const double WELL_SCALED = 1e4;

bool linear_available(void)
{
    return true;
}

void linear_close(linear_solver *s)
{
    if (s->clp)
        Clp_deleteModel(s->clp);
    free(s->first.at);
    free(s->row.at);
    free(s->value.at);
    free(s->best.at);
    *s = (linear_solver){0};
}

static failure *sort_by_columns(linear_solver *s, const linear_program *p)
{
    RESIZE(s->first, p->columns.count + 2);
    RESIZE(s->row, p->entries.count);
    RESIZE(s->value, p->entries.count);
    ZERO(s->first.at, s->first.count);
    for (size_t e = 0; e < p->entries.count; e++)
        s->first.at[p->entries.at[e].column + 2] += p->entries.at[e].value != 0;
    for (size_t j = 2; j < s->first.count; j++)
        s->first.at[j] += s->first.at[j - 1];
    s->scaled = false;
    for (size_t e = 0; e < p->entries.count; e++) {
        const linear_entry *entry = &p->entries.at[e];
        if (entry->value == 0)
            continue;
        int at = s->first.at[entry->column + 1]++;
        s->row.at[at] = entry->row;
        s->value.at[at] = entry->value;
        s->scaled |= fabs(entry->value) > WELL_SCALED || fabs(entry->value) < 1 / WELL_SCALED;
    }
    return NULL;
}

failure *linear_load(linear_solver *s, const linear_program *p)
{
    TRY(sort_by_columns(s, p));
    if (!s->clp) {
        NEED(s->clp = Clp_newModel());
        Clp_setLogLevel(s->clp, 0);
    }
    Clp_loadProblem(s->clp, program_columns(p), program_rows(p), s->first.at, s->row.at,
                    s->value.at, NULL, NULL, NULL, NULL, NULL);
    return NULL;
}

/* Clp ends the process on meeting a cost of 1e25, and takes bounds of that size for infinite. */
static failure *set_costs_and_bounds(Clp_Simplex *clp, const linear_program *p)
{
    static const double TOO_LARGE = 1e24;
    double *cost = Clp_objective(clp), *lower = Clp_columnLower(clp), *upper = Clp_columnUpper(clp);
    bool in_range = true;
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        cost[j] = column->cost;
        lower[j] = coin_bound(column->lower);
        upper[j] = coin_bound(column->upper);
        in_range &= fabs(cost[j]) < TOO_LARGE && lower[j] < TOO_LARGE && upper[j] > -TOO_LARGE;
    }
    lower = Clp_rowLower(clp);
    upper = Clp_rowUpper(clp);
    for (int i = 0; i < program_rows(p); i++) {
        lower[i] = coin_bound(p->rows.at[i].lower);
        upper[i] = coin_bound(p->rows.at[i].upper);
        in_range &= lower[i] < TOO_LARGE && upper[i] > -TOO_LARGE;
    }
    return in_range ? NULL
                    : failure_new(WALRAS_SYSTEM_ERROR, "a cost or a bound is too large for Clp");
}

static void start_cold(Clp_Simplex *clp, const linear_program *p)
{
    unsigned char *place = Clp_statusArray(clp);
    double *x = Clp_primalColumnSolution(clp);
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        place[j] = isfinite(column->lower)   ? PLACE_LOWER
                   : isfinite(column->upper) ? PLACE_UPPER
                                             : PLACE_FREE;
        x[j] = place[j] == PLACE_LOWER   ? column->lower
               : place[j] == PLACE_UPPER ? column->upper
                                         : 0;
    }
    memset(place + p->columns.count, PLACE_BASIC, p->rows.count);
}

/* Clp's secondary statuses 2 to 4 say that only the scaled program is solved. */
static bool is_solved(Clp_Simplex *clp)
{
    int doubt = Clp_secondaryStatus(clp);
    return Clp_status(clp) == CLP_OPTIMAL && (doubt < 2 || doubt > 4);
}

static void run(Clp_Simplex *clp, int (*method)(Clp_Simplex *, int), bool scaled)
{
    Clp_scaling(clp, scaled ? CLP_AUTOMATIC_SCALING : CLP_NO_SCALING);
    Clp_setPrimalTolerance(clp, PRIMAL_TOLERANCE);
    Clp_setDualTolerance(clp, DUAL_TOLERANCE);
    method(clp, 0);
}

/* With costs, Clp may take an unbounded program for an infeasible one, and the reverse. So
 * feasibility is settled without them, and the primal method goes on from there. */
static failure *settle_doubt(linear_solver *s, const linear_program *p)
{
    Clp_Simplex *clp = s->clp;
    ZERO(Clp_objective(clp), program_columns(p));
    if (Clp_status(clp) != CLP_INFEASIBLE)
        start_cold(clp, p);
    run(clp, Clp_primal, s->scaled);
    if (Clp_status(clp) == CLP_INFEASIBLE)
        return NULL;
    TRY(set_costs_and_bounds(clp, p));
    run(clp, Clp_primal, true);
    if (!is_solved(clp) && Clp_status(clp) != CLP_UNBOUNDED)
        run(clp, Clp_primal, false);
    if (Clp_status(clp) > CLP_UNBOUNDED)
        return failure_new(WALRAS_SYSTEM_ERROR, "Clp gave up on an LP of %d rows and %d columns",
                           program_rows(p), program_columns(p));
    return NULL;
}

/* The dual method puts bounds of its own on columns without any, and may stop at one of them. */
static bool rests_on_false_bound(Clp_Simplex *clp, const linear_program *p)
{
    static const double FAR = 1e9;
    const double *x = Clp_getColSolution(clp);
    for (int j = 0; j < program_columns(p); j++)
        if (fabs(x[j]) > FAR && isinf(x[j] > 0 ? p->columns.at[j].upper : p->columns.at[j].lower))
            return true;
    return false;
}

failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                      linear_answer *out)
{
    Clp_Simplex *clp = s->clp;
    size_t places = p->columns.count + p->rows.count;
    TRY(set_costs_and_bounds(clp, p));
    if (basis && (basis->count <= p->columns.count || basis->count > places)) {
        start_cold(clp, p);
    } else if (basis) {
        COPY(Clp_statusArray(clp), basis->at, basis->count);
        memset(Clp_statusArray(clp) + basis->count, PLACE_BASIC, places - basis->count);
    }
    run(clp, Clp_dual, s->scaled);
    if (!is_solved(clp) && Clp_status(clp) == CLP_OPTIMAL)
        run(clp, Clp_dual, false);
    if (!is_solved(clp) || rests_on_false_bound(clp, p))
        TRY(settle_doubt(s, p));

    if (basis) {
        RESIZE(*basis, places);
        const unsigned char *place = Clp_statusArray(clp);
        for (size_t k = 0; k < places; k++)
            basis->at[k] = place[k] & CLP_PLACE_BITS;
    }
    if (Clp_status(clp) == CLP_INFEASIBLE) {
        *out = (linear_answer){LINEAR_INFEASIBLE, .value = INFINITY, .bound = INFINITY};
    } else if (Clp_status(clp) == CLP_UNBOUNDED) {
        *out = (linear_answer){LINEAR_UNBOUNDED, .value = INFINITY, .bound = -INFINITY};
    } else {
        *out =
            (linear_answer){LINEAR_OPTIMAL, .x = Clp_getColSolution(clp),
                            .price = Clp_getRowPrice(clp), .reduced_cost = Clp_getReducedCost(clp)};
        out->value = out->bound = program_cost(p, out->x);
    }
    return NULL;
}

#endif
