/* The whole model by the interior point method, on rank 0. The other ranks only follow. */
#include "problems/convex/state.h"
#include "problems/direct.h"

typedef struct attempt {
    const comm *comm;
    convex_state *state;
    interior *solver;
    interior_answer answer;
} attempt;

static failure *open_solver(attempt *a, const record *saved)
{
    convex_state *t = a->state;
    TRY(formulas_allow_hessian(&t->whole));
    TRY(interior_open(&t->whole.program, &a->solver));
    return saved ? interior_load(a->solver, saved, t->goal, &a->answer)
                 : interior_begin(a->solver, t->goal, &a->answer);
}

static failure *begin(void *state, const record *saved)
{
    attempt *a = state;
    return comm_agree(a->comm, a->comm->rank == 0 ? open_solver(a, saved) : NULL);
}

static failure *advance(void *state, int last, progress *row, walras_status *status)
{
    attempt *a = state;
    const interior_answer *found = &a->answer;
    bool steps = a->solver && found->status == WALRAS_OK && found->iterations < last;
    TRY(comm_agree(a->comm, steps ? interior_step(a->solver, &a->answer) : NULL));
    double news[] = {found->status, found->iterations, found->verdict.lower_bound,
                     found->verdict.upper_bound, found->verdict.gap};
    comm_copy(a->comm, 0, news, COUNT_OF(news));
    *status = (walras_status)news[0];
    row->iteration = row->newton_steps = news[1];
    row->lower_bound = news[2];
    row->upper_bound = news[3];
    row->gap = news[4];
    return NULL;
}

static failure *save(void *state, record *to)
{
    const attempt *a = state;
    return comm_agree(a->comm, a->solver ? interior_save(a->solver, to) : NULL);
}

failure *convex_by_interior(const job *j, convex_state *t, const settings *s, outcome *result)
{
    static const direct_method METHOD = {begin, advance, save, "ipm"};
    attempt a = {.comm = j->comm, .state = t};
    failure *failed = direct_solve(j->comm, &METHOD, &a, 1, s, result);
    if (!failed && a.solver) {
        COPY(t->solution.x, a.answer.at->x, t->whole.program.variables);
        COPY(t->y, a.answer.y, t->whole.program.rows);
    }
    interior_close(a.solver);
    if (failed || result->status != WALRAS_STALLED)
        return failed;
    if (j->comm->rank == 0) {
        outcome_stall(result, "%s", a.answer.cause);
        failed = convex_by_simplex(j, t, result);
    }
    TRY(comm_agree(j->comm, failed));
    result->solved = comm_any(j->comm, result->solved);
    if (comm_any(j->comm, result->status == WALRAS_OPTIMAL))
        result->status = WALRAS_OPTIMAL;
    return NULL;
}

failure *convex_by_interior_instead(const job *j, convex_state *t, const settings *given,
                                    outcome *result)
{
    settings s = *given;
    s.checkpoints = (checkpoint_plan){0};
    t->touching = t->solution.x;
    t->method = BY_INTERIOR;
    outcome_free(result);
    return convex_by_interior(j, t, &s, result);
}
