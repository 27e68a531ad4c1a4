#include "problems/linear_support/simplex_fallback.h"

#include "common/base/clock.h"
#include "problems/linear_support/diagnosis.h"

#include <stdio.h>

/* For a solution in whole numbers, which a proof of unboundedness starts from. */
enum { MOST_NODES = 20000 };

typedef struct trial {
    simplex_fallback *model;
    outcome *result;
    walras_status suspected;
    char reason[MESSAGE_SIZE]; /* why the decomposition ended */
    linear_solver solver;
    linear_program costless;
} trial;

/* An integer model's relaxation may be feasible, and so cannot confirm that the model is not. */
bool fallback_is_needed(const failure *verdict, const outcome *result, bool integer)
{
    if (!verdict)
        return result->status == WALRAS_STALLED && !integer;
    return verdict->status == WALRAS_UNBOUNDED || verdict->status == WALRAS_STALLED ||
           (verdict->status == WALRAS_INFEASIBLE && !integer);
}

static failure *name_nonzeros(walras_status status, const char *lead, labeller names,
                              double_list values)
{
    name_list named = {0};
    for (size_t k = 0; k < values.count; k++)
        if (values.at[k] != 0)
            name_list_add(&named, label_of(names, (int)k).text);
    return failure_new(status, "%s %s", lead,
                       named.count ? name_list_text(&named) : "the columns' bounds");
}

/* With rational numbers, an integer program that has a solution is unbounded if its LP is. */
static failure *find_whole_numbers(trial *t)
{
    integer_limits limits = NO_INTEGER_LIMITS;
    linear_answer found;
    limits.nodes = MOST_NODES;
    TRY(program_copy(&t->costless, t->model->program));
    for (int j = 0; j < program_columns(&t->costless); j++)
        t->costless.columns.at[j].cost = 0;
    TRY(linear_solve_integer(&t->solver, &t->costless, limits, &found));
    if (found.status == LINEAR_INFEASIBLE)
        return failure_new(WALRAS_INFEASIBLE, "no solution in whole numbers satisfies all rows");
    return found.x ? NULL : failure_new(WALRAS_STALLED, "no solution in whole numbers was found");
}

static failure *keep_optimum(trial *t, const linear_answer *found)
{
    simplex_fallback *w = t->model;
    outcome *result = t->result;
    NEW(&result->memory, w->x, w->program->columns.count);
    NEW(&result->memory, w->price, w->program->rows.count);
    COPY(w->x, found->x, w->program->columns.count);
    COPY(w->price, found->price, w->program->rows.count);
    result->last.iteration++;
    result->last.lower_bound = found->bound + w->constant;
    result->last.relative_gap = NAN;
    outcome_set_objective(result, found->value + w->constant);
    APPEND(result->history, result->last);
    result->solved = true;
    result->status = WALRAS_OPTIMAL;
    result->stop = STOP_GAP;
    return NULL;
}

static failure *solve(trial *t)
{
    const simplex_fallback *w = t->model;
    const linear_certificate *proof = &t->solver.certificate;
    linear_answer found;
    if (!w->program)
        return failure_new(WALRAS_STALLED, "the model is too large to be solved whole");
    TRY(linear_load(&t->solver, w->program));
    TRY(linear_solve(&t->solver, w->program, NULL, &found));
    if (found.status == LINEAR_INFEASIBLE)
        return name_nonzeros(WALRAS_INFEASIBLE, "no solution satisfies all of:", w->rows,
                             proof->price);
    if (found.status == LINEAR_UNBOUNDED) {
        failure *unbounded = name_nonzeros(
            WALRAS_UNBOUNDED, "the objective improves without limit along", w->columns, proof->ray);
        return failure_first(w->integer ? find_whole_numbers(t) : NULL, unbounded);
    }
    return w->integer ? failure_new(WALRAS_STALLED, "its LP has an optimum")
                      : keep_optimum(t, &found);
}

/* The decomposition's own proof of infeasibility stands unless it is refuted, and its words are
 * kept, since they name blocks or scenarios. */
static failure *judge(const fallback_context *run, trial *t, failure *found)
{
    outcome *result = t->result;
    walras_status status = found ? found->status : WALRAS_OPTIMAL;
    bool undecided = status == WALRAS_STALLED;
    if (undecided ? t->suspected == WALRAS_INFEASIBLE : status == t->suspected) {
        failure_free(found);
        return failure_new(t->suspected, "%s", t->reason);
    }
    const char *seems = t->suspected == WALRAS_STALLED ? "" : "it seems, without a proof, that ";
    if (undecided) {
        outcome_stall(result, "%s%s; %s", seems, t->reason, found->message);
        failure_free(found);
        return NULL;
    }
    result->method = "simplex";
    notify(run->warnings,
           "the decomposition has stalled (%s%s); the simplex method on the whole model takes over",
           seems, t->reason);
    if (!found && result->last.gap > run->gap)
        outcome_stall(result, "rounding leaves a gap of %.3g", result->last.gap);
    return found;
}

static failure *settle(const fallback_context *run, simplex_fallback *w, outcome *result,
                       const failure *verdict)
{
    trial t = {w, result, verdict ? verdict->status : WALRAS_STALLED, .reason = ""};
    double start = clock_seconds();
    snprintf(t.reason, sizeof t.reason, "%s", verdict ? verdict->message : outcome_cause(result));
    if (verdict) {
        leave_unsolved(result);
        result->last.lower_bound = -INFINITY;
    }
    failure *failed = judge(run, &t, solve(&t));
    result->master_seconds += clock_seconds() - start;
    linear_close(&t.solver);
    program_free(&t.costless);
    return failed;
}

failure *fallback_solve(const fallback_context *run, simplex_fallback *w, outcome *result,
                        failure *verdict)
{
    failure *failed = run->comm->rank == 0 ? settle(run, w, result, verdict) : NULL;
    failure_free(verdict);
    TRY(comm_agree(run->comm, failed));
    outcome_share_ending(result, run->comm);
    return NULL;
}
