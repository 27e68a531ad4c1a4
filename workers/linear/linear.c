/* Gives an LP to the small simplex method or to Clp. */
#include "workers/linear/coin.h"
#include "workers/linear/simplex.h"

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

static void packed_free(packed_matrix *m)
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
    *s = (linear_solver){0};
}

static failure *pack(packed_matrix *m, const linear_program *p, bool by_rows)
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
    TRY(pack(&s->by_columns, p, false));
    s->scaled = s->in_clp = false;
    s->gains.count = s->resting.count = 0;
    for (size_t e = 0; e < p->entries.count; e++) {
        double size = fabs(p->entries.at[e].value);
        s->scaled |= size > WELL_SCALED || (size < 1 / WELL_SCALED && size != 0);
    }
    drop_simplex(s);
    if (s->only_clp || s->scaled || program_rows(p) > MOST_SMALL_ROWS)
        return NULL;
    TRY(pack(&s->by_rows, p, true));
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

failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                      linear_answer *out)
{
    size_t places = p->columns.count + p->rows.count;
    double entries = (double)(p->entries.count + places);
    simplex *small = s->small;
    int pivots = 0;
    linear_status status = small ? simplex_solve(small, p, basis, &pivots) : LINEAR_LIMIT;
    s->work +=
        rint(SMALL_CALL_PER_ENTRY * entries + SMALL_PIVOT_PER_PLACE * (double)places * pivots);
    if (status == LINEAR_LIMIT) {
        TRY(clp_solve(s, p, basis, out, &pivots));
        s->work +=
            CLP_CALL + CLP_CALL_PER_ENTRY * entries + CLP_PIVOT_PER_PLACE * (double)places * pivots;
        return NULL;
    }
    if (basis) {
        RESIZE(*basis, places);
        COPY(basis->at, small->place, places);
    }
    *out = (linear_answer){status, .value = INFINITY,
                           .bound = status == LINEAR_UNBOUNDED ? -INFINITY : INFINITY};
    if (status == LINEAR_OPTIMAL) {
        double value = program_cost(p, small->x);
        *out = (linear_answer){
            status, value, value, small->x, small->reduced + p->columns.count, small->reduced};
    }
    return NULL;
}
