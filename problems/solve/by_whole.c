/* --method whole: the LP back end on the whole model, on rank 0. The first iteration solves the LP.
 * Each later one is a new search of an integer model, for a solution better than the best so far,
 * with many times the nodes of the last. So the run has points at which it can report, save and
 * stop, and the searches that it repeats are a small part of its work. */
#include "common/base/clock.h"
#include "master/driver/method.h"
#include "problems/solve/state.h"

static const double FIRST_NODES = 1000, NODE_GROWTH = 16;
/* A search that takes over from a decomposition gets this many nodes times entries: about a minute.
 */
static const double TAKE_OVER_WORK = 1e8;

typedef struct whole_run {
    solve_state *state;
    const settings *settings;
    const linear_program *program;
    double nodes; /* of the next search; 0 while the LP is unsolved */
    double lower, upper;
    linear_basis basis; /* the LP's */
    outcome ending;     /* only its status, its reason and its cause are used */
} whole_run;

static double most_nodes(const solve_state *t)
{
    const linear_program *p = &solve_model(t)->program;
    bool took_over = isfinite(t->inherited_bound) && t->best.x;
    return took_over ? t->asked.search.effort * TAKE_OVER_WORK / (double)(p->entries.count + 1)
                     : INFINITY;
}

bool whole_is_worth_trying(const solve_state *t)
{
    return most_nodes(t) >= FIRST_NODES;
}

static failure *solve_lp(whole_run *w, linear_solver *solver)
{
    solve_state *t = w->state;
    linear_answer found;
    bool taken = false;
    solver->deadline = w->settings->deadline;
    solver->bound_suffices = true;
    TRY(linear_try(solver, w->program, &w->basis, &found));
    if (found.status == LINEAR_LIMIT && clock_seconds() >= w->settings->deadline)
        return NULL;
    if (found.status == LINEAR_OPTIMAL && t->plan.integer) {
        w->lower = fmax(w->lower, found.bound + solve_model(t)->constant);
        t->relaxation = isnan(t->relaxation) ? w->lower : t->relaxation;
        w->nodes = FIRST_NODES;
        return NULL;
    }
    if (found.status == LINEAR_OPTIMAL)
        TRY(convex_offer(&t->convex, found.x, found.price, &w->ending, &taken));
    if (taken) {
        w->lower = w->ending.last.lower_bound;
        w->upper = w->ending.last.upper_bound;
    } else {
        outcome_stall(&w->ending, "the simplex method has found no optimum with a proof");
    }
    return NULL;
}

/* The optimum is at least this far from zero, unless the bounds allow for less than 1. */
static double size_of_optimum(const whole_run *w)
{
    return fmax(1, w->lower > 0 || isinf(w->upper) ? fabs(w->lower) : -w->upper);
}

static failure *search_further(whole_run *w, linear_solver *solver)
{
    solve_state *t = w->state;
    double constant = solve_model(t)->constant;
    double gap = MASTER_GAP_SHARE * t->asked.gap * size_of_optimum(w);
    integer_limits limits = {(int)fmin(fmin(w->nodes, most_nodes(t)), INT_MAX), 0, gap,
                             w->upper - constant - gap};
    linear_answer found;
    TRY(linear_try(solver, w->program, &w->basis, &found));
    limits.seconds = w->settings->deadline - clock_seconds();
    TRY(linear_solve_integer(solver, w->program, limits, &found));
    if (found.x)
        TRY(incumbent_offer(t, found.x));
    if (found.status == LINEAR_INFEASIBLE && !t->best.x)
        return failure_new(WALRAS_INFEASIBLE, "no solution in whole numbers satisfies all rows");
    double before = w->upper - w->lower;
    w->upper = t->best.x ? t->best.cost : INFINITY;
    w->lower = fmin(fmax(w->lower, fmin(found.bound, limits.cutoff) + constant), w->upper);
    if (found.status != LINEAR_LIMIT && !(w->upper - w->lower < before))
        outcome_stall(&w->ending, "rounding keeps the search from closing the gap");
    if (found.status == LINEAR_LIMIT && clock_seconds() < w->settings->deadline)
        w->nodes *= NODE_GROWTH;
    return NULL;
}

/* Each iteration has a new solver, so that a resumed run does what this one does. */
static failure *iterate(whole_run *w)
{
    linear_solver solver = {0};
    failure *failed = linear_load(&solver, w->program);
    failed = failed ? failed : (w->nodes > 0 ? search_further : solve_lp)(w, &solver);
    linear_close(&solver);
    if (failed && failed->status != WALRAS_STALLED)
        return failed;
    if (failed)
        outcome_stall(&w->ending, "%s", failed->message);
    failure_free(failed);
    return NULL;
}

/* Whether the search of an integer model has ended. A resumed run may find that it has. */
static bool is_over(whole_run *w)
{
    const solve_state *t = w->state;
    bool spent = w->nodes > FIRST_NODES && w->nodes >= NODE_GROWTH * most_nodes(t);
    if (t->best.x && progress_gap(w->upper, w->upper - w->lower) <= t->asked.gap) {
        w->ending.status = WALRAS_OPTIMAL;
    } else if (spent || (w->nodes > 0 && t->asked.search.bound_only)) {
        w->ending.status = WALRAS_DUAL_OPTIMAL;
        w->ending.stop = spent ? STOP_EFFORT : STOP_GAP;
    }
    return w->ending.status != WALRAS_OK;
}

static failure *start(void *state)
{
    (void)state;
    return NULL;
}

static failure *step(void *state, int last, progress *row, walras_status *status)
{
    whole_run *w = state;
    const comm *all = w->state->asked.comm;
    bool leads = all->rank == 0, begun = row->iteration > 0;
    bool goes_on = comm_any(all, leads && !(begun && is_over(w)) && row->iteration < last);
    /* The LP is one iteration, however often it is begun. */
    row->iteration += comm_any(all, leads && goes_on && (!begun || w->nodes > 0));
    TRY(comm_agree(all, leads && goes_on ? iterate(w) : NULL));
    if (leads)
        is_over(w);
    double news[] = {w->ending.status, fmin(w->lower, w->upper), w->upper};
    comm_copy(all, 0, news, COUNT_OF(news));
    *status = (walras_status)news[0];
    row->lower_bound = news[1];
    row->upper_bound = news[2];
    row->gap = isfinite(news[2]) ? progress_gap(news[2], news[2] - news[1]) : INFINITY;
    return NULL;
}

static failure *save(const whole_run *w, record *to)
{
    const incumbent *best = &w->state->best;
    RECORD_PUT(to, "incumbent", best->x, best->x ? w->program->columns.count : 0);
    RECORD_PUT_LIST(to, "basis", w->basis);
    return NULL;
}

static failure *load(whole_run *w, const record *from)
{
    const double *x = record_view(from, "incumbent", FIELD_DOUBLE, w->program->columns.count);
    RECORD_GET_LIST(from, "basis", w->basis);
    return x ? incumbent_offer(w->state, x) : NULL;
}

static failure *go_through(whole_run *w, stored_state *stored)
{
    TRY(stored_number(stored, "nodes", &w->nodes));
    TRY(stored_number(stored, "lower", &w->lower));
    TRY(stored_number(stored, "upper", &w->upper));
    TRY(stored_number(stored, "relaxation", &w->state->relaxation));
    TRY(stored_number(stored, "inherited_bound", &w->state->inherited_bound));
    return stored->loading ? load(w, stored->fields) : save(w, stored->fields);
}

static failure *save_or_load(void *state, stored_state *stored)
{
    const comm *all = ((whole_run *)state)->state->asked.comm;
    return comm_agree(all, all->rank == 0 ? go_through(state, stored) : NULL);
}

static failure *solve(solve_state *t, const decomposition *d, const settings *s, outcome *result)
{
    static const master_method METHOD = {
        .name = "whole", .start = start, .step = step, .save_or_load = save_or_load};
    whole_run w = {t, s, &solve_model(t)->program, .lower = t->inherited_bound,
                   .upper = t->best.x ? t->best.cost : INFINITY};
    (void)d;
    failure *failed = driver_solve_by_steps(t->asked.comm, &METHOD, &w, 1, s, result);
    free(w.basis.at);
    TRY(failed);
    if (result->status == WALRAS_DUAL_OPTIMAL)
        result->stop = w.ending.stop;
    if (result->status != WALRAS_STALLED)
        return NULL;
    outcome_stall(result, "%s", w.ending.cause);
    return result->solved ? NULL : convex_find_certificate(&t->convex, s, true);
}

const method_table BY_WHOLE = {.solve = solve};
