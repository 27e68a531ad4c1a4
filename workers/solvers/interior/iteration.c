#include "workers/solvers/interior/iteration.h"

#include "workers/solvers/interior/direction.h"
#include "workers/solvers/interior/newton.h"
#include "workers/solvers/interior/runaway.h"
#include "workers/solvers/interior/start.h"
#include "workers/solvers/interior/step.h"

/* A run has stalled when its error has not fallen by a tenth in PATIENCE iterations. A warm run
 * gets fewer, and then starts cold. A cold run is tried again. */
enum { PATIENCE = 30, WARM_PATIENCE = 8, CURVED_RETRIES = 3, LINEAR_RETRIES = 2 };

/* A linear program's violation rises only if the Newton system has lost its accuracy, through
 * variables that are nearly free. Each time it rises by the factor RELAPSE, those are damped more,
 * within this range. */
static const double RELAPSE = 2, LEAST_DAMPING = 1e-3, DAMPING_RISE = 10, MOST_DAMPING = 1;

static failure *create_iterate(interior *s, iterate *it)
{
    NEW(&s->memory, it->v, s->length);
    it->y = it->v + s->n + s->m;
    it->distance = it->y + s->m;
    it->z = it->distance + s->bound_count;
    return NULL;
}

static failure *list_finite_bounds(interior *s)
{
    const smooth_program *p = s->program;
    int size = s->n + s->m;
    NEW(&s->memory, s->bound_index, 2 * size);
    NEW(&s->memory, s->bound_side, 2 * size);
    NEW(&s->memory, s->fixed, size);
    for (int k = 0; k < size; k++) {
        s->fixed[k] = p->lower[k] == p->upper[k];
        for (int side = 1; side >= -1 && !s->fixed[k]; side -= 2)
            if (isfinite(side > 0 ? p->lower[k] : p->upper[k])) {
                s->bound_index[s->bound_count] = k;
                s->bound_side[s->bound_count++] = side;
            }
    }
    s->length = size + s->m + 2 * s->bound_count;
    return NULL;
}

failure *iteration_open(const smooth_program *p, interior **opened)
{
    interior *s = *opened = malloc(sizeof *s);
    NEED(s);
    *s = (interior){.program = p, .n = p->variables, .m = p->rows};
    TRY(smooth_check_bounds(p));
    TRY(list_finite_bounds(s));
    iterate *iterates[] = {&s->now,  &s->trial, &s->direction, &s->candidate,
                           &s->cold, &s->best,  NULL};
    for (iterate **each = iterates; *each; each++)
        TRY(create_iterate(s, *each));
    TRY(smooth_point_create(&s->at, &s->memory, p));
    TRY(smooth_point_create(&s->trial_at, &s->memory, p));
    s->at.x = s->now.v;
    s->trial_at.x = s->trial.v;
    TRY(prover_create(&s->prover, &s->memory, p));
    NEW(&s->memory, s->typical, s->n + s->m);
    NEW(&s->memory, s->unit, s->n + s->m);
    NEW(&s->memory, s->reduced, s->n);
    NEW(&s->memory, s->proof, s->m);
    NEW(&s->memory, s->ray, s->n);
    NEW(&s->memory, s->last_gradient, s->n);
    NEW(&s->memory, s->target, s->bound_count);
    NEW(&s->memory, s->next_target, s->bound_count);
    for (int k = 0; k < s->n + s->m; k++)
        s->typical[k] = p->add_curved ? 1 : s->prover.unit[k];
    return newton_system_create(s);
}

void iteration_close(interior *s)
{
    if (!s)
        return;
    curvature_free(&s->curvature);
    arena_free(&s->memory);
    free(s);
}

void iteration_measure(interior *s)
{
    const smooth_program *p = s->program;
    double hopeful = 0;
    smooth_reduce(p, &s->at, s->now.y, s->reduced);
    for (int i = 0; i < s->m; i++)
        s->proof[i] = curvature_admit(&s->curvature, i, s->now.y[i]);
    s->verdict =
        prove_bounds(&s->prover, &s->at, s->proof, s->goal.gap, s->goal.tolerance, &hopeful);
    s->unproven = hopeful <= s->goal.gap && !s->verdict.settled;
    s->mu = 0;
    for (int w = 0; w < s->bound_count; w++)
        s->mu += s->now.distance[w] * s->now.z[w];
    s->mu /= fmax(s->bound_count, 1);
}

static double violation_of(const interior *s)
{
    double sum = 0;
    for (int i = 0; i < s->m; i++)
        if (!row_is_idle(s, i))
            sum += fabs(s->at.row[i] - s->now.v[s->n + i]) / s->unit[s->n + i];
    return sum;
}

/* Returns the sum of the primal, dual and complementarity errors, which falls while the run goes
 * well. */
static double error_of(interior *s)
{
    double *dual_residual = s->newton.pull, dual = 0;
    COPY(dual_residual, s->reduced, s->n);
    for (int w = 0; w < s->bound_count && s->bound_index[w] < s->n; w++)
        dual_residual[s->bound_index[w]] -= s->bound_side[w] * s->now.z[w];
    for (int j = 0; j < s->n; j++)
        dual += s->fixed[j] ? 0 : fabs(dual_residual[j]) * (s->typical[j] + fabs(s->now.v[j]));
    return violation_of(s) + dual + s->mu * s->bound_count;
}

static const char *cause_of_stall(const interior *s)
{
    if (isinf(s->verdict.upper_bound))
        return "no point was found that meets the rows, and no proof that there is none";
    return isinf(s->verdict.lower_bound) ? "the multipliers prove no bound, and no ray was found"
                                         : "the gap has stopped falling";
}

void iteration_report(const interior *s, interior_answer *out)
{
    *out = (interior_answer){(walras_status)s->progress.status,
                             (int)s->progress.iterations,
                             s->verdict,
                             &s->at,
                             s->proof,
                             cause_of_stall(s)};
}

static failure *start_attempt(interior *s, bool warm, double retries)
{
    progress *c = &s->progress;
    *c = (progress){.iterations = c->iterations,
                    .retries = retries,
                    .least_error = INFINITY,
                    .least_error_at = c->iterations,
                    .best_error = retries > 0 ? c->best_error : INFINITY};
    s->damping = 0;
    c->warm = warm && start_warm(s);
    if (c->warm == 0)
        TRY(start_cold(s));
    for (int j = 0; j < s->n; j++)
        c->first_size = fmax(c->first_size, 1 + fabs(s->cold.v[j]) / s->typical[j]);
    if (retries == 0)
        COPY(s->best.v, s->now.v, s->length);
    iteration_measure(s);
    return NULL;
}

failure *iteration_begin(interior *s, interior_goal goal, interior_answer *out)
{
    s->goal = goal;
    s->progress.iterations = 0;
    TRY(start_attempt(s, s->progress.status == WALRAS_OPTIMAL, 0));
    iteration_report(s, out);
    return NULL;
}

/* Takes a step, and sets `moved` to false if the iterate could not move. */
static failure *advance(interior *s, bool *moved)
{
    *moved = false;
    for (int cautious = 0; cautious < 2 && !*moved; cautious++) {
        step_lengths steps;
        failure *failed = direction_find(s, cautious, &steps);
        if (failed && failed->status != WALRAS_STALLED)
            return failed;
        *moved = !failed && step_take(s, steps) > 0;
        failure_free(failed);
    }
    return NULL;
}

static bool has_stalled(interior *s)
{
    progress *c = &s->progress;
    double error = error_of(s);
    if (error < 0.9 * c->least_error) {
        c->least_error = error;
        c->least_error_at = c->iterations;
    }
    if (error < c->best_error) {
        c->best_error = error;
        COPY(s->best.v, s->now.v, s->length);
    }
    return isnan(error) ||
           c->iterations - c->least_error_at >= (c->warm > 0 ? WARM_PATIENCE : PATIENCE) ||
           diverges_along_ray(s);
}

static failure *give_up(interior *s, const stall_diagnosis *diagnosis)
{
    if (s->progress.warm > 0)
        return start_attempt(s, false, 0);
    s->progress.status = WALRAS_STALLED;
    if (diagnosis)
        TRY(diagnosis->explain_stall(s));
    if (s->progress.retries < (s->program->add_curved ? CURVED_RETRIES : LINEAR_RETRIES))
        return start_attempt(s, false, s->progress.retries + 1);
    COPY(s->now.v, s->best.v, s->length);
    smooth_evaluate(s->program, &s->at);
    iteration_measure(s);
    return !diagnosis ? NULL : curvature_check_multipliers(&s->curvature, s->now.y);
}

failure *iteration_step(interior *s, const stall_diagnosis *diagnosis, interior_answer *out)
{
    bool moved = false;
    double violation = violation_of(s);
    TRY(advance(s, &moved));
    s->progress.iterations++;
    iteration_measure(s);
    if (!s->program->add_curved && isinf(s->verdict.upper_bound) &&
        violation_of(s) > RELAPSE * violation)
        s->damping = clamped(DAMPING_RISE * s->damping, LEAST_DAMPING, MOST_DAMPING);
    if (s->verdict.settled) {
        TRY(curvature_check(&s->curvature, s->now.v));
        TRY(s->prover.blurred && diagnosis ? diagnosis->find_ray(s) : NULL);
        COPY(s->last_gradient, s->at.gradient, s->n);
        s->progress.status = WALRAS_OPTIMAL;
    } else {
        if (isinf(s->verdict.upper_bound) && diagnosis)
            TRY(prove_infeasible(&s->prover, &s->at, s->proof, s->goal.tolerance));
        if (has_stalled(s) || !moved)
            TRY(give_up(s, diagnosis));
    }
    iteration_report(s, out);
    return NULL;
}
