/* Mehrotra's predictor and corrector, and then Gondzio's centrality correctors, all from one
 * factorisation. Each of the latter aims at a longer step, and moves the products d z that would
 * there be far from the rest back towards them. */
#include "workers/solvers/interior/direction.h"

#include "workers/solvers/interior/newton.h"
#include "workers/solvers/interior/refine.h"

/* A corrector leaves alone the products within this factor of the target. */
static const double CENTRED = 10;
/* A corrector aims at STRETCH times the step plus ASPIRATION, and must win the share LEAST_GAIN of
 * that. */
static const double STRETCH = 1.2, ASPIRATION = 0.2, LEAST_GAIN = 0.05;
/* A free variable is regularised as if it had a bound this many times its own size away. */
static const double FREE_DISTANCE = 300;
/* On a retry, a variable with one bound is also pulled towards it, by this share of the barrier's
 * first push. Otherwise the two halves of a split free variable drift away together, and accuracy
 * is lost. */
static const double TETHER = 0.1;
/* Correctors are not worth their cost once a step is LONG_ENOUGH. A predictor shorter than
 * TRUSTED_STEP is not trusted in full. */
static const double LONG_ENOUGH = 0.9, TRUSTED_STEP = 0.1;
/* The barrier stays above these shares of the lag, and of the gap that is asked for, unless
 * the proof needs more. */
static const double SHARE_OF_LAG = 0.1, SHARE_OF_GAP = 0.01;
/* A step goes between these shares of the way to the nearest bound. */
static const double LEAST_SHARE = 0.9, MOST_SHARE = 0.9999;
/* Multipliers that run ahead of a curved program's x can blow up. If they would multiply the
 * barrier by this much, they keep step with it. */
static const double SURGE = 2;

static void find_dual_residual(interior *s)
{
    newton_system *k = &s->newton;
    ZERO(k->barrier_diagonal, s->n + s->m);
    COPY(k->dual_residual, s->reduced, s->n);
    for (int i = 0; i < s->m; i++)
        k->dual_residual[s->n + i] = -s->now.y[i];
    for (int w = 0; w < s->bound_count; w++) {
        k->barrier_diagonal[s->bound_index[w]] += s->now.z[w] / s->now.distance[w];
        k->dual_residual[s->bound_index[w]] -= s->bound_side[w] * s->now.z[w];
    }
    for (int w = 0; w < s->bound_count && s->progress.retries > 0; w++)
        if (isinf(s->program->upper[s->bound_index[w]] - s->program->lower[s->bound_index[w]]))
            k->dual_residual[s->bound_index[w]] +=
                s->bound_side[w] * TETHER * s->mu / s->cold.distance[w];
    double mu = s->bound_count ? s->mu : 1e-10 * (1 + fabs(s->at.objective));
    mu = fmax(mu, s->damping * (1 + fabs(s->at.objective)) / s->n);
    for (int j = 0; j < s->n; j++) {
        double far = FREE_DISTANCE * (s->unit[j] + fabs(s->now.v[j]));
        k->barrier_diagonal[j] = larger(k->barrier_diagonal[j], mu / (far * far));
    }
}

static void expand(interior *s, const double *target, iterate *to)
{
    const newton_system *k = &s->newton;
    COPY(to->v, k->solution, s->n);
    for (int i = 0, at = s->n; i < s->m; i++, at++) {
        to->y[i] = k->solution[at];
        to->v[at] =
            k->barrier_diagonal[at] > 0 ? (k->pull[at] + to->y[i]) / k->barrier_diagonal[at] : 0;
    }
    for (int w = 0; w < s->bound_count; w++) {
        double move = to->distance[w] = s->bound_side[w] * to->v[s->bound_index[w]];
        to->z[w] = (target[w] - s->now.z[w] * move) / s->now.distance[w];
    }
}

static void find_right_side(interior *s, const double *target)
{
    newton_system *k = &s->newton;
    for (int i = 0; i < s->n + s->m; i++)
        k->pull[i] = -k->dual_residual[i];
    for (int w = 0; w < s->bound_count; w++)
        k->pull[s->bound_index[w]] += s->bound_side[w] * target[w] / s->now.distance[w];
    for (int j = 0; j < s->n; j++)
        k->right[j] = s->fixed[j] ? 0 : k->pull[j];
    for (int i = 0, at = s->n; i < s->m; i++, at++) {
        double violation = s->now.v[at] - s->at.row[i];
        k->right[at] = k->barrier_diagonal[at] > 0
                           ? violation + k->pull[at] / k->barrier_diagonal[at]
                       : s->fixed[at] && k->scale[at] > 0 ? violation
                                                          : 0;
    }
}

/* Returns the step to the first bound, but no more than `most`. */
static double longest(const double *from, const double *change, int count, double most)
{
    for (int w = 0; w < count; w++)
        if (from[w] + most * change[w] < 0)
            most = -from[w] / change[w];
    return most;
}

static step_lengths limits(const interior *s, const iterate *d, double most)
{
    return (step_lengths){longest(s->now.distance, d->distance, s->bound_count, most),
                          longest(s->now.z, d->z, s->bound_count, most)};
}

static step_lengths solve_for(interior *s, const double *target, iterate *to)
{
    find_right_side(s, target);
    newton_system_solve(s);
    expand(s, target, to);
    return limits(s, to, 1);
}

static inline double product_after(const interior *s, int w, step_lengths steps)
{
    return (s->now.distance[w] + steps.primal * s->direction.distance[w]) *
           (s->now.z[w] + steps.dual * s->direction.z[w]);
}

static void adopt_candidate(interior *s)
{
    iterate former = s->direction;
    double *former_target = s->target;
    s->direction = s->candidate;
    s->target = s->next_target;
    s->candidate = former;
    s->next_target = former_target;
}

static int corrector_limit(const interior *s)
{
    if (s->goal.correctors != CORRECTORS_BY_COST)
        return s->goal.correctors;
    double operations = s->newton.factor.operations;
    return operations < 4 ? 1 : operations < 16 ? 2 : operations < 64 ? 3 : 5;
}

static void correct_centrality(interior *s, double goal, step_lengths steps)
{
    for (int left = corrector_limit(s); left > 0 && fmin(steps.primal, steps.dual) < LONG_ENOUGH;
         left--) {
        step_lengths aim = {fmin(steps.primal * STRETCH + ASPIRATION, 1),
                            fmin(steps.dual * STRETCH + ASPIRATION, 1)};
        for (int w = 0; w < s->bound_count; w++) {
            double product = product_after(s, w, aim);
            double move = clamped(product, goal / CENTRED, goal * CENTRED) - product;
            s->next_target[w] = s->target[w] + larger(move, -goal * CENTRED);
        }
        step_lengths got = solve_for(s, s->next_target, &s->candidate);
        double gain = got.primal + got.dual - steps.primal - steps.dual;
        if (!(gain > 0) || fmin(got.primal, got.dual) < 0.9 * fmin(steps.primal, steps.dual))
            return;
        adopt_candidate(s);
        if (gain < LEAST_GAIN * (aim.primal + aim.dual - steps.primal - steps.dual))
            return;
        steps = got;
    }
}

/* The barrier may not fall far below the error that curvature has left, or the iterate jams against
 * the bounds while it is still far from the optimum. */
static double choose_goal(const interior *s, step_lengths steps)
{
    double sum = 0;
    for (int w = 0; w < s->bound_count; w++)
        sum += product_after(s, w, steps);
    double ratio = fmin(sum / s->bound_count / s->mu, 1);
    double least =
        fmax(SHARE_OF_LAG * s->progress.lag,
             s->unproven ? 0 : SHARE_OF_GAP * s->goal.gap * fmax(1, fabs(s->at.objective))) /
        s->bound_count;
    return fmax(s->mu * ratio * ratio * ratio, fmin(least, s->mu));
}

static void predict_and_correct(interior *s, bool cautious)
{
    for (int w = 0; w < s->bound_count; w++)
        s->target[w] = (cautious ? s->mu : 0) - s->now.distance[w] * s->now.z[w];
    step_lengths predicted = solve_for(s, s->target, &s->direction);
    if (cautious || !s->bound_count)
        return;
    double goal = choose_goal(s, predicted), shorter = fmin(predicted.primal, predicted.dual);
    /* After a short predictor, the second-order term describes a point far outside the bounds. */
    double trust = s->goal.correctors == CORRECTORS_NONE ? 0 : fmin(1, shorter / TRUSTED_STEP);
    for (int w = 0; w < s->bound_count; w++)
        s->target[w] += goal - trust * s->direction.distance[w] * s->direction.z[w];
    step_lengths steps = solve_for(s, s->target, &s->direction);
    correct_centrality(s, goal, steps);
}

/* By Mehrotra's rule, the bound that blocks a step keeps a product d z not far below the mean. */
static step_lengths keep_off_bounds(const interior *s)
{
    const iterate *d = &s->direction;
    step_lengths most = limits(s, d, 2), full = {fmin(most.primal, 1), fmin(most.dual, 1)};
    double sum = 0;
    for (int w = 0; w < s->bound_count; w++)
        sum += product_after(s, w, full);
    double share = s->bound_count ? clamped(1 - (1 - LEAST_SHARE) * sum / s->bound_count / s->mu,
                                            LEAST_SHARE, MOST_SHARE)
                                  : 1;
    step_lengths steps = {fmin(share * most.primal, 1), fmin(share * most.dual, 1)};
    if (s->program->add_curved && sum > SURGE * s->mu * s->bound_count)
        steps.dual = fmin(steps.dual, steps.primal);
    return steps;
}

failure *direction_find(interior *s, bool cautious, step_lengths *steps)
{
    newton_system *k = &s->newton;
    find_dual_residual(s);
    TRY(newton_system_factor(s, true));
    predict_and_correct(s, cautious);
    /* Only the direction that is taken is worth refining. */
    find_right_side(s, s->target);
    COPY(k->solution, s->direction.v, s->n);
    COPY(k->solution + s->n, s->direction.y, s->m);
    newton_system_refine(s);
    expand(s, s->target, &s->direction);
    *steps = keep_off_bounds(s);
    return NULL;
}
