#include "workers/barrier/barrier.h"

#include "workers/barrier/backends.h"
#include "workers/barrier/collect.h"
#include "workers/barrier/direction.h"
#include "workers/barrier/distribute.h"
#include "workers/barrier/residuals.h"
#include "workers/barrier/standing.h"
#include "workers/barrier/start.h"

/* These only keep the diagonal from zero. Larger ones would slow the columns and the prices that
 * have far to go. */
static const double PRIMAL_REGULARISATION = 1e-15, DUAL_REGULARISATION = 1e-13;
/* A free column weighs this share of what it would with a bound at a distance of about 1 + |x|. */
static const double FREE_SHARE = 1e-3, LEAST_FREE = 1e-10;

failure *barrier_open(const comm *t, const linear_program *p, const entry_list *quadratic,
                      double constant, barrier_goal goal, barrier **opened)
{
    barrier *b = *opened = malloc(sizeof *b);
    if (b)
        *b = (barrier){t, goal, .constant = constant, .least_merit = INFINITY};
    TRY(comm_agree(t, b ? NULL : failure_no_memory()));
    NEED(b);
    comm_copy(t, 0, &b->constant, 1);
    return distribute_program(b, p, quadratic);
}

static failure *allocate_blocks(barrier *b)
{
    FOR_BLOCKS (own, b) {
        TRY(block_allocate(own, &b->memory));
        b->bound_count += own->shape.bounds;
    }
    return NULL;
}

failure *barrier_analyse(barrier *b)
{
    TRY(comm_agree(b->comm, allocate_blocks(b)));
    comm_sum(b->comm, &b->bound_count, 1);
    TRY(separator_tree_allocate(&b->tree, &b->memory, b->goal.spread_from));
    b->backend = b->goal.factoring == SPARSE_MUMPS ? &MUMPS_BACKEND : &TREE_BACKEND;
    if (!b->backend->analyse)
        return failure_new(WALRAS_BAD_INPUT, "this Walras was built without MUMPS");
    if (b->backend == &MUMPS_BACKEND && !b->comm->link)
        return failure_new(WALRAS_BAD_INPUT, "MUMPS needs a launcher such as mpirun");
    TRY(b->backend->analyse(b));
    b->structure.factor = b->backend->name;
    return NULL;
}

void barrier_close(barrier *b)
{
    if (!b)
        return;
    if (b->backend && b->backend->close)
        b->backend->close(b);
    spread_root_close(&b->tree.spread);
    arena_free(&b->memory);
    free(b);
}

structure_counts barrier_structure(const barrier *b)
{
    return b->structure;
}

barrier_report barrier_look(const barrier *b)
{
    const measures *m = &b->now;
    return (barrier_report){
        .iteration = (int)b->iteration,
        .objective = barrier_objective(b),
        .error = relative_cost(b, m->complementarity + m->primal_cost + m->dual_cost),
        .spread = b->tree.spread.matrix.order > 0,
        .near = standing_is_near(b),
        .trouble = standing_trouble(b)};
}

failure *barrier_start(barrier *b)
{
    return start_find(b);
}

failure *barrier_step(barrier *b)
{
    if (standing_is_jammed(b)) {
        start_again(b);
        b->restarts++;
        b->short_steps = 0;
        b->least_merit = INFINITY;
    }
    double of_free = fmax(LEAST_FREE, FREE_SHARE * mean_complementarity(b));
    b->added = (regularisation){PRIMAL_REGULARISATION, of_free, DUAL_REGULARISATION};
    TRY(b->backend->factor(b));
    b->iteration++;
    standing_note(b, direction_step(b));
    return NULL;
}

failure *barrier_solution(barrier *b, double *x, double *price)
{
    return collect_solution(b, x, price);
}

static failure *save_progress(const barrier *b, record *to)
{
    double progress[] = {b->iteration, b->last_progress, b->least_merit, b->restarts,
                         b->short_steps};
    RECORD_PUT(to, "barrier_progress", progress, COUNT_OF(progress));
    return NULL;
}

failure *barrier_save(barrier *b, record *to)
{
    TRY(comm_agree(b->comm, b->comm->rank == 0 ? save_progress(b, to) : NULL));
    return collect_points(b, to);
}

static failure *load_own(barrier *b, const record *from, bool fits)
{
    double progress[5];
    RECORD_GET(from, "barrier_progress", progress, COUNT_OF(progress));
    b->iteration = b->last_progress = progress[0];
    if (!fits)
        return NULL;
    b->last_progress = progress[1];
    b->least_merit = progress[2];
    b->restarts = progress[3];
    b->short_steps = progress[4];
    return restore_points(b, from);
}

failure *barrier_load(barrier *b, const record *from, bool *fits)
{
    *fits = points_fit(b, from);
    TRY(comm_agree(b->comm, load_own(b, from, *fits)));
    if (!*fits)
        return start_find(b);
    residuals_measure(b, NULL, NULL);
    return NULL;
}
