#include "problems/search/search.h"

#include "common/base/clock.h"
#include "master/driver/checkpoint.h"
#include "master/driver/stopping.h"

#include <math.h>

/* The first plunge goes alone, as it is often the last. Each that ends opens two more lanes. */
enum { MOST_LANES = 16 };
static const double WORK_PER_LANE = 5e7;

/* Beyond this, the newest nodes go first, which ends their growth in number. */
static const double MOST_BYTES = 256e6;

typedef struct searcher {
    const search_plan *plan;
    const comm *comm;
    search_options options;
    const settings *given;
    void *state;
    outcome *result;
    tree *tree;
    double lower_bound, started;
    double rounds;
    checkpoint_timer checkpoints;
    record news[MOST_LANES], message;
} searcher;

/* Drops the hopeless nodes. Returns the bytes of the others. */
static double weed(tree *t)
{
    double cutoff = tree_cutoff(t), bytes = 0;
    size_t kept = 0;
    for (size_t i = 0; i < t->open.count; i++) {
        node *n = &t->open.at[i];
        if (n->bound > cutoff) {
            node_free(n);
            continue;
        }
        bytes += (double)(n->choices.count * sizeof(int) + n->prices.count * sizeof(double));
        t->open.at[kept++] = *n;
    }
    t->open.count = kept;
    return bytes;
}

static node take_next(tree *t, bool newest)
{
    node *last = &t->open.at[t->open.count - 1], *next = last;
    for (node *n = last; !newest && n-- > t->open.at;)
        next = n->priority < next->priority ? n : next;
    node taken = *next;
    memmove(next, next + 1, (size_t)(last - next) * sizeof *next);
    t->open.count--;
    return taken;
}

static failure *plunge(const searcher *s, const node *from, tree *lane, record *news)
{
    TRY(tree_add(lane, from));
    bool plunging = true;
    while (plunging && lane->work < WORK_PER_LANE) {
        node n = take_next(lane, true);
        size_t before = lane->open.count;
        failure *failed = s->plan->expand(s->state, &n, lane);
        node_free(&n);
        TRY(failed);
        lane->expanded++;
        plunging = lane->open.count > before;
    }
    if (plunging)
        lane->open.at[lane->open.count - 1].priority = -INFINITY;
    lane->plunges = !plunging;
    news->count = 0;
    return tree_save(lane, news);
}

static failure *take_round(searcher *s)
{
    const comm *all = s->comm, alone = COMM_SELF;
    tree *t = s->tree;
    bool crowded = weed(t) > MOST_BYTES;
    int lanes = (int)fmin(fmin(1 + 2 * t->plunges, MOST_LANES), (double)t->open.count);
    failure *failed = NULL;
    for (int l = 0; l < lanes; l++) {
        tree lane = {t->unit, t->gap, t->most_cost, t->cost, .comm = lanes == 1 ? all : &alone};
        node from = take_next(t, crowded);
        if (!failed && (lanes == 1 || l % all->size == all->rank))
            failed = plunge(s, &from, &lane, &s->news[l]);
        node_free(&from);
        tree_clear(&lane);
    }
    TRY(comm_agree(all, failed));
    for (int l = 0; l < lanes; l++) {
        failed = failure_first(failed, comm_broadcast(all, l % all->size, &s->news[l]));
        failed = failed ? failed : tree_merge(t, &s->news[l]);
    }
    weed(t);
    s->rounds++;
    return comm_agree(all, failed);
}

static failure *note_progress(searcher *s)
{
    const tree *t = s->tree;
    progress *last = &s->result->last;
    double least = nextafter(tree_cutoff(t), INFINITY);
    for (size_t i = 0; i < t->open.count; i++)
        least = fmin(least, t->open.at[i].bound);
    if (s->plan->exhaustive && s->rounds + t->expanded > 0)
        s->lower_bound = fmax(s->lower_bound, bound_rounded_up(least, t->unit));
    double lower = fmin(s->lower_bound, t->cost);
    if (lower == last->lower_bound && t->cost == last->upper_bound)
        return NULL;
    last->lower_bound = lower;
    outcome_set_objective(s->result, t->cost);
    last->seconds = clock_seconds() - s->started;
    if (s->comm->rank > 0)
        return NULL;
    APPEND(s->result->history, *last);
    if (s->given->report_search)
        s->given->report_search(s->given->report_context, last);
    return NULL;
}

/* Collective. */
static walras_status verdict(const searcher *s)
{
    const tree *t = s->tree;
    const settings *given = s->given;
    walras_status relaxed = s->result->status;
    bool over = !t->open.count || s->lower_bound > tree_cutoff(t);
    if (limits_signalled(s->comm, given) && !over)
        relaxed = WALRAS_INTERRUPTED;
    if (limits_out_of_time(s->comm, given) && !over)
        relaxed = relaxed == WALRAS_INTERRUPTED ? relaxed : WALRAS_LIMIT;
    if (relaxed == WALRAS_INTERRUPTED || relaxed == WALRAS_LIMIT)
        return relaxed;
    if (!over && t->work < s->plan->work_limit * s->options.effort)
        return WALRAS_OK;
    if (s->result->last.gap <= s->options.gap)
        return WALRAS_OPTIMAL;
    return relaxed == WALRAS_STALLED || isinf(t->cost) ? WALRAS_STALLED : WALRAS_DUAL_OPTIMAL;
}

/* A relaxation that was cut short keeps its own reason. */
static void note_ending(const searcher *s, walras_status status)
{
    const tree *t = s->tree;
    outcome *result = s->result;
    bool spent = t->open.count && s->lower_bound <= tree_cutoff(t);
    if (status == WALRAS_STALLED && isinf(t->cost))
        outcome_stall(result, "the search has found no solution%s",
                      spent ? " within its --effort" : "");
    if (status == WALRAS_OPTIMAL)
        result->stop = STOP_GAP;
    else if (status == WALRAS_LIMIT)
        result->stop = result->status == WALRAS_LIMIT ? result->stop : STOP_TIME;
    else
        result->stop = spent ? STOP_EFFORT : STOP_NO_PROGRESS;
    result->status = status;
}

static failure *save_if_due(searcher *s, walras_status status)
{
    const record *problem = s->given->checkpoints.problem;
    checkpoint_plan plan = s->given->checkpoints;
    double start = clock_seconds();
    if (!checkpoint_timer_due(&s->checkpoints, &plan, status, s->rounds))
        return NULL;
    s->message.count = 0;
    for (const field *f = record_next(problem, NULL); f; f = record_next(problem, f))
        if (strncmp(f->name, "tree_", strlen("tree_")) != 0)
            TRY(record_put(&s->message, f->name, (field_type)f->type, f + 1, f->count));
    TRY(tree_save(s->tree, &s->message));
    plan.problem = &s->message;
    TRY(checkpoint_after_run(&plan, s->result, s->checkpoints.cost == 0));
    checkpoint_timer_note(&s->checkpoints, start, s->result);
    return NULL;
}

static failure *begin_or_resume(searcher *s)
{
    const comm *all = s->comm;
    if (!comm_any(all, s->options.saved && record_count(s->options.saved, "tree_counts") > 0))
        return s->plan->begin(s->state, s->result, s->tree);
    TRY(comm_agree(all, all->rank == 0 ? tree_merge(s->tree, s->options.saved) : NULL));
    TRY(comm_agree(all, all->rank == 0 ? tree_save(s->tree, &s->message) : NULL));
    TRY(comm_broadcast(all, 0, &s->message));
    return all->rank > 0 ? tree_merge(s->tree, &s->message) : NULL;
}

static failure *pursue(searcher *s)
{
    const comm *all = s->comm;
    /* A relaxation that was cut short has its own checkpoint, and gets only the quick solutions. */
    bool cut_short = s->result->status == WALRAS_LIMIT || s->result->status == WALRAS_INTERRUPTED;
    TRY(comm_agree(all, begin_or_resume(s)));
    for (;;) {
        TRY(comm_agree(all, note_progress(s)));
        walras_status status = verdict(s);
        if (!cut_short)
            TRY(comm_agree(all, all->rank == 0 ? save_if_due(s, status) : NULL));
        if (status != WALRAS_OK) {
            note_ending(s, status);
            break;
        }
        TRY(take_round(s));
    }
    return NULL;
}

failure *search_run(search *s, const search_plan *plan, const comm *all, search_options asked,
                    void *state, const settings *given, outcome *result)
{
    bool exactly = plan->unit > 0 && asked.exact_if_integral;
    double start = clock_seconds(), checkpoints = result->checkpoint_seconds;
    TRY(outcome_share(result, all));
    s->relaxation = result->last.lower_bound;
    s->tree = (tree){plan->unit, exactly ? 0 : asked.gap, plan->most_cost, INFINITY, .comm = all};
    searcher work = {plan,
                     all,
                     asked,
                     given,
                     state,
                     result,
                     &s->tree,
                     .lower_bound = bound_rounded_up(s->relaxation, plan->unit),
                     .started = start - result->last.seconds,
                     .checkpoints.last = start};
    failure *failed = NULL;
    if (asked.bound_only) {
        result->last.lower_bound = work.lower_bound;
        result->status = result->status == WALRAS_OPTIMAL ? WALRAS_DUAL_OPTIMAL : result->status;
    } else {
        failed = pursue(&work);
    }
    if (!failed && work.lower_bound > plan->most_cost && isinf(s->tree.cost))
        failed = failure_new(WALRAS_INFEASIBLE, "the search has shown that there is no solution");
    result->solved = isfinite(s->relaxation);
    result->worker_seconds += clock_seconds() - start - (result->checkpoint_seconds - checkpoints);
    for (int l = 0; l < MOST_LANES; l++)
        record_free(&work.news[l]);
    record_free(&work.message);
    return failed;
}
