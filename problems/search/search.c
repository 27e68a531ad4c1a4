#include "problems/search/search.h"

#include "common/base/clock.h"
#include "master/driver/driver.h"
#include "master/driver/method.h"

#include <math.h>

/* The first round has one lane, since the first plunge often ends the search. Each plunge that ends
 * opens two more lanes, up to this many. */
enum { MOST_LANES = 16 };
static const double WORK_PER_LANE = 5e7;

/* Once the open nodes take this much memory, the newest are expanded first. The search is then
 * depth first, and their number stops growing. */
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

static walras_status verdict(const searcher *s, walras_status limit)
{
    const tree *t = s->tree;
    walras_status relaxed = s->result->status;
    bool over = !t->open.count || s->lower_bound > tree_cutoff(t);
    if (limit != WALRAS_OK && !over && relaxed != WALRAS_INTERRUPTED)
        relaxed = limit;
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

/* The tree goes into the section "problem", beside the end of the relaxation's run. */
static failure *pack(void *state, packed_sections *sections)
{
    searcher *s = state;
    const record *problem = s->given->checkpoints.problem;
    s->message.count = 0;
    for (const field *f = record_next(problem, NULL); f; f = record_next(problem, f))
        if (strncmp(f->name, "tree_", strlen("tree_")) != 0)
            TRY(record_put(&s->message, f->name, (field_type)f->type, f + 1, f->count));
    *sections = (packed_sections){&s->message, &s->result->last_state};
    return tree_save(s->tree, &s->message);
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

static failure *start(void *state)
{
    searcher *s = state;
    return comm_agree(s->comm, begin_or_resume(s));
}

static failure *judge(void *state, walras_status limit, walras_status *status)
{
    searcher *s = state;
    TRY(comm_agree(s->comm, note_progress(s)));
    *status = verdict(s, limit);
    return NULL;
}

static failure *step(void *state, int last, progress *row, walras_status *status)
{
    (void)last;
    (void)row;
    *status = WALRAS_OK;
    return take_round(state);
}

/* The driver gets an outcome of its own, so the relaxation's status stands until the search ends.
 */
static failure *pursue(searcher *s)
{
    static const master_method METHOD = {
        .name = "search", .start = start, .step = step, .judge = judge, .pack = pack};
    settings given = *s->given;
    outcome searched = {0};
    /* A relaxation that was cut short has its own checkpoint, and gets only the quick solutions. */
    if (s->result->status == WALRAS_LIMIT || s->result->status == WALRAS_INTERRUPTED)
        given.checkpoints.folder = NULL;
    failure *failed = driver_solve_outer(s->comm, &METHOD, s, &given, &searched);
    outcome_add_times(s->result, &searched);
    if (!failed)
        note_ending(s, searched.status);
    return failed;
}

failure *search_run(search *s, const search_plan *plan, const comm *all, search_options asked,
                    void *state, const settings *given, outcome *result)
{
    bool exactly = plan->unit > 0 && asked.exact_if_integral;
    double began = clock_seconds(), checkpoints = result->checkpoint_seconds;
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
                     .started = began - result->last.seconds};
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
    result->worker_seconds += clock_seconds() - began - (result->checkpoint_seconds - checkpoints);
    for (int l = 0; l < MOST_LANES; l++)
        record_free(&work.news[l]);
    record_free(&work.message);
    return failed;
}
