/* Each iteration computes the solution and the prices afresh. An edge is judged by its own
 * direction and not by a reduced cost, since only there a huge cost that plays no part in it is
 * exactly absent. */
#include "workers/solvers/linear/precise_pivots.h"

enum { UPDATES_PER_FACTORISATION = 30, MOST_PIVOTS_PER_VARIABLE = 20 };
/* After so many pivots in one place, Bland's rule prevents a cycle. */
enum { PATIENCE = 30 };

static const double OWN_ROUNDING = 1e-28;
/* An edge's rate below COST_ROUNDING of its terms is rounding in the costs. A ray needs a rate of
 * CLEAR_RATE of its terms, unless the rate is the share NOTABLE_COST of the least cost. */
static const double COST_ROUNDING = 2e-15, CLEAR_RATE = 1e-10, NOTABLE_COST = 1e-6;

typedef struct edge {
    int row; /* that leaves; -1 if the entering variable gets to its other bound, or to none */
    bool to_upper; /* where the leaving variable ends */
    binary128 step;
} edge;

static int variables(const precise_simplex *s)
{
    return s->basis.columns + s->basis.rows;
}

static void rest_at_bound(precise_simplex *s, int k)
{
    bool up = isinf(s->lower[k]) || (s->place[k] == PLACE_UPPER && isfinite(s->upper[k]));
    bool is_free = up && isinf(s->upper[k]);
    s->place[k] = s->lower[k] == s->upper[k] ? PLACE_FIXED
                  : is_free                  ? PLACE_FREE
                  : up                       ? PLACE_UPPER
                                             : PLACE_LOWER;
    s->x[k] = is_free ? 0 : up ? s->upper[k] : s->lower[k];
}

/* Returns whether the solution is feasible. */
static bool find_solution(precise_simplex *s)
{
    eta_file *b = &s->basis;
    bool feasible = true;
    ZERO(b->column, b->rows);
    for (int k = 0; k < variables(s); k++) {
        if (s->place[k] == PLACE_BASIC)
            continue;
        rest_at_bound(s, k);
        if (s->x[k] != 0)
            eta_add_column(b, k, -s->x[k], b->column);
    }
    eta_solve(b, b->column);
    for (int r = 0; r < b->rows; r++) {
        int k = b->basic[r];
        s->x[k] = b->column[r];
        if (isfinite(s->lower[k]) && difference_or_zero(s->x[k], s->lower[k], MEANT_TO_CANCEL) == 0)
            s->x[k] = s->lower[k];
        if (isfinite(s->upper[k]) && difference_or_zero(s->x[k], s->upper[k], MEANT_TO_CANCEL) == 0)
            s->x[k] = s->upper[k];
        s->basic_cost[r] = (s->x[k] > s->upper[k]) - (s->x[k] < s->lower[k]);
        feasible &= s->basic_cost[r] == 0;
    }
    for (int r = 0; feasible && r < b->rows; r++)
        s->basic_cost[r] = s->cost[b->basic[r]];
    return feasible;
}

void precise_find_multipliers(precise_simplex *s, double cancelling)
{
    for (int r = 0; r < s->basis.rows; r++)
        s->multiplier[r] = s->basic_cost[r];
    eta_solve_transposed(&s->basis, s->multiplier, fmax(cancelling, OWN_ROUNDING));
}

/* A variable is a candidate if its descent rate is positive. Where rounding in the largest cost can
 * hide a notable rate, all variables within that rounding are candidates. */
static void find_descent_rates(precise_simplex *s, bool feasible)
{
    const packed_matrix *a = &s->by_columns;
    int n = s->basis.columns;
    double doubt = 0;
    precise_find_multipliers(s, 0);
    for (int r = 0; feasible && r < s->basis.rows; r++)
        doubt = fmax(doubt, MEANT_TO_CANCEL * fabs(s->basic_cost[r]));
    doubt = doubt > NOTABLE_COST * s->least_cost ? doubt : 0;
    for (int k = 0; k < variables(s); k++) {
        s->descent_rate[k] = 0;
        if (s->place[k] == PLACE_BASIC || s->place[k] == PLACE_FIXED)
            continue;
        binary128 reduced = k >= n ? -s->multiplier[k - n] : feasible ? s->cost[k] : 0;
        for (int e = k < n ? a->first.at[k] : 0; k < n && e < a->first.at[k + 1]; e++)
            reduced = difference_or_zero(reduced, -s->multiplier[a->index.at[e]] * a->value.at[e],
                                         OWN_ROUNDING);
        double d = (double)reduced;
        s->descent_rate[k] = doubt + (s->place[k] == PLACE_FREE    ? fabs(d)
                                      : s->place[k] == PLACE_UPPER ? d
                                                                   : -d);
    }
    s->basis.work += (double)a->value.count;
}

/* Takes the next candidate off the list. Returns -1 if there is none. */
static int next_candidate(precise_simplex *s)
{
    int chosen = -1;
    for (int k = 0; k < variables(s) && (chosen < 0 || s->degenerate_pivots < PATIENCE); k++)
        if (s->descent_rate[k] > (chosen < 0 ? 0 : s->descent_rate[chosen]))
            chosen = k;
    if (chosen >= 0)
        s->descent_rate[chosen] = 0;
    return chosen;
}

/* A variable beyond its bounds stops the step when it gets to them. */
static edge test_ratios(const precise_simplex *s)
{
    const eta_file *b = &s->basis;
    edge found = {-1, .step = (binary128)s->upper[s->entering] - s->lower[s->entering]};
    for (int r = 0; r < b->rows; r++) {
        int k = b->basic[r];
        binary128 rate = -s->way * b->column[r];
        bool below = s->x[k]<s->lower[k], above = s->x[k]> s->upper[k];
        bool to_upper = rate > 0 ? !below : above;
        double bound = to_upper ? s->upper[k] : s->lower[k];
        if (rate == 0 || (rate > 0 ? above : below) || isinf(bound))
            continue;
        binary128 step = (bound - s->x[k]) / rate;
        bool breaks_tie = step == found.step && found.row >= 0 &&
                          (s->degenerate_pivots < PATIENCE
                               ? fabs((double)rate) > fabs((double)b->column[found.row])
                               : k < b->basic[found.row]);
        if (step < found.step || breaks_tie)
            found = (edge){r, to_upper, step};
    }
    return found;
}

/* Tells whether the cost falls along the entering variable's edge, and sets the direction in
 * `way`. */
static bool descends(precise_simplex *s, bool feasible, edge *found)
{
    eta_file *b = &s->basis;
    int k = s->entering;
    binary128 rate = feasible ? s->cost[k] : 0;
    double terms = fabs((double)rate);
    eta_find_column(b, k);
    for (int r = 0; r < b->rows; r++)
        if (s->basic_cost[r] != 0) {
            rate -= s->basic_cost[r] * b->column[r];
            terms += fabs(s->basic_cost[r] * (double)b->column[r]);
        }
    b->work += b->rows;
    s->way = s->place[k] == PLACE_UPPER || (s->place[k] == PLACE_FREE && rate > 0) ? -1 : 1;
    double fall = -s->way * (double)rate;
    if (fall <= (feasible ? COST_ROUNDING : MEANT_TO_CANCEL) * terms)
        return false;
    if (feasible && fall <= s->negligible[k] && isinf(s->upper[k] - s->lower[k]))
        return false;
    *found = test_ratios(s);
    return isfinite((double)found->step) ||
           fall > fmin(CLEAR_RATE * terms, NOTABLE_COST * s->least_cost);
}

static failure *follow(precise_simplex *s, edge e)
{
    s->pivots++;
    s->degenerate_pivots = e.step == 0 ? s->degenerate_pivots + 1 : 0;
    if (e.row < 0) {
        s->place[s->entering] = s->way > 0 ? PLACE_UPPER : PLACE_LOWER;
        return NULL;
    }
    s->place[s->basis.basic[e.row]] = e.to_upper ? PLACE_UPPER : PLACE_LOWER;
    s->place[s->entering] = PLACE_BASIC;
    return eta_pivot(&s->basis, e.row, s->entering);
}

failure *precise_optimise(precise_simplex *s, linear_status *status)
{
    eta_file *b = &s->basis;
    *status = LINEAR_LIMIT;
    TRY(eta_factor(b, s->place));
    while (b->work < b->most_work &&
           s->pivots / MOST_PIVOTS_PER_VARIABLE < variables(s) + PATIENCE) {
        bool feasible = find_solution(s);
        edge e = {0};
        find_descent_rates(s, feasible);
        while ((s->entering = next_candidate(s)) >= 0 && !descends(s, feasible, &e))
            ;
        bool ends = s->entering < 0 || isinf((double)e.step);
        if (ends && !b->updates) {
            *status = !feasible         ? LINEAR_INFEASIBLE
                      : s->entering < 0 ? LINEAR_OPTIMAL
                                        : LINEAR_UNBOUNDED;
            break;
        }
        if (!ends)
            TRY(follow(s, e));
        if (ends || b->updates >= UPDATES_PER_FACTORISATION)
            TRY(eta_factor(b, s->place));
    }
    return NULL;
}
