/* The back end for small LPs that are solved again and again, where a call of Clp would take far
 * longer than its few pivots. It is the simplex method on a dense inverse of the basis, and it
 * gives up whenever it is in doubt.
 *
 * The solution and the prices are never computed afresh. Each is corrected by the inverse times its
 * residual in the program itself. That is cheap where little has changed, and it checks them too.
 */
#include "workers/solvers/linear/basis.h"
#include "workers/solvers/linear/pivots.h"

/* The inverse is a square matrix with a row for each of the program's, which may have this many. */
enum { MOST_ROWS = 600 };
/* In nanoseconds, as measured on the subproblems of the public stochastic programs. */
static const double PIVOT_WORK_PER_PLACE = 4;
/* A solve gives up after this many pivots for each row, and the inverse is rebuilt after so many.
 */
enum { MOST_PIVOTS_PER_ROW = 30, PIVOTS_PER_REBUILD = 40 };
enum { MOST_CORRECTIONS = 4 };
/* A residual below this share of the tolerance is left as it is. */
static const double NEGLIGIBLE = 1e-3;
static const double LEAST_PIVOT = 1e-6;

typedef struct dense_state {
    packed_matrix by_rows;
    simplex simplex;
} dense_state;

/* Replaces the simplex by a new one, with the rows' activities as its basis. */
static failure *reset(simplex *s, const packed_matrix *by_columns, const packed_matrix *by_rows)
{
    arena_free(&s->memory);
    *s = (simplex){0};
    int rows = packed_lines(by_rows), columns = packed_lines(by_columns);
    double **by_variable[] = {&s->lower, &s->upper, &s->cost, &s->x, &s->reduced, &s->ray};
    for (size_t a = 0; a < COUNT_OF(by_variable); a++)
        NEW(&s->memory, *by_variable[a], columns + rows);
    NEW(&s->memory, s->place, columns + rows);
    NEW(&s->memory, s->candidates, columns + rows + 1);
    NEW(&s->memory, s->scratch, rows);
    return inverse_create(&s->basis, &s->memory, by_columns, by_rows, rows, columns);
}

static bool accepts(const lp_request *r)
{
    return !r->save_memory && !r->badly_scaled && program_rows(r->program) <= MOST_ROWS;
}

static failure *load(void *state, const lp_request *r)
{
    dense_state *d = state;
    TRY(packed_fill(&d->by_rows, r->program, true));
    return reset(&d->simplex, r->by_columns, &d->by_rows);
}

static void close_simplex(void *state)
{
    dense_state *d = state;
    packed_free(&d->by_rows);
    arena_free(&d->simplex.memory);
}

static failure *archive_simplex(void *state, const lp_request *r, archive *a)
{
    dense_state *d = state;
    simplex *s = &d->simplex;
    TRY(packed_archive(&d->by_rows, a));
    if (a->restoring)
        TRY(reset(s, r->by_columns, &d->by_rows));
    inverse *b = &s->basis;
    int variables = b->columns + b->rows;
    ARCHIVE(a, s->x, variables);
    ARCHIVE(a, s->reduced, variables);
    ARCHIVE(a, s->place, variables);
    ARCHIVE(a, b->position, variables);
    ARCHIVE(a, b->basic, b->rows);
    ARCHIVE(a, b->weight, b->rows);
    ARCHIVE_ONE(a, b->pivots);
    TRY(archive_sparse(a, b->matrix, (size_t)b->rows * (size_t)b->rows));
    if (a->restoring)
        inverse_find_pattern(b);
    return NULL;
}

static void take_costs_and_bounds(simplex *s, const linear_program *p)
{
    int n = program_columns(p);
    double largest = 0;
    for (int j = 0; j < n; j++) {
        const linear_column *column = &p->columns.at[j];
        s->cost[j] = column->cost;
        s->lower[j] = column->lower;
        s->upper[j] = column->upper;
        double size = fabs(column->cost) + certificate_inherited(s->certificate, j);
        largest = size > largest ? size : largest;
    }
    for (int i = 0; i < program_rows(p); i++) {
        s->lower[n + i] = p->rows.at[i].lower;
        s->upper[n + i] = p->rows.at[i].upper;
    }
    s->least_dual_tolerance = 1e-9 * fmin(1, largest / 2);
}

/* Brings in the variables whose place is basic, as far as they are independent. */
static void install_basis(simplex *s)
{
    inverse *b = &s->basis;
    for (int k = 0; k < b->columns + b->rows; k++) {
        if (s->place[k] != PLACE_BASIC || b->position[k] >= 0)
            continue;
        inverse_find_column(b, k);
        int position = -1;
        double largest = LEAST_PIVOT;
        for (int t = 0; t < b->column.count; t++) {
            int r = b->column.index[t];
            if (s->place[b->basic[r]] != PLACE_BASIC && fabs(b->column.value[r]) > largest) {
                largest = fabs(b->column.value[r]);
                position = r;
            }
        }
        if (position < 0)
            continue;
        inverse_find_row(b, position);
        inverse_pivot(b, position, k);
    }
}

static void rebuild(simplex *s)
{
    inverse_reset(&s->basis);
    ZERO(s->x, s->basis.columns + s->basis.rows);
    ZERO(s->reduced, s->basis.columns + s->basis.rows);
    install_basis(s);
}

/* Finds the columns' reduced costs from the prices. */
static void price_columns(simplex *s)
{
    const int *first = s->basis.by_columns->first.at, *row = s->basis.by_columns->index.at;
    const double *entry = s->basis.by_columns->value.at, *price = s->reduced + s->basis.columns;
    for (int j = 0, e = 0; j < s->basis.columns; j++) {
        double reduced = s->cost[j];
        for (; e < first[j + 1]; e++)
            reduced -= entry[e] * price[row[e]];
        s->reduced[j] = reduced;
    }
}

/* Returns whether the basic variables' reduced costs were zero already. */
static bool correct_prices(simplex *s)
{
    inverse *b = &s->basis;
    bool were_right = true;
    /* A huge cost brings rounding into the prices only while it is basic. */
    double largest = 0;
    for (int r = 0; r < b->rows; r++)
        largest = fabs(s->cost[b->basic[r]]) > largest ? fabs(s->cost[b->basic[r]]) : largest;
    s->dual_tolerance = s->least_dual_tolerance + 1e-13 * largest;
    price_columns(s);
    for (int r = 0; r < b->rows; r++) {
        s->scratch[r] = s->reduced[b->basic[r]];
        were_right &= fabs(s->scratch[r]) <= s->dual_tolerance / 10;
    }
    for (int r = 0; !were_right && r < b->rows; r++) {
        if (fabs(s->scratch[r]) <= NEGLIGIBLE * s->dual_tolerance)
            continue;
        inverse_find_row(b, r);
        for (int k = 0; k < b->row.count; k++)
            s->reduced[b->columns + b->row.index[k]] +=
                s->scratch[r] * b->row.value[b->row.index[k]];
    }
    if (!were_right)
        price_columns(s);
    return were_right;
}

/* Returns whether the equations held already. */
static bool correct_solution(simplex *s)
{
    inverse *b = &s->basis;
    const packed_matrix *a = b->by_columns;
    double *residual = s->scratch, *shift = b->column.value, largest = 0;
    COPY(residual, s->x + b->columns, b->rows);
    for (int j = 0; j < b->columns; j++) {
        if (s->x[j] == 0)
            continue;
        largest = fabs(s->x[j]) > largest ? fabs(s->x[j]) : largest;
        for (int e = a->first.at[j]; e < a->first.at[j + 1]; e++)
            residual[a->index.at[e]] -= a->value.at[e] * s->x[j];
    }
    bool held = true;
    ZERO(shift, b->rows);
    for (int i = 0; i < b->rows; i++) {
        held &= fabs(residual[i]) <= simplex_tolerance(largest) / 10;
        if (fabs(residual[i]) > NEGLIGIBLE * simplex_tolerance(0))
            inverse_add_column(b, i, residual[i], shift);
    }
    for (int r = 0; r < b->rows; r++)
        s->x[b->basic[r]] += shift[r];
    return held;
}

/* Puts each variable that is not basic at the bound that its reduced cost asks for. Where that is
 * missing, it takes the other. */
static void place_variables(simplex *s)
{
    for (int k = 0; k < s->basis.columns + s->basis.rows; k++) {
        if (s->basis.position[k] >= 0) {
            s->place[k] = PLACE_BASIC;
            continue;
        }
        double d = s->reduced[k], lower = s->lower[k], upper = s->upper[k];
        bool up = fabs(d) > s->dual_tolerance ? d < 0 : s->place[k] == PLACE_UPPER;
        up = lower == -INFINITY || (up && upper < INFINITY);
        bool is_free = up && upper == INFINITY;
        s->place[k] = lower == upper ? PLACE_FIXED
                      : is_free      ? PLACE_FREE
                      : up           ? PLACE_UPPER
                                     : PLACE_LOWER;
        s->x[k] = is_free ? 0 : up ? upper : lower;
    }
}

/* The dual method takes a reduced cost of the wrong sign for zero, and so finds a feasible basis
 * from any start. The primal method goes on from there. */
static linear_status optimise(simplex *s)
{
    correct_prices(s);
    place_variables(s);
    correct_solution(s);
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
        linear_status status = simplex_dual(s);
        if (status != LINEAR_OPTIMAL)
            return status;
        int before = s->pivots_left;
        bool right = correct_prices(s);
        status = simplex_primal(s);
        if (status != LINEAR_OPTIMAL)
            return status;
        right &= correct_solution(s);
        if (simplex_dual(s) == LINEAR_OPTIMAL && right && s->pivots_left == before)
            return LINEAR_OPTIMAL;
    }
    return LINEAR_LIMIT;
}

static bool proves(simplex *s, const lp_request *r, linear_status status)
{
    const linear_program *p = r->program;
    if (status == LINEAR_OPTIMAL)
        return certify_optimal(r->certificate, p, s->x, s->reduced + p->columns.count);
    if (status == LINEAR_UNBOUNDED)
        return certify_unbounded(r->certificate, p, s->x, s->ray);
    if (status != LINEAR_INFEASIBLE)
        return false;
    const scattered *row = &s->basis.row;
    ZERO(s->scratch, p->rows.count);
    for (int k = 0; k < row->count; k++)
        s->scratch[row->index[k]] = row->value[row->index[k]];
    return certify_infeasible(r->certificate, p, s->scratch);
}

static failure *solve(void *state, const lp_request *r, linear_status *proven)
{
    simplex *s = &((dense_state *)state)->simplex;
    const linear_program *p = r->program;
    const linear_basis *start = r->start;
    inverse *b = &s->basis;
    size_t places = p->columns.count + p->rows.count;
    s->certificate = r->certificate;
    take_costs_and_bounds(s, p);
    if (start)
        basis_fill(s->place, start, p);
    else if (!b->pivots)
        memset(s->place + b->columns, PLACE_BASIC, places - p->columns.count);
    if (b->pivots > PIVOTS_PER_REBUILD * b->rows)
        rebuild(s);
    else if (start)
        install_basis(s);

    int allowed = s->pivots_left = MOST_PIVOTS_PER_ROW * (b->rows + 10);
    linear_status status = optimise(s);
    if (status == LINEAR_LIMIT && s->pivots_left > 0) {
        rebuild(s);
        status = optimise(s);
    }
    *r->work += PIVOT_WORK_PER_PLACE * (double)places * (allowed - s->pivots_left);
    *proven = proves(s, r, status) ? status : LINEAR_LIMIT;
    return NULL;
}

static const unsigned char *last_basis(const void *state)
{
    return ((const dense_state *)state)->simplex.place;
}

const lp_backend DENSE_SIMPLEX_BACKEND = {.state_size = sizeof(dense_state),
                                          .quick = true,
                                          .archive_needs_matrix = true,
                                          .accepts = accepts,
                                          .load = load,
                                          .solve = solve,
                                          .basis = last_basis,
                                          .archive = archive_simplex,
                                          .close = close_simplex};
