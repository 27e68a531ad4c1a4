#include "workers/barrier/barrier.h"

#include "workers/barrier/backends.h"
#include "workers/barrier/collect.h"
#include "workers/barrier/direction.h"
#include "workers/barrier/distribute.h"
#include "workers/barrier/residuals.h"
#include "workers/barrier/start.h"

failure *barrier_open(const comm *t, const linear_program *p, const entry_list *quadratic,
                      double constant, barrier_goal goal, barrier **opened)
{
    barrier *b = *opened = malloc(sizeof *b);
    if (b)
        *b = (barrier){t, goal, .constant = constant, .least_distance = INFINITY};
    TRY(comm_agree(t, b ? NULL : failure_no_memory()));
    NEED(b);
    comm_copy(t, 0, &b->constant, 1);
    return distribute_program(b, p, quadratic);
}

static failure *allocate_blocks(barrier *b)
{
    FOR_BLOCKS(own, b) {
        TRY(block_allocate(own, &b->memory));
        b->bound_count += own->shape.bounds;
    }
    return NULL;
}

failure *barrier_analyse(barrier *b)
{
    TRY(comm_agree(b->comm, allocate_blocks(b)));
    comm_sum(b->comm, &b->bound_count, 1);
    b->backend = &TREE_BACKEND;
    TRY(b->backend->analyse(b));
    if (KNOB(LOG, 0) && b->comm->rank == 0)
        fprintf(stderr, "rows %d cols %d blocks %d link %d %d sep %d vub %d entries %g flops %g\n", b->structure.presolved_rows, b->structure.presolved_columns, b->structure.blocks, b->structure.linking_rows, b->structure.linking_columns, b->structure.separator_rows, b->structure.variable_bounds, b->structure.factor_entries, b->structure.factor_flops);
    return NULL;
}

void barrier_close(barrier *b)
{
    if (!b)
        return;
    if (KNOB(STATS, 0) && b->comm->rank == 0)
        fprintf(stderr, "STATS %.0f %d\n", b->iteration, b->solves);
    if (b->backend && b->backend->close)
        b->backend->close(b);
    arena_free(&b->memory);
    free(b);
}

structure_counts barrier_structure(const barrier *b)
{
    return b->structure;
}

static double objective_of(const barrier *b)
{
    return b->constant + b->cost_scale * b->now.primal;
}

static double relative(const barrier *b, double cost)
{
    return b->cost_scale * cost / fmax(1, fabs(objective_of(b)));
}

/* At most 1 where the goal is met. */
static double distance_from_goal(const barrier *b)
{
    const measures *m = &b->now;
    double gap = relative(b, fmax(m->complementarity + m->dual_cost, 10 * m->primal_cost));
    return fmax(gap / b->goal.gap, fmax(m->primal_error, m->dual_error) / (KNOB(NEAR, 1) * b->goal.tolerance));
}

static const char *find_trouble(const barrier *b)
{
    const measures *m = &b->now;
    if (!isfinite(m->primal + m->dual + m->complementarity + m->primal_cost + m->dual_cost))
        return "the iterates have grown without end";
    if (b->iteration - b->last_progress > KNOB(PATIENCE, 25))
        return "the interior point method has stopped making progress";
    if (relative(b, m->complementarity) < 1e-10 * b->goal.gap && b->iteration - b->last_progress > 2)
        return "rounding has ended the interior point method's progress";
    if (relative(b, m->complementarity) < 1e-20 * b->goal.gap && b->bound_count > 0)
        return "rounding has ended the interior point method's progress";
    return NULL;
}

barrier_report barrier_look(const barrier *b)
{
    const measures *m = &b->now;
    const char *trouble = find_trouble(b);
    return (barrier_report){
        .iteration = (int)b->iteration,
        .objective = objective_of(b),
        .error = relative(b, m->complementarity + m->primal_cost + m->dual_cost),
        .near = distance_from_goal(b) <= (b->iteration > b->last_progress ? KNOB(NEARSTALL, 1e3) : 1),
        .trouble = trouble};
}

failure *barrier_start(barrier *b)
{
    return start_find(b);
}

failure *barrier_step(barrier *b)
{
    double mu = mean_complementarity(b);
    b->added = (regularisation){.primal = fmax(KNOB(RHOMIN, 0), fmin(KNOB(RHO, 1e-15), KNOB(RHOMU, 1e9) * mu)), .free = KNOB(FREE, 1e-3) * mu, .dual = KNOB(DELTA, 1e-13)};
    TRY(b->backend->factor(b));
    b->iteration++;
    direction_step(b);
    const measures *m = &b->now;
    double distance = log(m->complementarity + m->dual_cost + m->primal_cost + 1e-300) +
                      log(fmax(m->primal_error, 0.01 * b->goal.tolerance)) + log(fmax(m->dual_error, 0.01 * b->goal.tolerance));
    if (distance < b->least_distance - 0.1) {
        b->least_distance = distance;
        b->last_progress = b->iteration;
    }
    return NULL;
}

failure *barrier_solution(barrier *b, double *x, double *price)
{
    return collect_solution(b, x, price);
}

static failure *save_progress(const barrier *b, record *to)
{
    double progress[] = {b->iteration, b->last_progress, b->least_distance};
    RECORD_PUT(to, "barrier_progress", progress, COUNT_OF(progress));
    return NULL;
}

failure *barrier_save(barrier *b, record *to)
{
    TRY(comm_agree(b->comm, b->comm->rank == 0 ? save_progress(b, to) : NULL));
    return collect_points(b, to);
}

static failure *load_own(barrier *b, const record *from)
{
    double progress[3];
    RECORD_GET(from, "barrier_progress", progress, COUNT_OF(progress));
    b->iteration = progress[0];
    b->last_progress = progress[1];
    b->least_distance = progress[2];
    return restore_points(b, from);
}

failure *barrier_load(barrier *b, const record *from)
{
    TRY(comm_agree(b->comm, load_own(b, from)));
    residuals_measure(b, NULL, NULL);
    return NULL;
}
