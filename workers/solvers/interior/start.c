/* The cold start is Mehrotra's: it takes least-squares solutions of the linearised rows and of the
 * dual equations, and pushes them inside the bounds. Variables in curved functions move only with
 * care. */
#include "workers/solvers/interior/start.h"

#include "common/base/sum.h"
#include "workers/solvers/interior/newton.h"
#include "workers/solvers/smooth/domain.h"

enum { SCALING_PASSES = 4 };

/* A curved program is tried again from its best point, with new multipliers. Any program's second
 * retry starts this many times further from the bounds, in case the solution is far away. */
static const double WIDENING = 1e3;
/* A penalty that is not paid can leave multipliers of its own size, which cancel and take the
 * digits with them. So a linear program's first retry starts as if no cost, in its variable's unit,
 * were above this many times the objective; and a variable that costs more starts at its bound. */
static const double MOST_COST = 10;
/* A warm start takes in at most and at least this share of the cold one, and lifts each product d z
 * to this share of their mean. */
static const double WARM_SHARE = 0.1, LEAST_WARM_SHARE = 1e-6, LEAST_PRODUCT = 0.1;

void start_tie_multipliers(const interior *s, iterate *it)
{
    for (int i = 0; i < s->m; i++)
        it->y[i] = s->fixed[s->n + i] ? it->y[i] : 0;
    for (int w = s->bound_count - 1; w >= 0 && s->bound_index[w] >= s->n; w--)
        it->y[s->bound_index[w] - s->n] -= s->bound_side[w] * it->z[w];
}

/* Ruiz's equilibration of the Jacobian. */
static void find_units(interior *s)
{
    const smooth_program *p = s->program;
    double *unit = s->unit, *largest = s->newton.pull;
    for (int k = 0; k < s->n + s->m; k++)
        unit[k] = s->typical[k];
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        ZERO(largest, s->n + s->m);
        for (int i = 0, k = s->n; i < s->m; i++, k++)
            for (int e = p->first[i]; e < p->first[i + 1]; e++) {
                int j = p->column[e];
                double size = fabs(s->at.jacobian[e]) * unit[j] / unit[k];
                largest[j] = larger(largest[j], size);
                largest[k] = larger(largest[k], size);
            }
        for (int k = 0; k < s->n + s->m; k++)
            if (largest[k] > 0)
                unit[k] *= clamped(k < s->n ? 1 / sqrt(largest[k]) : sqrt(largest[k]), 1e-2, 1e2);
    }
}

static failure *factor_least_squares(interior *s)
{
    const smooth_program *p = s->program;
    for (int k = 0; k < s->n + s->m; k++) {
        s->newton.barrier_diagonal[k] = 1 / (s->unit[k] * s->unit[k]);
        if (k >= s->n)
            s->now.v[k] = clamped(s->at.row[k - s->n], p->lower[k], p->upper[k]);
    }
    return newton_system_factor(s, false);
}

/* Leaves the nearest v on the linearised rows in `trial`, and y and z in `now`. */
static void solve_least_squares(interior *s)
{
    newton_system *k = &s->newton;
    ZERO(k->right, s->n);
    for (int i = 0; i < s->m; i++)
        k->right[s->n + i] = k->scale[s->n + i] > 0 ? s->now.v[s->n + i] - s->at.row[i] : 0;
    newton_system_solve(s);
    for (int at = 0; at < s->n + s->m; at++)
        s->trial.v[at] =
            s->now.v[at] +
            (s->fixed[at] ? 0 : k->solution[at] / (at < s->n ? 1 : k->barrier_diagonal[at]));

    ZERO(k->right, s->n + s->m);
    for (int j = 0; j < s->n; j++)
        k->right[j] = s->fixed[j] ? 0 : -s->at.gradient[j];
    newton_system_solve(s);
    COPY(s->now.y, k->solution + s->n, s->m);
    smooth_reduce(s->program, &s->at, s->now.y, s->reduced);
    for (int w = 0; w < s->bound_count; w++) {
        int at = s->bound_index[w];
        s->now.z[w] = s->bound_side[w] * (at < s->n ? s->reduced[at] : -s->now.y[at - s->n]);
    }
}

/* How far to push distances and multipliers, in their units. */
static step_lengths find_margins(const interior *s)
{
    const smooth_program *p = s->program;
    double least_d = 0, least_z = 0, d_sum = 0, z_sum = 0, products = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int w = 0; w < s->bound_count; w++) {
            int k = s->bound_index[w];
            double d = s->bound_side[w] * (s->trial.v[k] - bound_value(s, w)) / s->unit[k];
            double z = s->now.z[w] * s->unit[k];
            bool far_side = isfinite(p->upper[k] - p->lower[k]) &&
                            d * s->unit[k] > (p->upper[k] - p->lower[k]) / 2;
            if (far_side)
                continue;
            least_d = smaller(least_d, d);
            least_z = smaller(least_z, z);
            d_sum += pass * (d - 1.5 * least_d);
            z_sum += pass * (z - 1.5 * least_z);
            products += pass * (d - 1.5 * least_d) * (z - 1.5 * least_z);
        }
    step_lengths margin = {-1.5 * least_d + (products > 0 ? products / z_sum / 2 : 0),
                           -1.5 * least_z + (products > 0 ? products / d_sum / 2 : 0)};
    return (step_lengths){fmax(margin.primal, 1), margin.dual > 1e-8 ? margin.dual : 1};
}

static double inside_bounds(const smooth_program *p, int k, double value, double margin)
{
    margin = fmin(margin, (p->upper[k] - p->lower[k]) / 4);
    return clamped(value, p->lower[k] + margin, p->upper[k] - margin);
}

static void place_variables(interior *s, double margin)
{
    const smooth_program *p = s->program;
    for (int j = 0; j < s->n; j++)
        if (!s->prover.bent[j])
            s->now.v[j] = inside_bounds(p, j, s->trial.v[j], margin * s->unit[j]);
    smooth_evaluate(p, &s->at);
    for (int k = s->n; k < s->n + s->m; k++)
        s->now.v[k] = inside_bounds(p, k, s->trial.v[k], margin * s->unit[k]);
}

static void measure_distances(interior *s)
{
    for (int w = 0; w < s->bound_count; w++) {
        double bound = bound_value(s, w);
        s->now.distance[w] =
            fmax(s->bound_side[w] * (s->now.v[s->bound_index[w]] - bound), 1e-16 * fabs(bound));
    }
}

/* A linear program has a value everywhere, so it needs no margins yet, which would have a unit. */
static failure *enter(interior *s)
{
    const smooth_program *p = s->program;
    if (p->add_curved)
        return domain_enter(p, s->progress.retries > 0 ? s->best.v : p->start, &s->at);
    for (int j = 0; j < s->n; j++)
        s->now.v[j] = clamped(isnan(p->start[j]) ? 0 : p->start[j], p->lower[j], p->upper[j]);
    smooth_evaluate(p, &s->at);
    return NULL;
}

static double cost_ceiling(const interior *s)
{
    const smooth_program *p = s->program;
    if (p->add_curved || s->progress.retries != 1)
        return INFINITY;
    return MOST_COST * fmax(1, fabs(sum_of_products(p->cost, s->best.v, s->n)));
}

static bool is_penalty(const interior *s, int j, double ceiling)
{
    const smooth_program *p = s->program;
    return fabs(p->cost[j]) * s->typical[j] > ceiling &&
           isfinite(p->cost[j] > 0 ? p->lower[j] : p->upper[j]);
}

/* Moves the variables with penalties to their bounds. Each keeps the product d z that it has. */
static void close_penalties(interior *s, double ceiling)
{
    const double *cost = s->program->cost;
    for (int w = 0; w < s->bound_count && s->bound_index[w] < s->n; w++) {
        int j = s->bound_index[w];
        if (!is_penalty(s, j, ceiling) || s->bound_side[w] * cost[j] < 0)
            continue;
        double z = s->now.z[w] + fabs(cost[j]) - ceiling / s->typical[j];
        s->now.distance[w] *= s->now.z[w] / z;
        s->now.z[w] = z;
        s->now.v[j] = bound_value(s, w) + s->bound_side[w] * s->now.distance[w];
    }
    measure_distances(s);
    smooth_evaluate(s->program, &s->at);
}

failure *start_cold(interior *s)
{
    const smooth_program *p = s->program;
    TRY(enter(s));
    if (!s->curvature.bend) {
        TRY(curvature_create(&s->curvature, p, &s->at));
        TRY(curvature_check(&s->curvature, s->now.v));
    }
    find_units(s);
    TRY(factor_least_squares(s));
    double ceiling = cost_ceiling(s);
    for (int j = 0; j < s->n; j++)
        if (is_penalty(s, j, ceiling))
            s->at.gradient[j] = copysign(ceiling / s->typical[j], p->cost[j]);
    solve_least_squares(s);
    step_lengths margin = find_margins(s);
    margin.primal *= s->progress.retries == 2 ? WIDENING : 1;
    place_variables(s, margin.primal);
    measure_distances(s);
    for (int w = 0; w < s->bound_count; w++)
        s->now.z[w] = fmax(s->now.z[w], 0) + margin.primal * margin.dual / s->now.distance[w];
    for (int i = 0; i < s->m; i++)
        if (p->curved[i] && s->fixed[s->n + i])
            s->now.y[i] =
                s->curvature.bend[i] * (fabs(s->now.y[i]) + margin.dual / s->unit[s->n + i]);
    if (isfinite(ceiling))
        close_penalties(s, ceiling);
    start_tie_multipliers(s, &s->now);
    COPY(s->cold.v, s->now.v, s->length);
    return NULL;
}

/* The last solution is too near its bounds for another objective. Mixing in a little of the cold
 * start moves it inside (Skajaa, Andersen and Ye). The more the objective has changed, the more is
 * mixed in. */
bool start_warm(interior *s)
{
    const smooth_program *p = s->program;
    if (smooth_evaluate(p, &s->at) != NO_ROW)
        return false;
    double change = 0, size = 0;
    for (int j = 0; j < s->n; j++) {
        double extent = s->unit[j] + fabs(s->now.v[j]);
        change += fabs(s->at.gradient[j] - s->last_gradient[j]) * extent;
        size += (fabs(s->at.gradient[j]) + fabs(s->last_gradient[j])) * extent;
    }
    double share = clamped(WARM_SHARE * change / fmax(size, 1e-300), LEAST_WARM_SHARE, WARM_SHARE);
    for (int k = 0; k < s->length; k++)
        s->now.v[k] += share * (s->cold.v[k] - s->now.v[k]);
    measure_distances(s);
    double mu = 0;
    for (int w = 0; w < s->bound_count; w++)
        mu += s->now.distance[w] * s->now.z[w] / s->bound_count;
    for (int w = 0; w < s->bound_count; w++)
        s->now.z[w] = fmax(s->now.z[w], LEAST_PRODUCT * mu / s->now.distance[w]);
    start_tie_multipliers(s, &s->now);
    return smooth_evaluate(p, &s->at) == NO_ROW;
}
