/* The model by the saddle-point method, in a piece for each group. The rows are divided into runs.
 * A variable goes with the last row that has it, and a term of the objective with its first
 * variable. On a model written node by node or period by period, few variables are then shared. */
#include "problems/convex/state.h"

#include "master/methods/saddle_run.h"
#include "workers/dispatch/partition.h"
#include "workers/saddle/program_part.h"

/* An answer that only seems optimal is asked to be this many times as exact, up to so often. */
static const double TIGHTENING = 4;
enum { MOST_TIGHTENINGS = 10 };
/* A linear model with no more entries than this is cheap to factor, whatever its pattern. */
enum { FEW_ENTRIES = 20000 };

typedef struct attempt {
    const comm *comm;
    convex_state *state;
    partition partition;
    saddle_layout layout;
    piece *pieces;
    saddle_run run;
    int tightenings;
    arena memory;
} attempt;

/* -1 for a term without variables. */
static int first_variable(const term_list *all, const curved_term *one)
{
    return term_first_entry(all, one) < term_end_entry(all, one)
               ? all->variable.at[term_first_entry(all, one)]
               : -1;
}

/* Assigns the rows to pieces, and then the variables that are in no row. */
static failure *assign_pieces(attempt *a)
{
    const smooth_program *w = &a->state->whole.program;
    const term_list *all = &a->state->model.terms;
    partition *p = &a->partition;
    int n = w->variables, *home = NULL, *first = NULL, *group = NULL;
    double *work = NULL;
    NEW(&a->memory, home, n);
    NEW(&a->memory, work, w->rows + n);
    NEW(&a->memory, group, w->rows + n);
    NEW(&a->memory, first, p->count + 1);
    for (int j = 0; j < n; j++)
        home[j] = w->rows + j;
    for (int i = 0; i < w->rows; i++)
        for (int e = w->first[i]; e < w->first[i + 1]; e++) {
            home[w->column[e]] = i;
            work[i]++;
        }
    for (int j = 0; j < n; j++)
        work[home[j]]++;
    for (const curved_term *one = all->all.at; one < all->all.at + all->all.count; one++)
        if (first_variable(all, one) >= 0)
            work[one->row >= 0 ? one->row : home[first_variable(all, one)]] +=
                term_end_entry(all, one) - term_first_entry(all, one) + one->steps;
    partition_into_runs(work, w->rows + n, p->count, first);
    for (int g = 0; g < p->count; g++)
        for (int k = first[g]; k < first[g + 1]; k++)
            group[k] = g;
    COPY(p->of_row, group, w->rows);
    for (int j = 0; j < n; j++)
        p->of_variable[j] = group[home[j]];
    for (int k = 0; k < terms_count(all); k++) {
        int row = all->all.at[k].row, j = first_variable(all, &all->all.at[k]);
        p->of_term[k] = row >= 0 ? group[row] : j >= 0 ? p->of_variable[j] : 0;
    }
    return partition_sort(p);
}

static failure *make_part(attempt *a, const piece *from, saddle_part *part)
{
    int *shared_number = NULL;
    double *start = NULL, *bend = NULL;
    bool *bent = NULL;
    TRY(program_part_create(part, &a->memory, &from->formulas.program));
    NEW(&a->memory, shared_number, from->shared);
    NEW(&a->memory, start, part->variables);
    NEW(&a->memory, bent, part->variables);
    NEW(&a->memory, bend, part->rows);
    for (int k = 0; k < from->shared; k++)
        shared_number[k] = a->partition.shared_number[from->variables.at[k]];
    for (int k = 0; k < part->variables; k++) {
        start[k] = a->state->solution.x[from->variables.at[k]];
        bent[k] = a->state->prover.bent[from->variables.at[k]];
    }
    for (int k = 0; k < part->rows; k++)
        bend[k] = a->state->curvature.bend[from->rows.at[k]];
    part->shared = from->shared;
    part->borrowed = from->borrowed;
    part->shared_number = shared_number;
    part->start = start;
    part->bent = bent;
    part->bend = bend;
    return NULL;
}

/* The method needs no distance from the bounds, so it takes the start as given if it can. */
static failure *choose_start(convex_state *t)
{
    const smooth_program *w = &t->whole.program;
    TRY(convex_enter(t));
    double *inside = COPY(t->reduced, t->solution.x, w->variables);
    for (int j = 0; j < w->variables; j++)
        t->solution.x[j] = clamped(isnan(w->start[j]) ? 0 : w->start[j], w->lower[j], w->upper[j]);
    if (smooth_evaluate(w, &t->solution) != NO_ROW)
        COPY(t->solution.x, inside, w->variables);
    return NULL;
}

static failure *make_parts(attempt *a, const comm *ranks, int groups)
{
    convex_state *t = a->state;
    saddle_part *parts = NULL;
    TRY(choose_start(t));
    TRY(convex_allow_proofs(t));
    TRY(partition_create(&a->partition, &t->whole, groups));
    TRY(assign_pieces(a));
    TRY(saddle_run_layout(ranks, groups, &a->memory, &a->layout));
    NEW(&a->memory, parts, a->layout.count);
    NEW(&a->memory, a->pieces, a->layout.count);
    a->layout.parts = parts;
    a->layout.all_shared = a->partition.shared;
    for (int k = 0; k < a->layout.count; k++) {
        TRY(piece_cut(&a->pieces[k], &a->partition, a->layout.first + k));
        TRY(make_part(a, &a->pieces[k], &parts[k]));
    }
    return NULL;
}

/* Every rank gets the best point so far, and judges it alike. */
static smooth_verdict gather_and_judge(attempt *a)
{
    convex_state *t = a->state;
    const smooth_program *w = &t->whole.program;
    ZERO(t->solution.x, w->variables);
    ZERO(t->y, w->rows);
    for (int k = 0; k < a->layout.count; k++)
        piece_put_back(&a->pieces[k], saddle_x(a->run.solver, k), saddle_y(a->run.solver, k),
                       t->solution.x, t->y);
    comm_sum(a->comm, t->solution.x, (size_t)w->variables);
    comm_sum(a->comm, t->y, (size_t)w->rows);
    return convex_judge(t);
}

static failure *review(void *context, progress *row, walras_status *status)
{
    attempt *a = context;
    const convex_state *t = a->state;
    smooth_verdict found = gather_and_judge(a);
    row->lower_bound = found.lower_bound;
    row->upper_bound = found.upper_bound;
    row->gap = found.gap;
    if (comm_any(a->comm, !found.settled || t->prover.blurred)) {
        double factor = pow(TIGHTENING, ++a->tightenings);
        saddle_tighten(a->run.solver, t->asked.goal.gap / sqrt(factor),
                       t->asked.goal.tolerance / factor);
        *status = a->tightenings > MOST_TIGHTENINGS ? WALRAS_STALLED : WALRAS_OK;
    }
    return NULL;
}

static failure *run(attempt *a, const settings *s, outcome *result)
{
    convex_state *t = a->state;
    const smooth_program *w = &t->whole.program;
    int groups = s->groups < w->variables + w->rows ? s->groups : w->variables + w->rows;
    saddle_goal goal = {t->asked.goal.gap, t->asked.goal.tolerance, t->asked.fixed_scaling,
                        t->asked.no_restarts};
    TRY(comm_agree(t->asked.comm, make_parts(a, t->asked.comm, groups)));
    TRY(saddle_open(a->layout, goal, &a->run.solver));
    a->run.review = review;
    a->run.context = a;
    TRY(saddle_run_solve(t->asked.comm, &a->run, groups, s, result));
    smooth_verdict found = gather_and_judge(a);
    convex_set_bounds(result, t->prover.blurred ? -INFINITY : found.lower_bound, found.upper_bound);
    return NULL;
}

failure *convex_by_saddle(convex_state *t, const settings *s, outcome *result)
{
    attempt a = {.comm = t->asked.comm, .state = t};
    failure *failed = run(&a, s, result);
    saddle_close(a.run.solver);
    for (int k = 0; a.pieces && k < a.layout.count; k++)
        piece_free(&a.pieces[k]);
    partition_free(&a.partition);
    arena_free(&a.memory);
    const smooth_program *w = &t->whole.program;
    bool cheap = !w->add_curved && w->first[w->rows] <= FEW_ENTRIES;
    if (failed || result->status != WALRAS_STALLED ||
        !comm_any(t->asked.comm, cheap || a.run.answer.diverges || isinf(result->last.gap)))
        return failed;
    if (t->asked.comm->rank == 0)
        notify(t->asked.warnings, "the run %s; the interior point method takes over",
               a.run.answer.diverges ? "diverges" : "has stalled");
    return convex_by_interior_instead(t, s, result);
}
