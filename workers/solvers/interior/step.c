/* Step control. A step must stay in the functions' domains, and Newton's model must hold along it.
 * What the model misses is measured in the objective's unit, so the test does not depend on scale.
 */
#include "workers/solvers/interior/step.h"

#include "workers/solvers/interior/start.h"

enum { MOST_HALVINGS = 60 };

/* The linearisation error may take up the first share of what the step gains by Newton's model
 * (Armijo's rule), and the second share of what it gains on the barrier. */
static const double MOST_NONLINEARITY = 0.9, SHARE_OF_GAP = 0.5;
/* A slack gives up at most this share of its distance from its bound to absorb a linearisation
 * error. */
static const double SPARE_ROOM = 0.5;

static void move(interior *s, step_lengths steps)
{
    const smooth_program *p = s->program;
    const iterate *from = &s->now, *d = &s->direction;
    iterate *to = &s->trial;
    for (int k = 0; k < s->n + s->m; k++)
        to->v[k] = clamped(from->v[k] + steps.primal * d->v[k], p->lower[k], p->upper[k]);
    for (int i = 0; i < s->m; i++)
        to->y[i] = from->y[i] + steps.dual * d->y[i];
    for (int w = 0; w < s->bound_count; w++) {
        to->distance[w] = from->distance[w] + steps.primal * d->distance[w];
        to->z[w] = from->z[w] + steps.dual * d->z[w];
    }
}

/* How far row i has left its tangent. */
static double linearisation_error(const interior *s, int i)
{
    const smooth_program *p = s->program;
    double nonlinearity = s->trial_at.row[i] - s->at.row[i];
    for (int e = p->first[i]; e < p->first[i + 1]; e++)
        nonlinearity -= s->at.jacobian[e] * (s->trial.v[p->column[e]] - s->now.v[p->column[e]]);
    return nonlinearity;
}

/* Compares how far the Lagrangian has left its tangent with what the Hessian foretold. */
static bool model_holds(interior *s, double step, double curving)
{
    const smooth_program *p = s->program;
    double nonlinearity = s->trial_at.objective - s->at.objective, size = fabs(s->at.objective),
           rows = 0;
    for (int j = 0; j < s->n; j++) {
        nonlinearity -= s->at.gradient[j] * (s->trial.v[j] - s->now.v[j]);
        size += fabs(s->at.gradient[j] * s->now.v[j]);
    }
    for (int i = 0; i < s->m; i++)
        if (p->curved[i]) {
            double own = fabs(linearisation_error(s, i));
            nonlinearity += fabs(s->now.y[i]) * own;
            rows += fabs(s->trial.y[i]) * own;
            size += fabs(s->now.y[i] * s->at.row[i]);
        }
    double foretold = step * step * curving / 2;
    s->progress.lag = fabs(nonlinearity - foretold) + rows;
    return nonlinearity <= MOST_NONLINEARITY * step * curving +
                               SHARE_OF_GAP * step * s->mu * s->bound_count + 1e-12 * (size + 1);
}

/* dx' H dx */
static double curving_along(const interior *s)
{
    const smooth_program *p = s->program;
    const double *dx = s->direction.v;
    double sum = 0;
    for (int e = 0; e < p->hessian_count; e++) {
        int i = p->hessian_row[e], j = p->hessian_column[e];
        sum += (i == j ? 1 : 2) * s->newton.hessian[e] * dx[i] * dx[j];
    }
    return sum;
}

/* A curved inequality's slack absorbs the row's linearisation error, as far as its bound leaves
 * room. */
static void absorb_errors_in_slacks(interior *s)
{
    const smooth_program *p = s->program;
    for (int w = s->bound_count - 1; w >= 0 && s->bound_index[w] >= s->n; w--) {
        int k = s->bound_index[w];
        if (!p->curved[k - s->n] || isfinite(p->upper[k] - p->lower[k]))
            continue;
        double wanted = s->bound_side[w] * (s->trial_at.row[k - s->n] - s->trial.v[k]);
        if (wanted < -SPARE_ROOM * s->trial.distance[w])
            continue;
        s->trial.distance[w] += wanted;
        s->trial.v[k] = s->trial_at.row[k - s->n];
    }
}

double step_take(interior *s, step_lengths steps)
{
    const smooth_program *p = s->program;
    double curving = curving_along(s);
    for (int halvings = 0;; halvings++) {
        if (halvings == MOST_HALVINGS)
            return 0;
        move(s, steps);
        if (smooth_evaluate(p, &s->trial_at) == NO_ROW &&
            (!p->add_curved || model_holds(s, steps.primal, curving)))
            break;
        steps.primal /= 2;
        steps.dual = fmin(steps.dual, steps.primal);
    }
    absorb_errors_in_slacks(s);
    start_tie_multipliers(s, &s->trial);
    iterate former = s->now;
    smooth_point former_at = s->at;
    s->now = s->trial;
    s->at = s->trial_at;
    s->trial = former;
    s->trial_at = former_at;
    return steps.primal;
}
