/* One run of the master. Its prices are on rows, a_r . y <= b_r, so the blocks hear the prices
 * u = sum_r price_r a_r, and a plan is the cut  cost + sum_r price_r (a_r . q).  All earlier plans
 * are its first cuts. */
#include "common/base/sum.h"
#include "problems/couple/state.h"
#include "problems/search/search.h"
#include "workers/solvers/cut_model/cut_model.h"

#include <float.h>

typedef struct auction {
    couple_state *couple_state;
    int count;                  /* of rows */
    const double *slopes;       /* by row and good */
    int_list chosen;            /* on rank 0: their places among all rows */
    double *price, *slope;      /* by good, and scratch by row */
    double_list plans;          /* scratch */
    double_list fresh;          /* this rank's new plans, each after its block */
    bool failed;                /* a block did, rather than the master */
    double newton_steps_before; /* on rank 0, as is the rest */
    failure *unnoted;
    cut_list first_cuts;
    decomposition problem;
    cut_model model;
    outcome result;
    arena memory;
} auction;

typedef struct bidder {
    auction *auction;
    int block;
    double_list hint;
} bidder;

static failure *open_bidder(void *problem, int group, block_range blocks, void **state)
{
    (void)group;
    NEED(*state = malloc(sizeof(bidder)));
    *(bidder *)*state = (bidder){.auction = problem, .block = blocks.first};
    return NULL;
}

static void close_bidder(void *state)
{
    free(((bidder *)state)->hint.at);
    free(state);
}

static void price_goods(const auction *a, const double *row_price, double *price)
{
    int n = goods_count(&a->couple_state->coupling);
    ZERO(price, n);
    for (int r = 0; r < a->count; r++)
        for (int i = 0; i < n; i++)
            price[i] += row_price[r] * a->slopes[r * n + i];
}

static failure *add_cut(auction *a, int block, const double *plan, cut_list *to)
{
    const coupling *c = &a->couple_state->coupling;
    int n = goods_count(c);
    for (int r = 0; r < a->count; r++)
        a->slope[r] = sum_of_products(a->slopes + (size_t)(r * n), plan + plan_quantities(c), n);
    cut shape = {
        .group = block, .feasibility = plan[PLAN_KIND] == RAY, .constant = plan[PLAN_COST]};
    return cuts_add_dense(to, shape, a->slope, a->count);
}

/* At high prices the blocks' payments cancel against the value of the limits, and the rounding
 * error of that difference must not count as a bound. */
static double least_value(const coupling *c, const double *plan, const double *price)
{
    const double *quantity = plan + plan_quantities(c);
    double size = fabs(plan[PLAN_COST]);
    for (int i = 0; i < goods_count(c); i++)
        size += fabs(price[i] * quantity[i]);
    return plan[PLAN_COST] - plan[PLAN_SHORTFALL] +
           sum_of_products(price, quantity, goods_count(c)) - 4 * DBL_EPSILON * size;
}

static failure *bid(bidder *b, const query *call, answer *out)
{
    auction *a = b->auction;
    coupling *c = &a->couple_state->coupling;
    size_t size = plan_size(c, b->block);
    price_goods(a, call->price, a->price);
    TRY(ask_block(c, b->block, a->price, &b->hint, &a->plans));
    out->value = -INFINITY;
    for (const double *plan = a->plans.at; plan < a->plans.at + a->plans.count; plan += size) {
        TRY(add_cut(a, b->block, plan, out->cuts));
        if (plan[PLAN_KIND] == BEST_PLAN)
            out->value = least_value(c, plan, a->price);
        APPEND(a->fresh, b->block);
        for (size_t e = 0; e < size; e++)
            APPEND(a->fresh, plan[e]);
    }
    return NULL;
}

static failure *evaluate(void *state, const query *call, answer *out)
{
    bidder *b = state;
    failure *failed = bid(b, call, out);
    b->auction->failed |= failed != NULL;
    return failed;
}

static failure *decompose(auction *a, decomposition *d)
{
    static const oracle BIDDERS = {
        .open = open_bidder, .close = close_bidder, .evaluate = evaluate};
    const couple_state *t = a->couple_state;
    int n = goods_count(&t->coupling), blocks = (int)t->coupling.blocks.count;
    const double *demand = NULL;
    a->count = (int)record_count(&t->order, "demand");
    a->model.problem = d;
    *d = (decomposition){.price_count = a->count,
                         .block_count = blocks,
                         .first_cuts = &a->first_cuts,
                         .primal = PRIMAL_IN_CUTS,
                         .steps = &MANY_CUTS_STEPS,
                         .model_lp = {cut_model_solve, &a->model, .only = false},
                         .oracle = &BIDDERS,
                         .problem = a};
    RECORD_VIEW(&t->order, "slopes", a->slopes, a->count * n);
    RECORD_VIEW(&t->order, "demand", demand, a->count);
    RECORD_VIEW(&t->order, "lower", d->lower, a->count);
    RECORD_VIEW(&t->order, "upper", d->upper, a->count);
    RECORD_VIEW(&t->order, "start", d->start, a->count);
    d->smooth = smooth_linear(demand);
    NEW(&a->memory, a->price, n);
    NEW(&a->memory, a->slope, a->count);
    for (int k = 0; k < blocks; k++)
        for (size_t at = 0; at < t->outer.plans[k].count; at += plan_size(&t->coupling, k))
            TRY(add_cut(a, k, t->outer.plans[k].at + at, &a->first_cuts));
    return NULL;
}

static failure *outer_plans(couple_state *t, const double *fresh, size_t count)
{
    for (size_t at = 0; at < count; at += 1 + plan_size(&t->coupling, (int)fresh[at]))
        TRY(outer_add_plan(t, (int)fresh[at], fresh + at + 1));
    return NULL;
}

/* Each block's plans arrive in the order of the passes, whatever rank has it. */
static failure *collect(auction *a)
{
    const comm *all = a->couple_state->coupling.comm;
    record message = {0};
    failure *failed =
        all->rank == 0 ? outer_plans(a->couple_state, a->fresh.at, a->fresh.count)
                       : record_put(&message, "plans", FIELD_DOUBLE, a->fresh.at, a->fresh.count);
    if (all->rank > 0)
        comm_send(all, 0, &message);
    for (int rank = 1; all->rank == 0 && rank < all->size; rank++) {
        failed = failure_first(failed, comm_receive(all, rank, &message));
        size_t count = failed ? 0 : record_count(&message, "plans");
        if (count)
            failed = outer_plans(a->couple_state,
                                 record_view(&message, "plans", FIELD_DOUBLE, count), count);
    }
    record_free(&message);
    return comm_agree(all, failure_first(failed, a->unnoted));
}

static failure *take_part(auction *a, settings s)
{
    const comm *all = a->couple_state->coupling.comm;
    TRY(comm_agree(all, decompose(a, &a->problem)));
    s.groups = a->problem.block_count;
    s.factoring = FACTOR_LAPACK;
    s.interrupt = a->couple_state->settings->interrupt;
    failure *failed = master_solve(all, &a->problem, &s, &a->result);
    bool of_block = comm_any(all, a->failed);
    if (failed &&
        (of_block || (failed->status != WALRAS_INFEASIBLE && failed->status != WALRAS_UNBOUNDED &&
                      failed->status != WALRAS_STALLED)))
        return failure_first(failed, a->unnoted);
    /* New rays may rule out all prices on these rows. The next mix then brings in other rows. */
    failure_free(failed);
    return collect(a);
}

static void auction_free(auction *a)
{
    free(a->chosen.at);
    free(a->plans.at);
    free(a->fresh.at);
    cuts_free(&a->first_cuts);
    cut_model_free(&a->model);
    outcome_free(&a->result);
    arena_free(&a->memory);
}

failure *auction_serve(couple_state *t)
{
    auction a = {.couple_state = t};
    failure *failed = take_part(&a, settings_default());
    auction_free(&a);
    return failed;
}

/* One row, whose price is fixed: at 1 for a warm start, and otherwise at 0. */
static failure *order_first_pass(couple_state *t)
{
    const double price = t->start != NULL, nothing = 0;
    RECORD_PUT(&t->order, "slopes", t->start ? t->start : t->outer.prices.at,
               t->outer.prices.count);
    RECORD_PUT(&t->order, "demand", &nothing, 1);
    RECORD_PUT(&t->order, "lower", &price, 1);
    RECORD_PUT(&t->order, "upper", &price, 1);
    RECORD_PUT(&t->order, "start", &price, 1);
    return NULL;
}

/* Only the rows that are active at the mix get a price. If another row comes to matter, the next
 * mix shows it. */
static failure *choose_rows(auction *a)
{
    const couple_state *t = a->couple_state;
    int count = (int)t->rows.all.count;
    for (int r = 0; r < count; r++) {
        const row *each = &t->rows.all.at[r];
        if (each->price != 0 || each->of_goods || (!a->chosen.count && r == count - 1))
            APPEND(a->chosen, r);
    }
    return NULL;
}

static failure *order_rows(auction *a)
{
    enum { DEMAND, LOWER, UPPER, START, FIELDS };
    static const char *const NAMES[] = {"demand", "lower", "upper", "start"};
    couple_state *t = a->couple_state;
    size_t n = (size_t)goods_count(&t->coupling);
    double *to = NULL, price_limit = t->outer.now.price_limit;
    TRY(choose_rows(a));
    RECORD_ADD(&t->order, "slopes", to, a->chosen.count * n);
    for (size_t r = 0; r < a->chosen.count; r++)
        COPY(to + r * n, t->rows.slopes.at + (size_t)a->chosen.at[r] * n, n);
    for (int which = 0; which < FIELDS; which++) {
        RECORD_ADD(&t->order, NAMES[which], to, a->chosen.count);
        for (size_t r = 0; r < a->chosen.count; r++) {
            const row *each = &t->rows.all.at[a->chosen.at[r]];
            double fields[] = {-each->side, each->equality ? -price_limit : 0, price_limit,
                               each->price};
            to[r] = fields[which];
        }
    }
    return NULL;
}

static bool bounds_the_rows(const auction *a)
{
    return a->chosen.count || !a->couple_state->start;
}

static void note_pass(void *context, const progress *now)
{
    auction *a = context;
    failure *failed =
        history_note_pass(a->couple_state, bounds_the_rows(a) ? now->lower_bound : -INFINITY,
                          a->newton_steps_before + now->newton_steps);
    a->unnoted = failure_first(a->unnoted, failed);
}

static failure *raise_floor(auction *a)
{
    outer_state *b = &a->couple_state->outer;
    if (!bounds_the_rows(a) || !a->result.history.count ||
        !(a->result.last.lower_bound > b->now.model_bound))
        return NULL;
    b->now.model_bound = a->result.last.lower_bound;
    price_goods(a, a->result.price, b->prices.at);
    RESIZE(b->multipliers, b->values.count);
    ZERO(b->multipliers.at, b->multipliers.count);
    for (size_t r = 0; r < a->chosen.count; r++) {
        const row *each = &a->couple_state->rows.all.at[a->chosen.at[r]];
        b->multipliers.at[each->tangent] = a->result.price[r] / each->size;
    }
    return NULL;
}

static failure *hold(auction *a, auction_goal goal)
{
    couple_state *t = a->couple_state;
    bool first = !t->rows.all.count;
    t->order.count = 0;
    TRY(first ? order_first_pass(t) : order_rows(a));
    TRY(outer_broadcast_request(t));
    settings s = settings_for_opening(t->settings, 0);
    s.method = t->settings->method;
    s.gap = goal.gap;
    s.enough = goal.enough;
    s.known_upper = first ? INFINITY : t->mix.value;
    s.max_iterations = first ? 1 : t->settings->max_iterations - (int)t->outer.now.passes;
    s.report = note_pass;
    s.report_context = a;
    TRY(take_part(a, s));
    return raise_floor(a);
}

failure *auction_run(couple_state *t, auction_goal goal, walras_status *status)
{
    auction a = {.couple_state = t, .newton_steps_before = t->outer.now.newton_steps};
    failure *failed = hold(&a, goal);
    *status = a.result.status;
    t->outer.now.centre_steps += a.result.centre_steps;
    t->outer.now.kelley_steps += a.result.kelley_steps;
    t->result->master_seconds += a.result.master_seconds;
    t->result->worker_seconds += a.result.worker_seconds;
    auction_free(&a);
    return failed;
}
