/* The work is done on binary logarithms. */
#include "workers/solvers/linear/scaling.h"

#include <math.h>

enum { SWEEPS = 20 };
/* A side or a bound has this weight beside an entry, since it may be large only to be out of the
 * way. */
static const double SIDE_WEIGHT = 0.25;
/* The sides and bounds end up round 2 to this power, so that absolute tolerances are small. */
static const double TYPICAL_SIDE = 2;
/* Units are sensible if the rows' are within 2 to this power of one another, the columns' too, ...
 */
static const double SENSIBLE_SPREAD = 12;
/* ... and the typical side and bound lie between these powers of two. */
static const double LEAST_SENSIBLE = -6, MOST_SENSIBLE = 18;

/* A weighted mean. */
typedef struct mean {
    double sum, weight;
} mean;

typedef struct fit {
    const linear_program *program;
    linear_scaling power;
    double *entry;
    mean *by_row, *by_column; /* the powers that the sides and the bounds ask for */
    mean *wanted;
    arena memory;
} fit;

static double mean_of(mean m)
{
    return m.weight > 0 ? m.sum / m.weight : 0;
}

static mean mean_of_ends(double lower, double upper, double sign)
{
    mean m = {0};
    for (int k = 0; k < (lower == upper ? 1 : 2); k++) {
        double end = fabs(k ? upper : lower);
        if (end > 0 && isfinite(end))
            m = (mean){m.sum + SIDE_WEIGHT * sign * (log2(end) - TYPICAL_SIDE),
                       m.weight + SIDE_WEIGHT};
    }
    return m;
}

/* Sets the rows' powers to the best for the columns', or the reverse. */
static void sweep(fit *f, bool rows)
{
    const linear_program *p = f->program;
    int count = rows ? program_rows(p) : program_columns(p);
    COPY(f->wanted, rows ? f->by_row : f->by_column, count);
    for (size_t k = 0; k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        mean *m = &f->wanted[rows ? e.row : e.column];
        if (e.value != 0) {
            m->sum -= f->entry[k] + (rows ? f->power.column[e.column] : f->power.row[e.row]);
            m->weight++;
        }
    }
    for (int k = 0; k < count; k++)
        if (rows)
            f->power.row[k] = mean_of(f->wanted[k]);
        else if (!p->columns.at[k].integer)
            f->power.column[k] = mean_of(f->wanted[k]);
}

/* Rows and columns can move against each other and leave the entries as they are. Sweeps are slow
 * to find that move. */
static void shift(fit *f)
{
    const linear_program *p = f->program;
    mean move = {0};
    for (int i = 0; i < program_rows(p); i++) {
        move.sum += f->by_row[i].sum - f->by_row[i].weight * f->power.row[i];
        move.weight += f->by_row[i].weight;
    }
    for (int j = 0; j < program_columns(p); j++) {
        move.sum -= f->by_column[j].sum - f->by_column[j].weight * f->power.column[j];
        move.weight += f->by_column[j].weight;
    }
    for (int j = 0; j < program_columns(p); j++)
        f->power.column[j] -= mean_of(move);
}

static failure *find_powers(fit *f, arena *owner)
{
    const linear_program *p = f->program;
    NEW(owner, f->power.row, p->rows.count);
    NEW(owner, f->power.column, p->columns.count);
    NEW(&f->memory, f->entry, p->entries.count);
    NEW(&f->memory, f->by_row, p->rows.count);
    NEW(&f->memory, f->by_column, p->columns.count);
    NEW(&f->memory, f->wanted, p->rows.count + p->columns.count);
    for (size_t k = 0; k < p->entries.count; k++)
        f->entry[k] = log2(fabs(p->entries.at[k].value));
    for (int i = 0; i < program_rows(p); i++)
        f->by_row[i] = mean_of_ends(p->rows.at[i].lower, p->rows.at[i].upper, -1);
    for (int j = 0; j < program_columns(p); j++)
        f->by_column[j] = mean_of_ends(p->columns.at[j].lower, p->columns.at[j].upper, 1);
    bool continuous = !program_has_integers(p);
    for (int k = 0; k < SWEEPS; k++) {
        sweep(f, true);
        sweep(f, false);
        if (continuous && k + 1 < SWEEPS)
            shift(f);
    }
    return NULL;
}

static void exponentiate(double *powers, size_t count)
{
    for (size_t k = 0; k < count; k++)
        powers[k] = exp2(round(powers[k]));
}

failure *scaling_find(linear_scaling *s, arena *owner, const linear_program *p)
{
    fit f = {.program = p};
    failure *failed = find_powers(&f, owner);
    arena_free(&f.memory);
    TRY(failed);
    *s = f.power;
    exponentiate(s->row, p->rows.count);
    exponentiate(s->column, p->columns.count);
    return NULL;
}

/* `sign` turns a factor's power into that of a typical value. */
static bool are_sensible(const double *factors, size_t count, double sign)
{
    double least = INFINITY, most = -INFINITY;
    mean typical = {0};
    for (size_t k = 0; k < count; k++) {
        double power = TYPICAL_SIDE + sign * logb(factors[k]);
        least = fmin(least, power);
        most = fmax(most, power);
        typical = (mean){typical.sum + power, typical.weight + 1};
    }
    return most - least <= SENSIBLE_SPREAD && mean_of(typical) >= LEAST_SENSIBLE &&
           mean_of(typical) <= MOST_SENSIBLE;
}

failure *scaling_choose(linear_scaling *s, arena *owner, const linear_program *p)
{
    TRY(scaling_find(s, owner, p));
    bool sensible =
        are_sensible(s->row, p->rows.count, -1) && are_sensible(s->column, p->columns.count, 1);
    return sensible ? scaling_none(s, owner, p) : NULL;
}

failure *scaling_none(linear_scaling *s, arena *owner, const linear_program *p)
{
    NEW(owner, s->row, p->rows.count);
    NEW(owner, s->column, p->columns.count);
    exponentiate(s->row, p->rows.count);
    exponentiate(s->column, p->columns.count);
    return NULL;
}

void scaling_apply(linear_scaling s, linear_program *p)
{
    for (int j = 0; j < program_columns(p); j++) {
        linear_column *column = &p->columns.at[j];
        column->cost *= s.column[j];
        column->lower /= s.column[j];
        column->upper /= s.column[j];
    }
    for (int i = 0; i < program_rows(p); i++) {
        p->rows.at[i].lower *= s.row[i];
        p->rows.at[i].upper *= s.row[i];
    }
    for (linear_entry *e = p->entries.at, *end = e + p->entries.count; e < end; e++)
        e->value *= s.row[e->row] * s.column[e->column];
}
