/* Gives an LP to the small simplex method, to Clp and to the precise method in turn, until one has
 * a proof. */
#include "workers/solvers/linear/coin.h"
#include "workers/solvers/linear/pivots.h"
#include "workers/solvers/linear/precise_pivots.h"

/* Clp scales the matrix anew in each call, which takes longer than a few pivots. That is left out
 * while the entries lie within this factor of 1. */
static const double WELL_SCALED = 1e4;

/* Measured on the subproblems of the public stochastic programs, in nanoseconds. */
static const double SMALL_CALL_PER_ENTRY = 4, SMALL_PIVOT_PER_PLACE = 4;
static const double CLP_CALL = 5e4, CLP_CALL_PER_ENTRY = 50, CLP_PIVOT_PER_PLACE = 20;

static void drop_simplex(linear_solver *s)
{
    if (s->small)
        arena_free(&s->small->memory);
    free(s->small);
    s->small = NULL;
}

void packed_free(packed_matrix *m)
{
    free(m->first.at);
    free(m->index.at);
    free(m->value.at);
}

void linear_close(linear_solver *s)
{
    clp_close(s);
    drop_simplex(s);
    packed_free(&s->by_columns);
    packed_free(&s->by_rows);
    free(s->resting.at);
    free(s->best.at);
    free(s->gains.at);
    free(s->precise_basis.at);
    certificate_free(&s->certificate);
    *s = (linear_solver){0};
}

failure *packed_fill(packed_matrix *m, const linear_program *p, bool by_rows)
{
    const linear_entry *entries = p->entries.at;
    RESIZE(m->first, (by_rows ? p->rows.count : p->columns.count) + 2);
    RESIZE(m->index, p->entries.count);
    RESIZE(m->value, p->entries.count);
    ZERO(m->first.at, m->first.count);
    for (size_t e = 0; e < p->entries.count; e++)
        m->first.at[(by_rows ? entries[e].row : entries[e].column) + 2] += entries[e].value != 0;
    for (size_t k = 2; k < m->first.count; k++)
        m->first.at[k] += m->first.at[k - 1];
    for (size_t e = 0; e < p->entries.count; e++) {
        if (entries[e].value == 0)
            continue;
        int at = m->first.at[(by_rows ? entries[e].row : entries[e].column) + 1]++;
        m->index.at[at] = by_rows ? entries[e].column : entries[e].row;
        m->value.at[at] = entries[e].value;
    }
    return NULL;
}

static failure *start_simplex(linear_solver *s)
{
    NEED(s->small = calloc(1, sizeof *s->small));
    return simplex_create(s->small, &s->by_columns, &s->by_rows);
}

failure *linear_load(linear_solver *s, const linear_program *p)
{
    TRY(linear_require());
    TRY(packed_fill(&s->by_columns, p, false));
    s->scaled = s->in_clp = false;
    s->gains.count = s->resting.count = 0;
    for (size_t e = 0; e < p->entries.count; e++) {
        double size = fabs(p->entries.at[e].value);
        s->scaled |= size > WELL_SCALED || (size < 1 / WELL_SCALED && size != 0);
    }
    drop_simplex(s);
    if (s->only_clp || s->scaled || program_rows(p) > MOST_SMALL_ROWS)
        return NULL;
    TRY(packed_fill(&s->by_rows, p, true));
    return start_simplex(s);
}

static failure *archive_packed(packed_matrix *m, archive *a)
{
    ARCHIVE_LIST(a, m->first);
    ARCHIVE_LIST(a, m->index);
    ARCHIVE_LIST(a, m->value);
    return NULL;
}

failure *linear_archive(linear_solver *s, archive *a)
{
    bool small = s->small;
    ARCHIVE_ONE(a, small);
    ARCHIVE_ONE(a, s->scaled);
    ARCHIVE_LIST(a, s->resting);
    ARCHIVE_LIST(a, s->gains);
    TRY(archive_packed(&s->by_columns, a));
    if (a->restoring) {
        s->in_clp = false;
        drop_simplex(s);
    }
    if (!small)
        return NULL;
    TRY(archive_packed(&s->by_rows, a));
    if (a->restoring)
        TRY(start_simplex(s));
    return simplex_archive(s->small, a);
}

void basis_fill(unsigned char *place, const linear_basis *basis, const linear_program *p)
{
    size_t places = p->columns.count + p->rows.count, given = basis->count;
    if (given > p->columns.count && given <= places) {
        COPY(place, basis->at, given);
    } else {
        given = p->columns.count;
        for (size_t j = 0; j < given; j++)
            place[j] = isfinite(p->columns.at[j].lower)   ? PLACE_LOWER
                       : isfinite(p->columns.at[j].upper) ? PLACE_UPPER
                                                          : PLACE_FREE;
    }
    memset(place + given, PLACE_BASIC, places - given);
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

bool linear_proves_optimum(linear_solver *s, const linear_program *p, const double *x,
                           const double *price)
{
    linear_certificate *c = &s->certificate;
    return certify_point(c, p, x, SOLVER_NOISE) && certify_prices(c, p, price, SOLVER_NOISE) &&
           certificate_is_tight(c, p);
}

bool linear_proves_conflict(linear_solver *s, const linear_program *p, const double *multipliers)
{
    return certify_conflict(&s->certificate, p, multipliers, 1, SOLVER_NOISE) ||
           certify_conflict(&s->certificate, p, multipliers, -1, SOLVER_NOISE);
}

bool linear_proves_ray(linear_solver *s, const linear_program *p, const double *x,
                       const double *ray)
{
    return certify_point(&s->certificate, p, x, SOLVER_NOISE) &&
           certify_ray(&s->certificate, p, ray, SOLVER_NOISE);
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

static bool small_simplex_proves(linear_solver *s, const linear_program *p, linear_status status)
{
    simplex *small = s->small;
    if (status == LINEAR_OPTIMAL)
        return linear_proves_optimum(s, p, small->x, small->reduced + p->columns.count);
    if (status == LINEAR_UNBOUNDED)
        return linear_proves_ray(s, p, small->x, small->ray);
    if (status != LINEAR_INFEASIBLE)
        return false;
    const scattered *row = &small->basis.row;
    ZERO(small->scratch, p->rows.count);
    for (int k = 0; k < row->count; k++)
        small->scratch[row->index[k]] = row->value[row->index[k]];
    return linear_proves_conflict(s, p, small->scratch);
}

/* `place` is left pointing at the last basis. */
static failure *find_proof(linear_solver *s, const linear_program *p, const linear_basis *basis,
                           linear_status *status, const unsigned char **place)
{
    size_t places = p->columns.count + p->rows.count;
    double entries = (double)(p->entries.count + places);
    linear_basis *last = &s->precise_basis;
    int pivots = 0;
    if (s->small)
        s->small->certificate = &s->certificate;
    *status = s->small ? simplex_solve(s->small, p, basis, &pivots) : LINEAR_LIMIT;
    s->work +=
        rint(SMALL_CALL_PER_ENTRY * entries + SMALL_PIVOT_PER_PLACE * (double)places * pivots);
    if (s->small && small_simplex_proves(s, p, *status)) {
        *place = s->small->place;
        return NULL;
    }
    TRY(clp_solve(s, p, basis, status, last, &pivots));
    s->work +=
        CLP_CALL + CLP_CALL_PER_ENTRY * entries + CLP_PIVOT_PER_PLACE * (double)places * pivots;
    *place = last->at;
    if (*status != LINEAR_LIMIT)
        return NULL;
    TRY(precise_solve(s, p, last->at, status));
    if (*status == LINEAR_LIMIT && s->bound_suffices && clp_proves_bound(s, p))
        *status = LINEAR_OPTIMAL;
    return NULL;
}

failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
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
    if (status == LINEAR_LIMIT)
        return failure_new(
            WALRAS_STALLED,
            "rounding leaves an LP of %d rows and %d columns without a proven answer",
            program_rows(p), program_columns(p));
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
