/* The restarts of the method. Iterates spiral round the saddle point, so their average is often
 * much nearer to it. The method restarts from the better of the two, by the rules of PDLP
 * (Applegate et al.), and only then changes its scales. */
#include "workers/saddle/saddle.h"

#include "common/base/sum.h"
#include "workers/saddle/exchange.h"
#include "workers/saddle/scaling.h"
#include "workers/saddle/step.h"

/* The error is measured after every so many iterations. Measuring it costs about two of them. */
enum { STRETCH = 40 };
/* A call returns after iterations on about this many entries of w. */
static const double WORK_OF_A_CALL = 1e7;

/* The method restarts when the error has fallen to the share AMPLE_FALL, or has fallen to SOME_FALL
 * and rises again. It also restarts when the share LONGEST_WAIT of all iterations has passed
 * without a restart. */
static const double AMPLE_FALL = 0.2, SOME_FALL = 0.5, LONGEST_WAIT = 0.25;
/* Much inertia can set the multipliers swinging. The error then rises this far above its low. */
static const double SWING = 2;

/* A run has stalled when its error has not halved in PATIENCE iterations, nor in PATIENCE_FACTOR
 * times those before. It has also stalled when x or y is RUNAWAY times as large as expected. */
static const double PATIENCE = 2e5, PATIENCE_FACTOR = 10, RUNAWAY = 1e11;

static int padded(int count)
{
    return (count + QUAD - 1) / QUAD * QUAD;
}

static failure *create_member(saddle *s, member *m, const saddle_part *p)
{
    *m = (member){.part = p, .n = padded(p->variables)};
    m->length = m->n + padded(p->rows);
    for (int name = 0; name < VECTORS; name++)
        NEW(&s->memory, m->vector[name], m->length);
    for (int j = 0; j < p->variables; j++) {
        m->vector[LOWER][j] = p->lower[j];
        m->vector[UPPER][j] = p->upper[j];
        m->vector[POINT][j] = clamped(p->start ? p->start[j] : 0, p->lower[j], p->upper[j]);
    }
    for (int i = 0; i < p->rows; i++) {
        double bend = p->bend ? p->bend[i] : 0;
        m->vector[LOWER][m->n + i] = bend > 0 ? -INFINITY : p->lower[p->variables + i];
        m->vector[UPPER][m->n + i] = bend < 0 ? INFINITY : p->upper[p->variables + i];
    }
    return NULL;
}

static failure *create(saddle_layout layout, saddle_goal goal, saddle **opened)
{
    saddle *s = *opened = malloc(sizeof *s);
    NEED(s);
    *s = (saddle){.layout = layout, .goal = goal};
    NEW(&s->memory, s->members, layout.count);
    NEW(&s->memory, s->lengths, 2 * layout.all_parts);
    s->end = s->members + layout.count;
    for (int k = 0; k < layout.count; k++)
        TRY(create_member(s, &s->members[k], &layout.parts[k]));
    return NULL;
}

static void copy_vector(saddle *s, vector_name to, vector_name from)
{
    FOR_MEMBERS (m, s)
        COPY(m->vector[to], m->vector[from], m->length);
}

/* Finds the bounds at a point that has just been evaluated. */
static smooth_verdict judge(saddle *s, vector_name at)
{
    enum { SHORTFALL, VIOLATED, WINDFALL, OBJECTIVE, SUMS };
    double sum[SUMS], tolerance = s->goal.tolerance;
    FOR_MEMBERS (m, s)
        COPY(m->vector[CHANGE], m->part->gradient, m->part->variables);
    exchange_vector(s, CHANGE, 0, NULL);
    FOR_MEMBERS (m, s) {
        const saddle_part *p = m->part;
        const double *w = m->vector[at], *slope = m->vector[SLOPE];
        double *size = m->vector[SPARE];
        evidence found = {0};
        for (int j = 0; j < p->variables; j++)
            size[j] = fabs(w[j]);
        p->multiply(p->context, VIEW_SIZES, size, size + m->n);
        for (int j = p->borrowed; j < p->variables; j++)
            evidence_add_variable(&found, tolerance, p->lower[j], p->upper[j], w[j],
                                  m->vector[CHANGE][j], slope[j]);
        for (int i = p->variables, k = m->n; i < p->variables + p->rows; i++, k++)
            evidence_add_row(&found, tolerance, p->lower[i], p->upper[i], slope[k], size[k], w[k]);
        m->sums[SHORTFALL] = found.shortfall;
        m->sums[VIOLATED] = found.violated;
        m->sums[WINDFALL] = found.violation_cost;
        m->sums[OBJECTIVE] =
            p->move_to ? m->objective : p->constant + sum_of_products(p->gradient, w, p->variables);
    }
    exchange_sums(s, SUMS, sum);
    return evidence_verdict((evidence){sum[SHORTFALL], sum[VIOLATED], sum[WINDFALL]},
                            sum[OBJECTIVE], s->goal.gap);
}

/* Keeps the point if it is the best so far, and returns its error. */
static double measure_point(saddle *s, vector_name at)
{
    FOR_MEMBERS (m, s) /* a mean may have rounded past a bound */
        for (int j = 0; j < m->n; j++)
            m->vector[at][j] = clamped(m->vector[at][j], m->vector[LOWER][j], m->vector[UPPER][j]);
    if (!saddle_evaluate(s, at))
        return INFINITY;
    smooth_verdict found = judge(s, at), *best = &s->answer.verdict;
    bool no_worse = isfinite(found.upper_bound) ? found.gap <= best->gap : isinf(best->upper_bound);
    if (found.settled || (no_worse && !best->settled)) {
        *best = found;
        copy_vector(s, BEST, at);
    }
    return saddle_error(s, at);
}

/* POINT must have been evaluated, and the step sizes set. */
static void note_restart(saddle *s)
{
    copy_vector(s, RESTART_POINT, POINT);
    copy_vector(s, MEAN, POINT);
    copy_vector(s, MEAN_ROWS, SLOPE);
    copy_vector(s, FIRST_STEP_SIZE, STEP_SIZE);
    s->progress.restart_error = s->progress.last_error = s->progress.low_error =
        saddle_error(s, POINT);
}

failure *saddle_open(saddle_layout layout, saddle_goal goal, saddle **opened)
{
    TRY(comm_agree(layout.comm, create(layout, goal, opened)));
    saddle *s = *opened;
    /* NOLINTNEXTLINE(*.NullDereference): the communicator agrees that none has failed. */
    FOR_MEMBERS (m, s)
        s->curved |= m->part->move_to != NULL;
    s->curved = comm_any(layout.comm, s->curved);
    TRY(exchange_create(s));
    if (!saddle_evaluate(s, POINT))
        return failure_new(WALRAS_BAD_INPUT, "the model cannot be evaluated at the start");
    scaling_begin(s);
    note_restart(s);
    s->progress.least_error = INFINITY;
    s->answer.verdict = judge(s, POINT);
    copy_vector(s, BEST, POINT);
    return NULL;
}

void saddle_close(saddle *s)
{
    if (s)
        arena_free(&s->memory);
    free(s);
}

/* Returns whether it has restarted. */
static bool restart_if_due(saddle *s)
{
    saddle_progress *c = &s->progress;
    double own = measure_point(s, POINT),
           mean = s->goal.never_restart ? INFINITY : measure_point(s, MEAN);
    double error = fmin(own, mean);
    bool fallen = error <= AMPLE_FALL * c->restart_error ||
                  (error <= SOME_FALL * c->restart_error && error > c->last_error);
    bool due = (fallen && !s->goal.never_restart) ||
               c->iterations - c->restarted_at >= LONGEST_WAIT * c->iterations;
    due |= s->curved && error > SWING * c->low_error;
    c->last_error = error;
    c->low_error = fmin(c->low_error, error);
    if (!due) {
        if (s->curved)
            scaling_set_step_sizes(s);
        saddle_evaluate_mixed(s, POINT);
        return false;
    }
    if (mean < own)
        copy_vector(s, POINT, MEAN);
    else
        saddle_evaluate(s, POINT);
    if (error < c->least_error / 2) {
        c->least_error = error;
        c->least_error_at = c->iterations;
    }
    c->restarted_at = c->iterations;
    scaling_update(s);
    note_restart(s);
    return true;
}

static walras_status status_of(saddle *s, bool stuck)
{
    const saddle_progress *c = &s->progress;
    if (s->answer.verdict.settled)
        return WALRAS_OPTIMAL;
    bool runaway = !(c->level[0] < RUNAWAY * fmax(c->first_level[0], 1) &&
                     c->level[1] < RUNAWAY * fmax(c->first_level[1], 1));
    bool idle =
        c->iterations - c->least_error_at > fmax(PATIENCE, PATIENCE_FACTOR * c->least_error_at);
    bool stalled = stuck || idle || runaway;
    s->answer.diverges = runaway || (stalled && isinf(s->answer.verdict.gap));
    return stalled ? WALRAS_STALLED : WALRAS_OK;
}

void saddle_advance(saddle *s, int last, saddle_answer *out)
{
    saddle_progress *c = &s->progress;
    double until = c->iterations + WORK_OF_A_CALL / s->all_length;
    bool stuck = false, restarted = false;
    while (status_of(s, stuck) == WALRAS_OK && c->iterations < last && !restarted) {
        stuck = !saddle_step(s);
        if (stuck) {
            measure_point(s, POINT);
        } else if (fmod(c->iterations, STRETCH) == 0) {
            restarted = restart_if_due(s);
            if (c->iterations >= until)
                break;
        }
    }
    s->answer.status = status_of(s, stuck);
    s->answer.iterations = (int)c->iterations;
    *out = s->answer;
}

static void judge_best_again(saddle *s)
{
    saddle_evaluate(s, BEST);
    s->answer.verdict = judge(s, BEST);
    saddle_evaluate_mixed(s, POINT);
}

void saddle_tighten(saddle *s, double gap, double tolerance)
{
    s->goal.gap = gap;
    s->goal.tolerance = tolerance;
    judge_best_again(s);
}

const double *saddle_x(const saddle *s, int k)
{
    return s->members[k].vector[BEST];
}

const double *saddle_y(const saddle *s, int k)
{
    return s->members[k].vector[BEST] + s->members[k].n;
}

static const char *const KEPT_NAMES[KEPT_VECTORS] = {
    "point", "mean",      "mean_rows", "anchor",     "best",
    "unit",  "reference", "pace",      "first_pace", "most_pace"};

/* Where this rank's members begin in a vector of all parts. */
static size_t first_entry(const saddle *s)
{
    double before = 0;
    for (int g = 0; g < s->layout.first; g++)
        before += s->lengths[g];
    return (size_t)before;
}

static failure *save_vector(saddle *s, vector_name name, double *whole, record *to)
{
    size_t length = (size_t)s->all_length, at = first_entry(s);
    ZERO(whole, length);
    FOR_MEMBERS (m, s) {
        COPY(whole + at, m->vector[name], m->length);
        at += (size_t)m->length;
    }
    comm_sum_to(s->layout.comm, 0, whole, length);
    if (s->layout.comm->rank == 0)
        RECORD_PUT(to, KEPT_NAMES[name], whole, length);
    return NULL;
}

failure *saddle_save(saddle *s, record *to)
{
    const comm *t = s->layout.comm;
    double *whole = malloc(((size_t)s->all_length + 1) * sizeof *whole);
    failure *failed = comm_agree(t, whole ? record_put(to, "course", FIELD_DOUBLE, &s->progress,
                                                       sizeof s->progress / sizeof(double))
                                          : failure_no_memory());
    for (vector_name name = 0; name < KEPT_VECTORS && whole && !failed; name++)
        failed = comm_agree(t, save_vector(s, name, whole, to));
    free(whole);
    return failed;
}

static failure *load_vectors(saddle *s, const record *from)
{
    RECORD_GET(from, "course", (double *)&s->progress, sizeof s->progress / sizeof(double));
    for (int name = 0; name < KEPT_VECTORS; name++) {
        const double *whole = NULL;
        RECORD_VIEW(from, KEPT_NAMES[name], whole, s->all_length);
        whole += first_entry(s);
        FOR_MEMBERS (m, s) {
            COPY(m->vector[name], whole, m->length);
            whole += m->length;
        }
    }
    return NULL;
}

failure *saddle_load(saddle *s, const record *from)
{
    TRY(comm_agree(s->layout.comm, load_vectors(s, from)));
    scaling_set_weights(s);
    judge_best_again(s);
    return NULL;
}
