#include "common/data/linear_certificate.h"

#include <float.h>
#include <math.h>

/* A sum below this share of its terms is zero but for rounding. */
static const double ROUNDING = 1e-13;
/* A conflict must be this share of its terms. It is below the tolerance on points, so that each
 * program has one proof or the other. */
static const double CLEAR_CONFLICT = PROOF_TOLERANCE / 10;
/* The largest price is taken to be at least this many times the inherited cost. */
static const double LEAST_PRICE = 1000;
/* Rounding in the reduced costs matters from this share of the smallest cost on. */
static const double SHARE_OF_LEAST_COST = 1e-4;

failure *certificate_reserve(linear_certificate *c, const packed_matrix *by_columns,
                             const linear_program *p)
{
    c->by_columns = by_columns;
    RESIZE(c->x, p->columns.count);
    RESIZE(c->ray, p->columns.count);
    RESIZE(c->reduced_cost, p->columns.count);
    RESIZE(c->column_size, p->columns.count);
    RESIZE(c->price, p->rows.count);
    RESIZE(c->rows, p->rows.count);
    return NULL;
}

void certificate_free(linear_certificate *c)
{
    free(c->x.at);
    free(c->ray.at);
    free(c->reduced_cost.at);
    free(c->column_size.at);
    free(c->price.at);
    free(c->rows.at);
    *c = (linear_certificate){0};
}

static double noise_level(const double *values, int count, double noise, double largest)
{
    for (int k = 0; k < count; k++)
        largest = fabs(values[k]) > largest ? fabs(values[k]) : largest;
    return noise * largest;
}

static void add_term(term_sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
}

static void multiply(linear_certificate *c, const linear_program *p, const double *x,
                     double inherited)
{
    const int *first = c->by_columns->first.at, *row = c->by_columns->index.at;
    const double *entry = c->by_columns->value.at;
    term_sum *rows = c->rows.at;
    for (int i = 0; i < program_rows(p); i++)
        rows[i] = (term_sum){0, inherited};
    for (int j = 0, n = program_columns(p); j < n; j++) {
        double own = x[j];
        for (int e = first[j], end = own != 0 ? first[j + 1] : 0; e < end; e++)
            add_term(&rows[row[e]], entry[e] * own);
    }
}

int certificate_violated_row(linear_certificate *c, const linear_program *p, const double *x,
                             double noise, double tolerance)
{
    double level = noise_level(x, program_columns(p), noise, c->inherited_side);
    double *kept = c->x.at;
    term_sum cost = {0};
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        double own = fabs(x[j]) <= level ? 0 : x[j];
        own = own < column->lower ? column->lower : own > column->upper ? column->upper : own;
        kept[j] = own;
        add_term(&cost, column->cost * own);
    }
    c->cost = cost;
    multiply(c, p, c->x.at, c->inherited_side);
    int worst = -1;
    for (int i = 0; i < program_rows(p); i++) {
        term_sum row = c->rows.at[i];
        double below = p->rows.at[i].lower - row.value, above = row.value - p->rows.at[i].upper;
        double violation = below > above ? below : above;
        if (!(violation <= tolerance * row.size)) {
            tolerance = isnan(violation) ? tolerance : fmin(violation / row.size, DBL_MAX);
            worst = i;
        }
    }
    return worst;
}

/* Fills `price`, and the reduced costs of `weight` times the costs. */
static void reduce(linear_certificate *c, const linear_program *p, const double *given, double sign,
                   double noise, double weight)
{
    double level =
               noise_level(given, program_rows(p), noise, weight * LEAST_PRICE * c->inherited_cost),
           *price = c->price.at;
    for (int i = 0; i < program_rows(p); i++) {
        double own = sign * given[i], side = own > 0 ? p->rows.at[i].lower : p->rows.at[i].upper;
        price[i] = fabs(own) <= level || isinf(side) ? 0 : own;
    }
    const int *first = c->by_columns->first.at, *row = c->by_columns->index.at;
    const double *entry = c->by_columns->value.at;
    double largest = 0;
    for (int j = 0, e = 0, n = program_columns(p); j < n; j++) {
        term_sum priced = {0};
        for (; e < first[j + 1]; e++)
            add_term(&priced, entry[e] * price[row[e]]);
        double cost = p->columns.at[j].cost,
               size = priced.size + weight * certificate_inherited(c, j);
        largest = size > largest ? size : largest;
        c->reduced_cost.at[j] = weight * cost - priced.value;
        c->column_size.at[j] = weight * fabs(cost) + size;
    }
    c->largest_priced = largest;
}

static double pressed_side(const linear_program *p, int i, double price)
{
    return price > 0 ? p->rows.at[i].lower : p->rows.at[i].upper;
}

static double pressed_bound(const linear_program *p, int j, double reduced_cost)
{
    return reduced_cost > 0 ? p->columns.at[j].lower : p->columns.at[j].upper;
}

/* With d the reduced costs, no feasible point costs less than
 *
 *     cost . x  -  sum_i price_i (activity_i - side_i)  -  sum_j d_j (x_j - bound_j). */
bool certify_prices(linear_certificate *c, const linear_program *p, const double *price,
                    double noise)
{
    double shortfall = 0, terms = c->cost.size;
    reduce(c, p, price, 1, noise, 1);
    for (int i = 0; i < program_rows(p); i++) {
        double own = c->price.at[i];
        shortfall += own == 0 ? 0 : own * (c->rows.at[i].value - pressed_side(p, i, own));
        terms += fabs(own) * (c->rows.at[i].size - c->inherited_side);
    }
    for (int j = 0; j < program_columns(p); j++) {
        double d = c->reduced_cost.at[j], bound = pressed_bound(p, j, d);
        if (!(fabs(d) <= (isinf(bound) ? PROOF_TOLERANCE : ROUNDING) * c->column_size.at[j]))
            shortfall += d * (c->x.at[j] - bound);
    }
    c->dual_value = c->cost.value - shortfall;
    c->rounding = 2 * DBL_EPSILON * terms;
    return isfinite(shortfall);
}

/* Beside a huge penalty, a reduced cost that seems to vanish may be a whole ordinary cost. Those of
 * a basis vanish in truth, so the doubt arises only if there are more. */
static bool ties_are_doubtful(const linear_certificate *c, const linear_program *p)
{
    double level = ROUNDING * c->largest_priced;
    if (level <= SHARE_OF_LEAST_COST * c->inherited_cost ||
        level <= SHARE_OF_LEAST_COST * program_least_cost(p))
        return false;
    int ties = 0;
    for (int j = 0; j < program_columns(p); j++) {
        double d = c->reduced_cost.at[j];
        ties += fabs(d) <= level || c->x.at[j] != pressed_bound(p, j, d);
    }
    for (int i = 0; i < program_rows(p); i++)
        ties += fabs(c->price.at[i]) <= level;
    return ties > program_rows(p);
}

bool certificate_is_tight(const linear_certificate *c, const linear_program *p)
{
    /* A gap is measured against the objective or 1, so a cost of zero has some room too. */
    double size = c->cost.size + fmin(1, c->rounding / DBL_EPSILON + c->inherited_cost);
    return fabs(c->cost.value - c->dual_value) + c->rounding <= PROOF_TOLERANCE * size &&
           !ties_are_doubtful(c, p);
}

/* With no costs, the bound above is  sum_i price_i side_i + sum_j d_j bound_j,  and must be
 * positive. */
bool certify_conflict(linear_certificate *c, const linear_program *p, const double *multipliers,
                      double sign, double noise)
{
    term_sum least = {0};
    reduce(c, p, multipliers, sign, noise, 0);
    for (int i = 0; i < program_rows(p); i++)
        if (c->price.at[i] != 0) {
            add_term(&least, c->price.at[i] * pressed_side(p, i, c->price.at[i]));
            least.size += fabs(c->price.at[i]) * c->inherited_side;
        }
    for (int j = 0; j < program_columns(p); j++) {
        double d = c->reduced_cost.at[j], bound = pressed_bound(p, j, d);
        if (fabs(d) <= (isinf(bound) ? CLEAR_CONFLICT : ROUNDING) * c->column_size.at[j])
            continue;
        least.value += d * bound;
        least.size += c->column_size.at[j] * fabs(bound);
    }
    return least.value > CLEAR_CONFLICT * least.size;
}

bool certify_ray(linear_certificate *c, const linear_program *p, const double *ray, double noise)
{
    double level = noise_level(ray, program_columns(p), noise, 0);
    double inherited = 0;
    term_sum rate = {0};
    for (int j = 0; j < program_columns(p); j++) {
        bool open = fabs(ray[j]) > level && isinf(pressed_bound(p, j, -ray[j]));
        c->ray.at[j] = open ? ray[j] : 0;
        inherited += fabs(c->ray.at[j]) * certificate_inherited(c, j);
        add_term(&rate, p->columns.at[j].cost * c->ray.at[j]);
    }
    multiply(c, p, c->ray.at, 0);
    bool stays = true;
    for (int i = 0; i < program_rows(p); i++) {
        term_sum row = c->rows.at[i];
        stays &=
            fabs(row.value) <= CLEAR_CONFLICT * row.size || isinf(pressed_side(p, i, -row.value));
    }
    /* A ray without noise is the precise method's, which has judged its rate more finely. */
    double least_fall =
        noise > 0 ? PROOF_TOLERANCE * (rate.size + inherited) : 4 * DBL_EPSILON * rate.size;
    return stays && rate.value < -least_fall;
}

bool certify_optimal(linear_certificate *c, const linear_program *p, const double *x,
                     const double *price)
{
    return certify_point(c, p, x, SOLVER_NOISE) && certify_prices(c, p, price, SOLVER_NOISE) &&
           certificate_is_tight(c, p);
}

bool certify_infeasible(linear_certificate *c, const linear_program *p, const double *multipliers)
{
    return certify_conflict(c, p, multipliers, 1, SOLVER_NOISE) ||
           certify_conflict(c, p, multipliers, -1, SOLVER_NOISE);
}

bool certify_unbounded(linear_certificate *c, const linear_program *p, const double *x,
                       const double *ray)
{
    return certify_point(c, p, x, SOLVER_NOISE) && certify_ray(c, p, ray, SOLVER_NOISE);
}
