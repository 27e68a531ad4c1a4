/* With a for the rows' activities, the LP's equations are  W y - a = d - T x. */
#include "workers/oracles/scenarios/basis_map.h"

#include <cblas.h>
#include <float.h>

void dgesv_(const int *order, const int *sides, double *matrix, const int *stride, int *pivots,
            double *right, const int *right_stride, int *info);

static const double TOLERANCE = 1e-9;
/* A cost up to this many times the least one is ordinary, and not a penalty. */
static const double ORDINARY_COST = 100;

static double resting_value(unsigned char place, double lower, double upper)
{
    double value = place == PLACE_UPPER ? upper : lower;
    return place == PLACE_FREE || isinf(value) ? fmin(fmax(0, lower), upper) : value;
}

/* The system has one more unknown, the cost, and one more equation for it. */
typedef struct equations {
    double *matrix;
    int *unknown;  /* by column: its number, or -1 if it is not basic */
    double *value; /* by column that is not */
    int count;
    double least_cost;
} equations;

static bool place_variable(basis_map *m, equations *e, unsigned char place, double lower,
                           double upper, double cost)
{
    if (place != PLACE_BASIC || e->count == m->height - 1)
        return false;
    /* A step beyond a bound must save next to nothing, also at the cost of a penalty. */
    double share = TOLERANCE / fmax(1, fabs(cost) / (ORDINARY_COST * e->least_cost));
    m->lower[e->count] = lower - share * (1 + fabs(lower));
    m->upper[e->count] = upper + share * (1 + fabs(upper));
    e->count++;
    return true;
}

static void add_term(basis_map *m, const equations *e, int row, int column, double value)
{
    if (e->unknown[column] >= 0)
        e->matrix[e->unknown[column] * m->height + row] = value;
    else
        m->matrix[row] -= value * e->value[column];
}

static void set_up(basis_map *m, const linear_program *p, const linear_basis *basis, equations *e)
{
    int last = m->height - 1;
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        e->unknown[j] =
            place_variable(m, e, basis->at[j], c.lower, c.upper, c.cost) ? e->count - 1 : -1;
        e->value[j] = resting_value(basis->at[j], c.lower, c.upper);
        add_term(m, e, last, j, c.cost);
    }
    for (int i = 0; i < last; i++) {
        linear_row r = p->rows.at[i];
        unsigned char place = basis->at[program_columns(p) + i];
        if (place_variable(m, e, place, r.lower, r.upper, 0))
            e->matrix[(e->count - 1) * m->height + i] = -1;
        else
            m->matrix[i] += resting_value(place, r.lower, r.upper);
    }
    for (size_t k = 0; k < p->entries.count; k++)
        add_term(m, e, p->entries.at[k].row, p->entries.at[k].column, p->entries.at[k].value);
    e->matrix[last * m->height + last] = -1;
}

static double *column_of(const basis_map *m, int k)
{
    return m->matrix + (size_t)k * (size_t)m->height;
}

static failure *create(basis_map *m, const stage *core, const linear_basis *basis,
                       const int_list *shifted_rows, arena *scratch)
{
    int height = m->height, width = 1 + m->state_size + m->shift_count, singular = 0,
        *pivots = NULL;
    equations e = {.least_cost = program_least_cost(&core->program)};
    NEW(&m->memory, m->matrix, (size_t)height * (size_t)width);
    NEW(&m->memory, m->lower, height);
    NEW(&m->memory, m->upper, height);
    NEW(&m->memory, m->at_state, height);
    NEW(scratch, e.matrix, (size_t)height * (size_t)height);
    NEW(scratch, e.unknown, core->program.columns.count);
    NEW(scratch, e.value, core->program.columns.count);
    NEW(scratch, pivots, height);
    set_up(m, &core->program, basis, &e);
    for (size_t k = 0; k < core->links.count; k++)
        column_of(m, 1 + core->links.at[k].column)[core->links.at[k].row] =
            -core->links.at[k].value;
    for (int k = 0; k < m->shift_count; k++)
        column_of(m, 1 + m->state_size + k)[shifted_rows->at[k]] = 1;
    dgesv_(&height, &width, e.matrix, &height, pivots, m->matrix, &height, &singular);
    if (singular)
        basis_map_free(m);
    return NULL;
}

failure *basis_map_create(basis_map *m, const stage *core, const linear_basis *basis,
                          const int_list *shifted_rows)
{
    arena scratch = {0};
    *m = (basis_map){program_rows(&core->program) + 1, (int)core->state.count,
                     .shift_count = (int)shifted_rows->count};
    failure *failed = create(m, core, basis, shifted_rows, &scratch);
    arena_free(&scratch);
    return failed;
}

void basis_map_move(basis_map *m, const double *x)
{
    if (!m->height)
        return;
    COPY(m->at_state, m->matrix, m->height);
    cblas_dgemv(CblasColMajor, CblasNoTrans, m->height, m->state_size, 1, column_of(m, 1),
                m->height, x, 1, 1, m->at_state, 1);
}

bool basis_map_confirms(const basis_map *m, const double *shift, double bound, double *cost)
{
    const double *response = m->height ? column_of(m, 1 + m->state_size) : NULL;
    for (int i = 0; i < m->height; i++) {
        double value = m->at_state[i];
        for (int k = 0; k < m->shift_count; k++)
            value += response[k * m->height + i] * shift[k];
        if (i == m->height - 1) {
            *cost = value + 2 * DBL_EPSILON * fabs(value);
            return fabs(value - bound) <= TOLERANCE * (1 + fabs(bound));
        }
        if (!(value >= m->lower[i] && value <= m->upper[i]))
            return false;
    }
    return false;
}

void basis_map_free(basis_map *m)
{
    arena_free(&m->memory);
    *m = (basis_map){0};
}
