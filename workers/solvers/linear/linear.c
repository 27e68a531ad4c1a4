/* Gives an LP to each back end in turn, until one has an answer with a proof. */
#include "workers/solvers/linear/linear.h"

#include "common/base/clock.h"

extern const lp_backend DENSE_SIMPLEX_BACKEND, CLP_BACKEND, PRECISE_BACKEND, CBC_BACKEND;

/* The back ends are tried in this order. Adding one that archives anything changes ARCHIVE_LAYOUT.
 */
static const lp_backend *const BACKENDS[] = {
    &DENSE_SIMPLEX_BACKEND,
#ifdef WALRAS_HAS_CBC
    &CLP_BACKEND,
    &CBC_BACKEND,
#endif
    &PRECISE_BACKEND,
};

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the table holds pointers. */
enum { BACKEND_COUNT = COUNT_OF(BACKENDS) };
_Static_assert((int)BACKEND_COUNT <= MOST_LP_BACKENDS, "a solver has a slot for each back end");

/* A matrix is well scaled while its entries lie within this factor of 1. */
static const double WELL_SCALED = 1e4;
/* Any call takes about this many nanoseconds for each entry, row and column. */
static const double CALL_PER_ENTRY = 4;

/* The two back ends that are always built are too slow on large programs to stand alone. */
bool linear_available(void)
{
#ifdef WALRAS_HAS_CBC
    return true;
#else
    return false;
#endif
}

failure *linear_require(void)
{
    if (linear_available())
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "this needs Clp and Cbc, and Walras was built without them; "
                       "install them (coinor-libcbc-dev) and build again");
}

static lp_request request_for(linear_solver *s, const linear_program *p)
{
    return (lp_request){.program = p,
                        .by_columns = &s->by_columns,
                        .badly_scaled = s->badly_scaled,
                        .save_memory = s->save_memory,
                        .degenerate = s->degenerate,
                        .bound_suffices = s->bound_suffices,
                        .deadline = s->deadline > 0 ? s->deadline : INFINITY,
                        .certificate = &s->certificate,
                        .work = &s->work};
}

/* A back end is open while it has a state. */
static failure *open_backend(linear_solver *s, int k)
{
    if (!s->backend_state[k])
        NEED(s->backend_state[k] = calloc(1, BACKENDS[k]->state_size + 1));
    return NULL;
}

static void close_backend(linear_solver *s, int k)
{
    if (s->backend_state[k] && BACKENDS[k]->close)
        BACKENDS[k]->close(s->backend_state[k]);
    free(s->backend_state[k]);
    s->backend_state[k] = NULL;
}

void linear_close(linear_solver *s)
{
    for (int k = 0; k < BACKEND_COUNT; k++)
        close_backend(s, k);
    packed_free(&s->by_columns);
    free(s->best.at);
    free(s->pseudocosts.at);
    certificate_free(&s->certificate);
    *s = (linear_solver){0};
}

failure *linear_load(linear_solver *s, const linear_program *p)
{
    TRY(linear_require());
    TRY(packed_fill(&s->by_columns, p, false));
    s->badly_scaled = false;
    s->pseudocosts.count = 0;
    for (size_t e = 0; e < p->entries.count; e++) {
        double size = fabs(p->entries.at[e].value);
        s->badly_scaled |= size > WELL_SCALED || (size < 1 / WELL_SCALED && size != 0);
    }
    lp_request r = request_for(s, p);
    for (int k = 0; k < BACKEND_COUNT; k++) {
        if (BACKENDS[k]->accepts && !BACKENDS[k]->accepts(&r)) {
            close_backend(s, k);
            continue;
        }
        TRY(open_backend(s, k));
        if (BACKENDS[k]->load)
            TRY(BACKENDS[k]->load(s->backend_state[k], &r));
    }
    return NULL;
}

bool linear_is_quick(const linear_solver *s)
{
    for (int k = 0; k < BACKEND_COUNT; k++)
        if (BACKENDS[k]->quick && s->backend_state[k])
            return true;
    return false;
}

failure *linear_rest(linear_solver *s)
{
    for (int k = 0; k < BACKEND_COUNT; k++)
        if (s->backend_state[k] && BACKENDS[k]->rest)
            TRY(BACKENDS[k]->rest(s->backend_state[k]));
    return NULL;
}

/* Archives the open back ends that need the matrix, or the others. */
static failure *archive_backends(linear_solver *s, bool need_matrix, archive *a)
{
    lp_request r = request_for(s, NULL);
    for (int k = 0; k < BACKEND_COUNT; k++)
        if (s->backend_state[k] && BACKENDS[k]->archive &&
            BACKENDS[k]->archive_needs_matrix == need_matrix)
            TRY(BACKENDS[k]->archive(s->backend_state[k], &r, a));
    return NULL;
}

/* Only a back end that may refuse a program can be closed, so only its state of use is stored. */
failure *linear_archive(linear_solver *s, archive *a)
{
    for (int k = 0; k < BACKEND_COUNT; k++) {
        bool in_use = !BACKENDS[k]->accepts || s->backend_state[k];
        if (BACKENDS[k]->accepts)
            ARCHIVE_ONE(a, in_use);
        if (in_use)
            TRY(open_backend(s, k));
        else
            close_backend(s, k);
    }
    ARCHIVE_ONE(a, s->badly_scaled);
    TRY(archive_backends(s, false, a));
    ARCHIVE_LIST(a, s->pseudocosts);
    TRY(packed_archive(&s->by_columns, a));
    return archive_backends(s, true, a);
}

void linear_inherit(linear_solver *s, double least_cost, double side_term, const double *cost_terms)
{
    /* With the tolerance of a proof, this share of a term allows for its rounding and no more. */
    static const double ROUNDING = 2e-6;
    static const double SHARE_OF_UNIT = 1e-2;
    s->certificate.inherited_side = SHARE_OF_UNIT + ROUNDING * side_term;
    s->certificate.inherited_cost = SHARE_OF_UNIT * fmin(least_cost, 1);
    s->certificate.cost_terms = cost_terms;
}

static bool bounds_cross(const linear_program *p)
{
    bool crossed = false;
    for (int j = 0; j < program_columns(p); j++)
        crossed |= p->columns.at[j].lower > p->columns.at[j].upper;
    for (int i = 0; i < program_rows(p); i++)
        crossed |= p->rows.at[i].lower > p->rows.at[i].upper;
    return crossed;
}

/* `place` is left pointing at the last basis. */
static failure *find_proof(linear_solver *s, const linear_program *p, const linear_basis *basis,
                           linear_status *status, const unsigned char **place)
{
    lp_request r = request_for(s, p);
    r.start = basis;
    s->work += CALL_PER_ENTRY * (double)(p->entries.count + p->columns.count + p->rows.count);
    *status = LINEAR_LIMIT;
    for (int k = 0; k < BACKEND_COUNT && *status == LINEAR_LIMIT; k++)
        if (s->backend_state[k] && BACKENDS[k]->solve &&
            (isinf(r.deadline) || clock_seconds() < r.deadline)) {
            TRY(BACKENDS[k]->solve(s->backend_state[k], &r, status));
            *place = r.reached = BACKENDS[k]->basis(s->backend_state[k]);
        }
    for (int k = 0; k < BACKEND_COUNT && *status == LINEAR_LIMIT && s->bound_suffices && *place;
         k++)
        if (s->backend_state[k] && BACKENDS[k]->proves_bound &&
            BACKENDS[k]->proves_bound(s->backend_state[k], &r))
            *status = LINEAR_OPTIMAL;
    return NULL;
}

failure *linear_try(linear_solver *s, const linear_program *p, linear_basis *basis,
                    linear_answer *out)
{
    const linear_certificate *c = &s->certificate;
    const unsigned char *place = NULL;
    linear_status status = LINEAR_INFEASIBLE;
    TRY(certificate_reserve(&s->certificate, &s->by_columns, p));
    if (bounds_cross(p))
        ZERO(c->price.at, p->rows.count);
    else
        TRY(find_proof(s, p, basis, &status, &place));
    if (status == LINEAR_LIMIT) {
        *out = (linear_answer){status, .value = INFINITY, .bound = -INFINITY};
        return NULL;
    }
    if (basis && place) {
        RESIZE(*basis, p->columns.count + p->rows.count);
        COPY(basis->at, place, basis->count);
    }
    *out = (linear_answer){status, .value = INFINITY,
                           .bound = status == LINEAR_UNBOUNDED ? -INFINITY : INFINITY};
    if (status == LINEAR_OPTIMAL) {
        double value = program_cost(p, c->x.at);
        *out = (linear_answer){status,
                               value,
                               value,
                               c->x.at,
                               c->price.at,
                               c->reduced_cost.at,
                               c->dual_value - c->rounding};
        /* Where the terms are too large to tell, the precise method has shown the value itself. */
        out->bound = fmin(value, c->dual_value + 2 * c->rounding);
    }
    return NULL;
}

failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                      linear_answer *out)
{
    TRY(linear_try(s, p, basis, out));
    if (out->status == LINEAR_LIMIT)
        return failure_new(
            WALRAS_STALLED,
            "rounding leaves an LP of %d rows and %d columns without a proven answer",
            program_rows(p), program_columns(p));
    return NULL;
}

failure *linear_cross_over(linear_solver *s, const linear_program *p,
                           const linear_program *narrowed, double *x, double *price, bool *found)
{
    lp_request r = request_for(s, p);
    *found = false;
    for (int k = 0; k < BACKEND_COUNT; k++)
        if (s->backend_state[k] && BACKENDS[k]->cross_over)
            return BACKENDS[k]->cross_over(&r, narrowed, x, price, found);
    return NULL;
}

failure *linear_call_integer_backend(linear_solver *s, const linear_program *p,
                                     integer_limits limits, linear_answer *out)
{
    lp_request r = request_for(s, p);
    for (int k = 0; k < BACKEND_COUNT; k++)
        if (s->backend_state[k] && BACKENDS[k]->solve_integer)
            return BACKENDS[k]->solve_integer(s->backend_state[k], &r, limits, &s->best, out);
    return failure_new(WALRAS_BAD_INPUT, "this build has no solver for integer programs");
}
