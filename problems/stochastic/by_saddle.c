/* --method saddle. The method's own point meets the rows only to a tolerance. So its first stage is
 * costed exactly, as in Benders's method, and it goes on until that cost is within the gap too. */
#include "master/methods/saddle_run.h"
#include "problems/stochastic/state.h"
#include "workers/dispatch/partition.h"
#include "workers/saddle/tree_part.h"

/* Decisions must be as feasible as any other method's, which is within Clp's tolerance of 1e-7. */
static const double LOOSEST_TOLERANCE = 2e-8;
/* Decisions that fail their exact costing divide the gap and the tolerance by these, up to so many
 * times. By then the tolerance is at rounding level. */
static const double GAP_DIVISOR = 3, TOLERANCE_DIVISOR = 10;
enum { MOST_TIGHTENINGS = 6 };

typedef struct attempt {
    const comm *comm;
    stochastic_state *state;
    tree_walk walk;
    saddle_layout layout;
    saddle_goal goal;
    saddle_run run;
    double gap, *x;
    int tightenings;
    arena memory;
} attempt;

static failure *make_parts(attempt *a, int groups)
{
    stochastic_state *t = a->state;
    saddle_part *parts = NULL;
    int *first = NULL;
    TRY(walk_open(&a->walk, &t->model.tree));
    TRY(saddle_run_layout(a->comm, groups, &a->memory, &a->layout));
    NEW(&a->memory, parts, a->layout.count);
    NEW(&a->memory, first, groups + 1);
    NEW(&t->memory, a->x, t->columns);
    NEW(&t->memory, t->row_prices, t->model.first_rows.count);
    NEW(&t->memory, t->proof.slopes, (size_t)groups * (size_t)t->columns);
    partition_into_runs(NULL, (int)events_count(&t->model.tree, FIRST_BRANCHING), groups, first);
    for (int k = 0, g = a->layout.first; k < a->layout.count; k++, g++) {
        TRY(tree_part_create(&parts[k], &a->memory, &a->walk, first[g], first[g + 1] - first[g]));
        parts[k].constant = g == 0 ? t->model.core.constant : 0;
    }
    a->layout.parts = parts;
    a->layout.all_shared = t->columns;
    return NULL;
}

static bool has_root(const attempt *a)
{
    return a->layout.first == 0 && a->layout.count > 0;
}

/* Puts the exact cost of the best first stage into the row. It is infinite if there is none. */
static failure *cost_exactly(attempt *a, progress *row)
{
    stochastic_state *t = a->state;
    ZERO(a->x, t->columns);
    if (has_root(a))
        COPY(a->x, saddle_x(a->run.solver, 0), t->columns);
    comm_sum(a->comm, a->x, (size_t)t->columns);
    outcome costed = {.last = *row};
    double cost = INFINITY;
    failure *failed = cost_of_decisions(a->comm, t, &t->model.tree, a->x, &cost);
    /* Decisions at the very edge of feasibility make the later stages fail in more ways than one.
     */
    if (failed && failed->status == WALRAS_NO_MEMORY)
        return failed;
    outcome_set_objective(&costed, failed ? INFINITY : cost);
    failure_free(failed);
    *row = costed.last;
    return NULL;
}

static failure *review(void *context, progress *row, walras_status *status)
{
    attempt *a = context;
    TRY(cost_exactly(a, row));
    if (row->gap <= a->gap)
        return NULL;
    *status = ++a->tightenings > MOST_TIGHTENINGS ? WALRAS_STALLED : WALRAS_OK;
    if (*status == WALRAS_OK)
        saddle_tighten(a->run.solver, a->goal.gap /= GAP_DIVISOR,
                       a->goal.tolerance /= TOLERANCE_DIVISOR);
    return NULL;
}

/* A group's slope is what its rows' multipliers charge the first stage. */
static failure *keep_proof(attempt *a)
{
    stochastic_state *t = a->state;
    for (int k = 0; k < a->layout.count; k++) {
        const saddle_part *p = &a->layout.parts[k];
        double *y = NULL, *charge = NULL;
        NEW(&a->memory, y, p->rows);
        NEW(&a->memory, charge, p->variables);
        COPY(y, saddle_y(a->run.solver, k), p->rows);
        for (size_t i = 0; k == 0 && has_root(a) && i < t->model.first_rows.count; i++) {
            t->row_prices[i] = -y[i];
            y[i] = 0;
        }
        p->multiply_transposed(p->context, VIEW_ENTRIES, y, charge);
        COPY(t->proof.slopes + (size_t)(a->layout.first + k) * (size_t)t->columns, charge,
             t->columns);
    }
    return NULL;
}

static failure *run(attempt *a, const settings *s, outcome *result)
{
    stochastic_state *t = a->state;
    int groups = (int)fmin(s->groups, events_count(&t->model.tree, FIRST_BRANCHING));
    TRY(comm_agree(a->comm, make_parts(a, groups)));
    TRY(saddle_open(a->layout, a->goal, &a->run.solver));
    TRY(saddle_run_solve(a->comm, &a->run, groups, s, result));
    if (result->status != WALRAS_OPTIMAL && result->solved)
        TRY(cost_exactly(a, &result->last));
    result->solved = isfinite(result->last.upper_bound);
    t->decisions = result->solved ? a->x : NULL;
    t->proof.groups = groups;
    t->proof.bound = result->last.lower_bound;
    TRY(comm_agree(a->comm, keep_proof(a)));
    comm_sum(a->comm, t->proof.slopes, (size_t)groups * (size_t)t->columns);
    comm_sum(a->comm, t->row_prices, t->model.first_rows.count);
    return NULL;
}

/* It names the cause, if there is one. */
static failure *by_benders_instead(stochastic_state *t, const settings *given, outcome *result)
{
    decomposition d;
    settings s = *given;
    if (t->asked.comm->rank == 0)
        notify(t->asked.warnings, "the run diverges; Benders's method takes over");
    t->by_saddle = false;
    t->decisions = NULL;
    outcome_free(result);
    TRY(by_benders_load(t, &d));
    s.checkpoints = (checkpoint_plan){0};
    s.groups = d.default_groups;
    TRY(by_benders_prepare(t, false, &s, &d));
    return master_solve(t->asked.comm, &d, &s, result);
}

failure *by_saddle_solve(stochastic_state *t, const settings *s, outcome *result)
{
    attempt a = {
        .comm = t->asked.comm, .state = t, .gap = s->gap, .run = {.review = review, .context = &a}};
    a.goal = (saddle_goal){s->gap, .tolerance = fmin(saddle_tolerance(s->gap), LOOSEST_TOLERANCE)};
    failure *failed = run(&a, s, result);
    saddle_close(a.run.solver);
    walk_close(&a.walk);
    arena_free(&a.memory);
    return !failed && a.run.answer.diverges ? by_benders_instead(t, s, result) : failed;
}
