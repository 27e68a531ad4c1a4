#include "master/methods/barrier_run.h"

#include "common/base/clock.h"
#include "common/comm/parking.h"
#include "master/driver/driver.h"
#include "master/driver/method.h"
#include "workers/solvers/presolve/presolve.h"

#include <limits.h>

static const barrier_verdict UNPROVEN = {-INFINITY, INFINITY, INFINITY, false};

typedef struct barrier_run {
    barrier_task *task;
    barrier *solver;
    presolved reduced; /* on rank 0, like the points */
    parking parked;
    /* The values and then the prices: of the reduced program, now and where they proved most, and
     * of the original one. */
    double *point, *best_point, *original;
    barrier_verdict best;
    bool answered; /* the best point was the last to be judged */
    int judged;    /* the last iteration that was, or -1 */
    const char *trouble;
    arena memory;
} barrier_run;

static size_t point_size(const barrier_run *run)
{
    return (size_t)run->task->structure.presolved_columns +
           (size_t)run->task->structure.presolved_rows;
}

static failure *allocate_points(barrier_run *run)
{
    const linear_program *p = run->task->program;
    NEW(&run->memory, run->point, point_size(run));
    NEW(&run->memory, run->best_point, point_size(run));
    NEW(&run->memory, run->original, p->columns.count + p->rows.count);
    return NULL;
}

static failure *judge_on_original(barrier_run *run, const double *point, barrier_verdict *found)
{
    const barrier_task *task = run->task;
    double *price = run->original + task->program->columns.count;
    TRY(postsolve(&run->reduced, task->program, task->quadratic, point,
                  point + task->structure.presolved_columns, run->original, price));
    return task->judge(task->context, run->original, price, found);
}

static failure *judge_point(barrier_run *run, const double *point, barrier_verdict *found)
{
    const comm *t = run->task->comm;
    TRY(parking_return(&run->parked, t));
    TRY(comm_agree(t, t->rank == 0 ? judge_on_original(run, point, found) : NULL));
    double news[] = {found->lower_bound, found->upper_bound, found->gap, found->settled};
    comm_copy(t, 0, news, COUNT_OF(news));
    *found = (barrier_verdict){news[0], news[1], news[2], news[3] != 0};
    return NULL;
}

/* Of points that prove as much, the later is kept. */
static bool proves_less(barrier_verdict one, barrier_verdict other)
{
    if (one.settled || one.gap != other.gap)
        return !one.settled && one.gap > other.gap;
    return one.upper_bound != other.upper_bound ? one.upper_bound > other.upper_bound
                                                : one.lower_bound < other.lower_bound;
}

static failure *judge_present(barrier_run *run)
{
    barrier_verdict found = UNPROVEN;
    bool leads = run->task->comm->rank == 0;
    TRY(barrier_solution(run->solver, run->point,
                         leads ? run->point + run->task->structure.presolved_columns : NULL));
    TRY(judge_point(run, run->point, &found));
    run->judged = barrier_look(run->solver).iteration;
    run->answered = !proves_less(found, run->best);
    if (run->answered) {
        double *before = run->best_point;
        run->best_point = run->point;
        run->point = before;
        run->best = found;
    }
    return NULL;
}

static failure *start(void *state)
{
    const barrier_run *run = state;
    return barrier_start(run->solver);
}

static failure *step(void *state, int last, progress *row, walras_status *status)
{
    barrier_run *run = state;
    barrier_report now = barrier_look(run->solver);
    if (!run->best.settled && !now.trouble && now.iteration < last) {
        TRY(barrier_step(run->solver));
        now = barrier_look(run->solver);
        if (now.near)
            TRY(judge_present(run));
    }
    run->trouble = now.trouble;
    *status = run->best.settled ? WALRAS_OPTIMAL : now.trouble ? WALRAS_STALLED : WALRAS_OK;
    row->iteration = row->newton_steps = now.iteration;
    row->distributed_steps = now.spread ? now.iteration : 0;
    row->lower_bound = run->best.lower_bound;
    row->upper_bound = run->best.upper_bound;
    row->gap = run->best.gap;
    row->estimate = now.objective;
    row->relative_gap = now.error;
    return NULL;
}

static failure *save_or_load_best(barrier_run *run, stored_state *stored)
{
    double judged = run->judged;
    TRY(stored_number(stored, "barrier_judged", &judged));
    run->judged = (int)judged;
    return run->task->comm->rank == 0 && run->judged >= 0
               ? stored_array(stored, "barrier_best_point", run->best_point, point_size(run))
               : NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    barrier_run *run = state;
    const comm *t = run->task->comm;
    bool fits = true;
    TRY(stored->loading ? barrier_load(run->solver, stored->fields, &fits)
                        : barrier_save(run->solver, stored->fields));
    if (!fits && t->rank == 0)
        notify(run->task->warnings,
               "this build cuts the model into other blocks than the checkpoint "
               "has, so the interior point method starts again");
    TRY(fits ? comm_agree(t, save_or_load_best(run, stored)) : NULL);
    if (!stored->loading || run->judged < 0)
        return NULL;
    /* The gap and the tolerance may be others now. */
    run->answered = true;
    return judge_point(run, run->best_point, &run->best);
}

static failure *park(barrier_run *run)
{
    postsolve_stack *s = &run->reduced.stack;
    const idle_list stack[] = {IDLE_LIST(s->kept_rows),  IDLE_LIST(s->kept_columns),
                               IDLE_LIST(s->sources),    IDLE_LIST(s->steps),
                               IDLE_LIST(s->term_index), IDLE_LIST(s->term_value)};
    TRY(parking_add(&run->parked, run->task->comm, stack, COUNT_OF(stack)));
    return parking_add(&run->parked, run->task->comm, run->task->idle, run->task->idle_count);
}

/* Below this many entries, the idle lists are not worth moving. */
static const double LARGE_PROGRAM = 1e5;

/* ScaLAPACK pays from about this order on. */
enum { SPREAD_FROM = 1000 };

static barrier_goal goal_of(const barrier_task *task, const settings *s)
{
    bool pays = s->factoring == FACTOR_AUTO && task->comm->size > 1;
    int spread_from = s->factoring == FACTOR_SCALAPACK ? 0 : pays ? SPREAD_FROM : INT_MAX;
    return (barrier_goal){task->gap, task->tolerance, task->factoring, spread_from};
}

static failure *open_solver(barrier_run *run, const settings *s)
{
    barrier_task *task = run->task;
    const comm *t = task->comm;
    presolved *r = &run->reduced;
    TRY(barrier_open(t, &r->program, &r->quadratic, task->constant + r->constant, goal_of(task, s),
                     &run->solver));
    program_free(&r->program);
    task->structure = barrier_structure(run->solver);
    if (task->idle_count && comm_any(t, (double)task->program->entries.count >= LARGE_PROGRAM))
        TRY(park(run));
    failure *failed = barrier_analyse(run->solver);
    task->structure = barrier_structure(run->solver);
    if (failed && failure_is_no_memory(failed)) {
        failure_free(failed);
        return failure_new(WALRAS_STALLED, "the Newton system's factor does not fit in memory");
    }
    TRY(failed);
    return comm_agree(t, t->rank == 0 ? allocate_points(run) : NULL);
}

/* A run that ends early answers with its last point, unless an earlier one has proved more. */
static failure *conclude(barrier_run *run, outcome *result)
{
    if (run->judged != barrier_look(run->solver).iteration && !run->best.settled)
        TRY(judge_present(run));
    if (!run->answered)
        TRY(judge_point(run, run->best_point, &run->best));
    if (result->status == WALRAS_STALLED && run->best.settled)
        result->status = WALRAS_OPTIMAL;
    else if (result->status == WALRAS_STALLED)
        outcome_stall(result, "%s", run->trouble);
    result->last.lower_bound = run->best.lower_bound;
    result->last.upper_bound = run->best.upper_bound;
    result->last.gap = run->best.gap;
    result->solved = isfinite(run->best.upper_bound);
    return NULL;
}

static failure *solve(barrier_run *run, const settings *s, outcome *result)
{
    static const master_method METHOD = {
        .name = "ipm", .start = start, .step = step, .save_or_load = save_or_load};
    const barrier_task *task = run->task;
    const comm *t = task->comm;
    double started = clock_seconds();
    failure *failed = comm_agree(
        t, t->rank == 0 ? presolve(task->program, task->quadratic, &run->reduced) : NULL);
    if (failed && (failed->status == WALRAS_INFEASIBLE || failed->status == WALRAS_UNBOUNDED)) {
        *result = (outcome){.groups = 1,
                            .last = {0, -INFINITY, INFINITY, INFINITY, NAN, .relative_gap = NAN}};
        outcome_stall(result, "presolve suggests that there is no optimum");
        failure_free(failed);
        return NULL;
    }
    TRY(failed);
    TRY(open_solver(run, s));
    TRY(driver_solve_by_steps(t, &METHOD, run, task->structure.blocks, s, result));
    TRY(conclude(run, result));
    result->worker_seconds = clock_seconds() - started - result->checkpoint_seconds;
    return NULL;
}

failure *barrier_run_solve(barrier_task *task, const settings *s, outcome *result)
{
    barrier_run run = {task, .best = UNPROVEN, .judged = -1};
    failure *failed = solve(&run, s, result);
    barrier_close(run.solver);
    failed = failure_first(parking_return(&run.parked, task->comm), failed);
    presolved_free(&run.reduced);
    arena_free(&run.memory);
    return failed;
}

typedef struct plain_answer {
    const linear_program *program;
    double *x, *price;
} plain_answer;

/* The barrier asks only once its residuals are small, or at the end. */
static failure *take_as_it_is(void *context, const double *x, const double *price,
                              barrier_verdict *found)
{
    const plain_answer *to = context;
    COPY(to->x, x, to->program->columns.count);
    COPY(to->price, price, to->program->rows.count);
    *found = UNPROVEN;
    found->settled = true;
    return NULL;
}

failure *barrier_solve_plain(const comm *t, const linear_program *p, const settings *s,
                             double accuracy, double *x, double *price, bool *converged)
{
    plain_answer to = {p, x, price};
    barrier_task task = {t,
                         accuracy,
                         accuracy,
                         SPARSE_TREE,
                         p,
                         &(entry_list){0},
                         .judge = take_as_it_is,
                         .context = &to};
    settings quiet = *s;
    outcome result = {0};
    quiet.checkpoints = (checkpoint_plan){0};
    quiet.report = NULL;
    quiet.max_iterations = INT_MAX;
    failure *failed = barrier_run_solve(&task, &quiet, &result);
    *converged = !failed && result.status == WALRAS_OPTIMAL &&
                 result.last.relative_gap <= BARRIER_NEARLY * accuracy;
    outcome_free(&result);
    return failed;
}
