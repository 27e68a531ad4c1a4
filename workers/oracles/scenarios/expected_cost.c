#include "workers/oracles/scenarios/expected_cost.h"

#include "common/base/sum.h"
#include "workers/oracles/scenarios/equivalent.h"
#include "workers/solvers/linear/linear.h"

typedef struct workspace {
    tree_walk walk;
    linear_program program;
    linear_solver solver;
    linear_basis basis;
    precise_sum cost;
} workspace;

/* Adds `weight` times the least cost of the program, which is infinite unless it is below the
 * cutoff. Small probabilities stay out of the program, or its costs would drown in tolerances. */
static failure *add_least_cost(workspace *b, double weight, double cutoff)
{
    linear_answer found;
    integer_limits limits = NO_INTEGER_LIMITS;
    limits.cutoff = weight > 0 ? cutoff / weight : INFINITY;
    TRY(linear_load(&b->solver, &b->program));
    linear_inherit(&b->solver, program_least_cost(&b->program), 0, NULL);
    TRY(program_has_integers(&b->program)
            ? linear_solve_integer(&b->solver, &b->program, limits, &found)
            : linear_solve(&b->solver, &b->program, &b->basis, &found));
    if (found.status == LINEAR_UNBOUNDED)
        return failure_new(WALRAS_UNBOUNDED, "a scenario is unbounded");
    sum_add(&b->cost, found.x ? weight * found.value : INFINITY);
    return NULL;
}

static failure *wait_and_see(workspace *b, block_range events)
{
    tree_walk *w = &b->walk;
    for (walk_start(w, events.first, events.count); walk_next(w);) {
        if (w->stage + 1 < events_stages(w->tree))
            continue;
        TRY(equivalent_of_path(w, &b->program));
        TRY(add_least_cost(b, w->path[w->stage].probability, INFINITY));
    }
    return NULL;
}

static failure *follow_decisions(workspace *b, const double *x, block_range events, double cutoff)
{
    tree_walk *w = &b->walk;
    linear_program *p = &b->program;
    for (int e = events.first; e < events.first + events.count && isfinite(b->cost.high); e++) {
        TRY(equivalent_of_events(w, e, 1, 0, p));
        double probability = w->path[1].probability;
        for (int j = 0; j < program_columns(&w->tree->stages.at[0].program); j++)
            p->columns.at[j].lower = p->columns.at[j].upper = x[j];
        for (int j = 0; probability > 0 && j < program_columns(p); j++)
            p->columns.at[j].cost /= probability;
        bool last = e + 1 == events.first + events.count;
        TRY(add_least_cost(b, probability, last ? cutoff - sum_value(b->cost) : INFINITY));
    }
    return NULL;
}

/* Whether a group is skipped depends on the ranks, but then the cost is too high in any case. */
static failure *evaluate(void *state, const query *m, answer *out)
{
    (void)m;
    const block_run *run = state;
    expected_cost *a = run->problem;
    double floor = a->floor ? a->floor[out->group] : 0, slack = a->floor ? a->slack : INFINITY;
    out->value = -INFINITY;
    if (a->used >= slack)
        return NULL;
    workspace b = {0};
    failure *failed = walk_open(&b.walk, a->tree);
    if (!failed)
        failed = a->x ? follow_decisions(&b, a->x, run->blocks, floor + slack)
                      : wait_and_see(&b, run->blocks);
    walk_close(&b.walk);
    program_free(&b.program);
    linear_close(&b.solver);
    free(b.basis.at);
    out->value = -sum_value(b.cost);
    a->used += -out->value - floor;
    return failed;
}

decomposition expected_cost_decomposition(expected_cost *a)
{
    static const oracle GROUPS = {.open = block_run_open, .close = free, .evaluate = evaluate};
    return (decomposition){.price_count = 1,
                           .block_count = (int)events_count(a->tree, FIRST_BRANCHING),
                           .prices_are_solution = true,
                           .oracle = &GROUPS,
                           .problem = a};
}
