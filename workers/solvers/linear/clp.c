/* Linear programs, on Clp. */
#include "workers/solvers/linear/coin.h"

#ifdef WALRAS_HAS_CBC

#include <Clp_C_Interface.h>

enum { CLP_OPTIMAL, CLP_INFEASIBLE, CLP_UNBOUNDED };
enum { CLP_NO_SCALING = 0, CLP_AUTOMATIC_SCALING = 3 };
enum { CLP_PLACE_BITS = 7, CLP_PERTURB_AT_ONCE = 50 };

/* A bound is off by the dual tolerance times the size of the solution, hence the tighter one. */
static const double PRIMAL_TOLERANCE = 1e-8, DUAL_TOLERANCE = 1e-9;
/* Both are divided by this for an optimum that has failed its check. */
static const double TIGHTENING = 1e3;
/* Clp may cycle on a badly scaled program. */
static const double MOST_PIVOTS_PER_PLACE = 100;

bool linear_available(void)
{
    return true;
}

failure *linear_require(void)
{
    return NULL;
}

void clp_close(linear_solver *s)
{
    if (s->clp)
        Clp_deleteModel(s->clp);
}

static failure *load(linear_solver *s, const linear_program *p)
{
    const packed_matrix *a = &s->by_columns;
    if (!s->clp) {
        NEED(s->clp = Clp_newModel());
        Clp_setLogLevel(s->clp, 0);
        if (s->degenerate)
            Clp_setPerturbation(s->clp, CLP_PERTURB_AT_ONCE);
    }
    Clp_loadProblem(s->clp, program_columns(p), program_rows(p), a->first.at, a->index.at,
                    a->value.at, NULL, NULL, NULL, NULL, NULL);
    if (s->resting.count)
        basis_fill(Clp_statusArray(s->clp), &s->resting, p);
    s->in_clp = true;
    return NULL;
}

static failure *keep_basis(const linear_solver *s, linear_basis *basis)
{
    size_t places = (size_t)Clp_numberColumns(s->clp) + (size_t)Clp_numberRows(s->clp);
    const unsigned char *place = Clp_statusArray(s->clp);
    RESIZE(*basis, places);
    for (size_t k = 0; k < places; k++)
        basis->at[k] = place[k] & CLP_PLACE_BITS;
    return NULL;
}

failure *linear_rest(linear_solver *s)
{
    if (s->in_clp)
        TRY(keep_basis(s, &s->resting));
    clp_close(s);
    s->clp = NULL;
    s->in_clp = false;
    return NULL;
}

/* Clp ends the process on meeting a cost of 1e25, and takes bounds of that size for infinite.
 * Returns whether all are below that. */
static bool set_costs_and_bounds(Clp_Simplex *clp, const linear_program *p)
{
    static const double TOO_LARGE = 1e24;
    double *cost = Clp_objective(clp), *lower = Clp_columnLower(clp), *upper = Clp_columnUpper(clp);
    bool in_range = true;
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        /* Without a matrix, Clp has no tolerance for the costs. */
        cost[j] = p->entries.count || fabs(column->cost) > DUAL_TOLERANCE ? column->cost : 0;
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
    return in_range;
}

static void start_cold(Clp_Simplex *clp, const linear_program *p)
{
    unsigned char *place = Clp_statusArray(clp);
    double *x = Clp_primalColumnSolution(clp);
    basis_fill(place, &(linear_basis){0}, p);
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        x[j] = place[j] == PLACE_LOWER   ? column->lower
               : place[j] == PLACE_UPPER ? column->upper
                                         : 0;
    }
}

static void run(Clp_Simplex *clp, int (*method)(Clp_Simplex *, int), bool scaled, double tightening)
{
    Clp_scaling(clp, scaled ? CLP_AUTOMATIC_SCALING : CLP_NO_SCALING);
    Clp_setPrimalTolerance(clp, PRIMAL_TOLERANCE / tightening);
    Clp_setDualTolerance(clp, DUAL_TOLERANCE / tightening);
    Clp_setMaximumIterations(clp, (int)fmin(MOST_PIVOTS_PER_PLACE * (10.0 + Clp_numberRows(clp) +
                                                                     Clp_numberColumns(clp)),
                                            INT_MAX));
    method(clp, 0);
}

/* Clp's status if its answer passes the checks, and otherwise LINEAR_LIMIT. */
static linear_status proven_status(linear_solver *s, const linear_program *p)
{
    Clp_Simplex *clp = s->clp;
    const double *x = Clp_getColSolution(clp), *price = Clp_getRowPrice(clp);
    if (Clp_status(clp) == CLP_OPTIMAL)
        return linear_proves_optimum(s, p, x, price) ? LINEAR_OPTIMAL : LINEAR_LIMIT;
    if (Clp_status(clp) > CLP_UNBOUNDED)
        return LINEAR_LIMIT;
    bool infeasible = Clp_status(clp) == CLP_INFEASIBLE;
    double *ray = infeasible ? Clp_infeasibilityRay(clp) : Clp_unboundedRay(clp);
    bool proven = infeasible ? (ray && linear_proves_conflict(s, p, ray)) ||
                                   linear_proves_conflict(s, p, price)
                             : ray && linear_proves_ray(s, p, x, ray);
    Clp_freeRay(clp, ray);
    return !proven ? LINEAR_LIMIT : infeasible ? LINEAR_INFEASIBLE : LINEAR_UNBOUNDED;
}

/* With costs, Clp may take an unbounded program for an infeasible one, and the reverse. So
 * feasibility is settled without them, and the primal method goes on from there. */
static void settle_doubt(linear_solver *s, const linear_program *p)
{
    Clp_Simplex *clp = s->clp;
    ZERO(Clp_objective(clp), program_columns(p));
    if (Clp_status(clp) != CLP_INFEASIBLE)
        start_cold(clp, p);
    run(clp, Clp_primal, s->scaled, 1);
    if (Clp_status(clp) == CLP_INFEASIBLE)
        return;
    set_costs_and_bounds(clp, p);
    run(clp, Clp_primal, true, 1);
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

static linear_status solve(linear_solver *s, const linear_program *p, int *pivots)
{
    Clp_Simplex *clp = s->clp;
    run(clp, Clp_dual, s->scaled, 1);
    *pivots = Clp_numberIterations(clp);
    linear_status status = proven_status(s, p);
    if (status == LINEAR_LIMIT &&
        (Clp_status(clp) != CLP_OPTIMAL || rests_on_false_bound(clp, p))) {
        settle_doubt(s, p);
        status = proven_status(s, p);
    }
    if (status == LINEAR_LIMIT && Clp_status(clp) == CLP_OPTIMAL) {
        run(clp, Clp_dual, false, TIGHTENING);
        status = proven_status(s, p);
    }
    return status;
}

failure *clp_solve(linear_solver *s, const linear_program *p, const linear_basis *basis,
                   linear_status *status, linear_basis *last, int *pivots)
{
    if (!s->in_clp)
        TRY(load(s, p));
    bool in_range = set_costs_and_bounds(s->clp, p);
    if (basis && !basis->count)
        start_cold(s->clp, p);
    else if (basis)
        basis_fill(Clp_statusArray(s->clp), basis, p);
    *pivots = 0;
    *status = in_range ? solve(s, p, pivots) : LINEAR_LIMIT;
    return keep_basis(s, last);
}

bool clp_proves_bound(linear_solver *s, const linear_program *p)
{
    if (Clp_status(s->clp) != CLP_OPTIMAL)
        return false;
    certify_point(&s->certificate, p, Clp_getColSolution(s->clp), 0);
    return certify_prices(&s->certificate, p, Clp_getRowPrice(s->clp), SOLVER_NOISE) ||
           certify_prices(&s->certificate, p, Clp_getRowPrice(s->clp), 0);
}

#endif
