/* The steps of the dual and the primal simplex method. Both have Harris's ratio test: of the steps
 * that are within the tolerance of the shortest, the one with the largest pivot is taken. */
#include "workers/solvers/linear/pivots.h"

static const double LEAST_PIVOT = 1e-7;
/* The pivot is found by its row and by its column, which must agree to this share. */
static const double PIVOT_AGREEMENT = 1e-7;
/* In a proof of infeasibility, a smaller entry is rounding, and the violation must be larger. */
static const double NO_ENTRY = 1e-11, CLEAR_VIOLATION = 1e-7;

/* Moves the entering variable until the leaving one is at `bound`, and exchanges them. */
static bool exchange(simplex *s, int position, int entering, double bound)
{
    inverse *b = &s->basis;
    int leaving = b->basic[position];
    double pivot = b->column.value[position];
    if (fabs(pivot - b->tableau.value[entering]) > PIVOT_AGREEMENT * fabs(pivot) ||
        s->pivots_left-- <= 0)
        return false;
    double step = (s->x[leaving] - bound) / pivot, dual_step = s->reduced[entering] / pivot;
    for (int k = 0; k < b->column.count; k++)
        s->x[b->basic[b->column.index[k]]] -= step * b->column.value[b->column.index[k]];
    for (int k = 0; dual_step != 0 && k < b->tableau.count; k++)
        s->reduced[b->tableau.index[k]] -= dual_step * b->tableau.value[b->tableau.index[k]];
    s->x[entering] += step;
    s->x[leaving] = bound;
    s->reduced[entering] = 0;
    s->place[entering] = PLACE_BASIC;
    s->place[leaving] = s->lower[leaving] == s->upper[leaving] ? PLACE_FIXED
                        : bound == s->lower[leaving]           ? PLACE_LOWER
                                                               : PLACE_UPPER;
    inverse_pivot(b, position, entering);
    return true;
}

/* Leaves in `scratch` the square of how far this basic variable is beyond its bounds. */
static inline void measure_violation(const simplex *s, int position)
{
    int k = s->basis.basic[position];
    double below = s->lower[k] - s->x[k], above = s->x[k] - s->upper[k];
    double beyond = below > above ? below : above;
    s->scratch[position] = beyond > simplex_tolerance(s->x[k]) ? beyond * beyond : 0;
}

/* Chooses the row by the dual steepest edge rule. Returns -1 if all basic variables are within
 * their bounds. */
static int choose_leaving(const simplex *s)
{
    const double *square = s->scratch, *weight = s->basis.weight;
    int chosen = -1;
    double most = 0;
    for (int r = 0, rows = s->basis.rows; r < rows; r++)
        if (square[r] > most * weight[r]) {
            most = square[r] / weight[r];
            chosen = r;
        }
    return chosen;
}

/* `sign` is 1 if the leaving variable is above its bounds. Returns -1 if no variable can bring it
 * back. */
static int choose_entering(const simplex *s, double sign)
{
    static const double WAY[PLACE_FIXED + 1] = {[PLACE_LOWER] = 1, [PLACE_UPPER] = -1};
    const scattered *row = &s->basis.tableau;
    int count = 0, chosen = -1;
    for (int t = 0; t < row->count; t++) {
        int k = s->candidates[count] = row->index[t];
        double entry = row->value[k];
        count += (s->place[k] == PLACE_FREE ? fabs(entry) : sign * WAY[s->place[k]] * entry) >
                 LEAST_PIVOT;
    }
    double longest = INFINITY, largest = 0;
    for (int t = 0; t < count; t++) {
        int k = s->candidates[t];
        double room = WAY[s->place[k]] * s->reduced[k], size = fabs(row->value[k]);
        room = (room > 0 ? room : 0) + s->dual_tolerance / 2;
        longest = room < longest * size ? room / size : longest;
    }
    for (int t = 0; t < count; t++) {
        int k = s->candidates[t];
        double size = fabs(row->value[k]);
        if (WAY[s->place[k]] * s->reduced[k] <= longest * size && size > largest) {
            largest = size;
            chosen = k;
        }
    }
    return chosen;
}

/* The tableau's row is a sum of the equations, however inexact the inverse is. */
static bool proves_infeasibility(const simplex *s, double sign)
{
    const scattered *row = &s->basis.tableau;
    double most = 0, size = 0;
    for (int t = 0; t < row->count; t++) {
        int k = row->index[t];
        double entry = sign * row->value[k], bound = entry > 0 ? s->upper[k] : s->lower[k];
        if (fabs(entry) <= NO_ENTRY && isinf(bound))
            continue;
        most += entry * bound;
        size += fabs(entry * bound);
    }
    return most < -CLEAR_VIOLATION - NO_ENTRY * size;
}

linear_status simplex_dual(simplex *s)
{
    inverse *b = &s->basis;
    for (int r = 0; r < b->rows; r++)
        measure_violation(s, r);
    for (int position = 0; (position = choose_leaving(s)) >= 0;) {
        int leaving = b->basic[position];
        double sign = s->x[leaving] > s->upper[leaving] ? 1 : -1;
        inverse_find_row(b, position);
        inverse_find_tableau(b);
        int entering = choose_entering(s, sign);
        if (entering < 0)
            return proves_infeasibility(s, sign) ? LINEAR_INFEASIBLE : LINEAR_LIMIT;
        inverse_find_column(b, entering);
        /* The variable's cost counts as shifted, until the prices are next corrected. */
        if (simplex_descent_rate(s, entering) > 0)
            s->reduced[entering] = 0;
        if (!exchange(s, position, entering, sign > 0 ? s->upper[leaving] : s->lower[leaving]))
            return LINEAR_LIMIT;
        for (int t = 0; t < b->column.count; t++)
            measure_violation(s, b->column.index[t]);
    }
    return LINEAR_OPTIMAL;
}

static int steepest_descent(const simplex *s)
{
    int chosen = -1;
    double most = s->dual_tolerance;
    for (int k = 0; k < s->basis.columns + s->basis.rows; k++)
        if (simplex_descent_rate(s, k) > most) {
            most = simplex_descent_rate(s, k);
            chosen = k;
        }
    return chosen;
}

static double bound_ahead(const simplex *s, int position, double way)
{
    int k = s->basis.basic[position];
    return way * s->basis.column.value[position] > 0 ? s->lower[k] : s->upper[k];
}

/* How far the entering variable can go its way before this one is `slack` beyond its bound. */
static double room_at(const simplex *s, int position, double way, double slack)
{
    double rate = way * s->basis.column.value[position];
    if (fabs(rate) <= LEAST_PIVOT)
        return INFINITY;
    double room = (s->x[s->basis.basic[position]] - bound_ahead(s, position, way)) / rate;
    return (room > 0 ? room : 0) + slack / fabs(rate);
}

/* Returns the position of the leaving variable, or -1 if the entering variable gets further than
 * `range`. */
static int first_blocking(const simplex *s, double way, double range)
{
    const scattered *column = &s->basis.column;
    double longest = INFINITY, largest = 0;
    int chosen = -1;
    for (int t = 0; t < column->count; t++)
        longest = fmin(longest, room_at(s, column->index[t], way, simplex_tolerance(0) / 2));
    for (int t = 0; longest < range && t < column->count; t++) {
        int r = column->index[t];
        if (fabs(column->value[r]) > largest && room_at(s, r, way, 0) <= longest) {
            largest = fabs(column->value[r]);
            chosen = r;
        }
    }
    return chosen;
}

static void keep_ray(simplex *s, int entering, double way)
{
    const inverse *b = &s->basis;
    ZERO(s->ray, b->columns + b->rows);
    s->ray[entering] = way;
    for (int t = 0; t < b->column.count; t++)
        s->ray[b->basic[b->column.index[t]]] = -way * b->column.value[b->column.index[t]];
}

linear_status simplex_primal(simplex *s)
{
    inverse *b = &s->basis;
    for (int k = 0; (k = steepest_descent(s)) >= 0;) {
        double way = s->reduced[k] < 0 ? 1 : -1, range = s->upper[k] - s->lower[k];
        inverse_find_column(b, k);
        int position = first_blocking(s, way, range);
        if (position >= 0) {
            inverse_find_row(b, position);
            inverse_find_tableau(b);
            if (!exchange(s, position, k, bound_ahead(s, position, way)))
                return LINEAR_LIMIT;
            continue;
        }
        if (isinf(range)) {
            keep_ray(s, k, way);
            return LINEAR_UNBOUNDED;
        }
        for (int t = 0; t < b->column.count; t++)
            s->x[b->basic[b->column.index[t]]] -= way * range * b->column.value[b->column.index[t]];
        s->x[k] = way > 0 ? s->upper[k] : s->lower[k];
        s->place[k] = way > 0 ? PLACE_UPPER : PLACE_LOWER;
    }
    return LINEAR_OPTIMAL;
}
