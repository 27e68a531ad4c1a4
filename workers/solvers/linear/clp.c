/* The back end for linear programs of any size, on Clp. */
#include "workers/solvers/linear/basis.h"
#include "workers/solvers/linear/clp_crossover.h"
#include "workers/solvers/linear/coin.h"

#ifdef WALRAS_HAS_CBC

#include "common/base/clock.h"

#include <Clp_C_Interface.h>

enum { CLP_OPTIMAL, CLP_INFEASIBLE, CLP_UNBOUNDED };
enum { CLP_NO_SCALING = 0, CLP_AUTOMATIC_SCALING = 3 };
enum { CLP_PLACE_BITS = 7, CLP_PERTURB_AT_ONCE = 50 };

/* A bound is off by the dual tolerance times the size of the solution, so that tolerance is the
 * tighter one. */
static const double PRIMAL_TOLERANCE = 1e-8, DUAL_TOLERANCE = 1e-9;
/* Both are divided by this for an optimum that has failed its check. */
static const double TIGHTENING = 1e3;
/* Clp may cycle on a badly scaled program. */
static const double MOST_PIVOTS_PER_PLACE = 100;

/* In nanoseconds, as measured on the subproblems of the public stochastic programs. */
static const double WORK_PER_CALL = 5e4, WORK_PER_ENTRY = 50, PIVOT_WORK_PER_PLACE = 20;

typedef struct clp_state {
    Clp_Simplex *clp;
    bool has_matrix;      /* Clp gets the matrix only when it is first asked to solve */
    linear_basis resting; /* Clp's last basis, while its model is deleted */
    linear_basis last;
} clp_state;

static void close_clp(void *state)
{
    clp_state *s = state;
    if (s->clp)
        Clp_deleteModel(s->clp);
    free(s->resting.at);
    free(s->last.at);
}

static failure *load(void *state, const lp_request *r)
{
    (void)r;
    clp_state *s = state;
    s->has_matrix = false;
    s->resting.count = 0;
    return NULL;
}

static failure *give_matrix(clp_state *s, const lp_request *r)
{
    const linear_program *p = r->program;
    const packed_matrix *a = r->by_columns;
    if (!s->clp) {
        NEED(s->clp = Clp_newModel());
        Clp_setLogLevel(s->clp, 0);
        if (r->degenerate)
            Clp_setPerturbation(s->clp, CLP_PERTURB_AT_ONCE);
    }
    Clp_loadProblem(s->clp, program_columns(p), program_rows(p), a->first.at, a->index.at,
                    a->value.at, NULL, NULL, NULL, NULL, NULL);
    if (s->resting.count)
        basis_fill(Clp_statusArray(s->clp), &s->resting, p);
    s->has_matrix = true;
    return NULL;
}

static failure *keep_basis(const clp_state *s, linear_basis *basis)
{
    size_t places = (size_t)Clp_numberColumns(s->clp) + (size_t)Clp_numberRows(s->clp);
    const unsigned char *place = Clp_statusArray(s->clp);
    RESIZE(*basis, places);
    for (size_t k = 0; k < places; k++)
        basis->at[k] = place[k] & CLP_PLACE_BITS;
    return NULL;
}

static failure *rest(void *state)
{
    clp_state *s = state;
    if (s->has_matrix)
        TRY(keep_basis(s, &s->resting));
    if (s->clp)
        Clp_deleteModel(s->clp);
    s->clp = NULL;
    s->has_matrix = false;
    return NULL;
}

static failure *archive_basis(void *state, const lp_request *r, archive *a)
{
    (void)r;
    clp_state *s = state;
    ARCHIVE_LIST(a, s->resting);
    if (a->restoring)
        s->has_matrix = false;
    return NULL;
}

static void set_costs_and_bounds(Clp_Simplex *clp, const linear_program *p)
{
    double *cost = Clp_objective(clp), *lower = Clp_columnLower(clp), *upper = Clp_columnUpper(clp);
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        /* Without a matrix, Clp has no tolerance for the costs. */
        cost[j] = p->entries.count || fabs(column->cost) > DUAL_TOLERANCE ? column->cost : 0;
        lower[j] = coin_bound(column->lower);
        upper[j] = coin_bound(column->upper);
    }
    lower = Clp_rowLower(clp);
    upper = Clp_rowUpper(clp);
    for (int i = 0; i < program_rows(p); i++) {
        lower[i] = coin_bound(p->rows.at[i].lower);
        upper[i] = coin_bound(p->rows.at[i].upper);
    }
}

/* Clp counts processor time, so it stops late if it shares a core. */
static void set_deadline(Clp_Simplex *clp, double deadline)
{
    if (isfinite(deadline))
        Clp_setMaximumSeconds(clp, fmax(deadline - clock_seconds(), 0));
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

/* Clp scales the matrix anew in each call, which takes longer than a few pivots. So a well-scaled
 * matrix is first tried without. */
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
static linear_status proven_status(Clp_Simplex *clp, const lp_request *r)
{
    const linear_program *p = r->program;
    const double *x = Clp_getColSolution(clp), *price = Clp_getRowPrice(clp);
    if (Clp_status(clp) == CLP_OPTIMAL)
        return certify_optimal(r->certificate, p, x, price) ? LINEAR_OPTIMAL : LINEAR_LIMIT;
    if (Clp_status(clp) > CLP_UNBOUNDED)
        return LINEAR_LIMIT;
    bool infeasible = Clp_status(clp) == CLP_INFEASIBLE;
    double *ray = infeasible ? Clp_infeasibilityRay(clp) : Clp_unboundedRay(clp);
    bool proven = infeasible ? (ray && certify_infeasible(r->certificate, p, ray)) ||
                                   certify_infeasible(r->certificate, p, price)
                             : ray && certify_unbounded(r->certificate, p, x, ray);
    Clp_freeRay(clp, ray);
    return !proven ? LINEAR_LIMIT : infeasible ? LINEAR_INFEASIBLE : LINEAR_UNBOUNDED;
}

/* With costs, Clp may take an unbounded program for an infeasible one, and the reverse. So
 * feasibility is settled without them, and the primal method goes on from there. */
static void settle_doubt(Clp_Simplex *clp, const lp_request *r)
{
    const linear_program *p = r->program;
    ZERO(Clp_objective(clp), program_columns(p));
    if (Clp_status(clp) != CLP_INFEASIBLE)
        start_cold(clp, p);
    run(clp, Clp_primal, r->badly_scaled, 1);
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

static linear_status optimise(Clp_Simplex *clp, const lp_request *r, int *pivots)
{
    const linear_program *p = r->program;
    run(clp, Clp_dual, r->badly_scaled, 1);
    *pivots = Clp_numberIterations(clp);
    linear_status status = proven_status(clp, r);
    if (status == LINEAR_LIMIT &&
        (Clp_status(clp) != CLP_OPTIMAL || rests_on_false_bound(clp, p))) {
        settle_doubt(clp, r);
        status = proven_status(clp, r);
    }
    if (status == LINEAR_LIMIT && Clp_status(clp) == CLP_OPTIMAL) {
        run(clp, Clp_dual, false, TIGHTENING);
        status = proven_status(clp, r);
    }
    return status;
}

static failure *solve(void *state, const lp_request *r, linear_status *status)
{
    clp_state *s = state;
    const linear_program *p = r->program;
    double places = (double)(p->columns.count + p->rows.count);
    int pivots = 0;
    if (!s->has_matrix)
        TRY(give_matrix(s, r));
    set_costs_and_bounds(s->clp, p);
    set_deadline(s->clp, r->deadline);
    if (r->start && !r->start->count)
        start_cold(s->clp, p);
    else if (r->start)
        basis_fill(Clp_statusArray(s->clp), r->start, p);
    *status = coin_takes_numbers(p) ? optimise(s->clp, r, &pivots) : LINEAR_LIMIT;
    *r->work += WORK_PER_CALL + WORK_PER_ENTRY * ((double)p->entries.count + places) +
                PIVOT_WORK_PER_PLACE * places * pivots;
    return keep_basis(s, &s->last);
}

static const unsigned char *last_basis(const void *state)
{
    return ((const clp_state *)state)->last.at;
}

static bool proves_bound(void *state, const lp_request *r)
{
    Clp_Simplex *clp = ((clp_state *)state)->clp;
    if (Clp_status(clp) != CLP_OPTIMAL)
        return false;
    certify_point(r->certificate, r->program, Clp_getColSolution(clp), 0);
    return certify_prices(r->certificate, r->program, Clp_getRowPrice(clp), SOLVER_NOISE) ||
           certify_prices(r->certificate, r->program, Clp_getRowPrice(clp), 0);
}

const lp_backend CLP_BACKEND = {.state_size = sizeof(clp_state),
                                .load = load,
                                .solve = solve,
                                .basis = last_basis,
                                .proves_bound = proves_bound,
                                .cross_over = clp_cross_over,
                                .rest = rest,
                                .archive = archive_basis,
                                .close = close_clp};

#endif
