/* Stores and restores the outer state, and adds the blocks' plans to it. */
#include "problems/couple/state.h"

/* A program that misses its optimum by more than the first share of the terms in its value
 * counts as inexact. Beyond the second share, it is not minimising what it should. */
static const double ROUNDING = 1e-9, GROSS_MISS = 0.05;

typedef struct member {
    const char *name;
    size_t offset;
} member;

#define SCALAR(name) offsetof(outer_scalars, name)
#define ARRAY(name) offsetof(outer_state, name)

/* The names are keys in checkpoints, and never change. */
static const member SCALARS[] = {{"passes", SCALAR(passes)},
                                 {"newton_steps", SCALAR(newton_steps)},
                                 {"money", SCALAR(cost_scale)},
                                 {"ceiling", SCALAR(price_limit)},
                                 {"floor", SCALAR(model_bound)},
                                 {"best_cost", SCALAR(best_cost)},
                                 {"best_visit", SCALAR(best_simulation)},
                                 {"visit_cost", SCALAR(simulated_cost)},
                                 {"forecast", SCALAR(forecast)},
                                 {"surprise", SCALAR(forecast_error)},
                                 {"record_surprise", SCALAR(least_error)},
                                 {"record_visit", SCALAR(least_error_at)},
                                 {"open_gap", SCALAR(open_gap)},
                                 {"idle_auctions", SCALAR(idle_auctions)},
                                 {"stuck", SCALAR(stuck)},
                                 {"shifts", SCALAR(shifts)},
                                 {"doubts", SCALAR(doubts)}};
static const member LATER_SCALARS[] = {{"centre_steps", SCALAR(centre_steps)},
                                       {"kelley_steps", SCALAR(kelley_steps)},
                                       {"violation", SCALAR(violation)}};

static const member LISTS[] = {{"points", ARRAY(points)},          {"values", ARRAY(values)},
                               {"lowered", ARRAY(tangent_shifts)}, {"slopes", ARRAY(slopes)},
                               {"sloped", ARRAY(has_gradients)},   {"sizes", ARRAY(sizes)},
                               {"prices", ARRAY(prices)},          {"worth", ARRAY(multipliers)},
                               {"solution", ARRAY(solution)},      {"weights", ARRAY(weights)},
                               {"history", ARRAY(history)}};

static void *member_of(const void *whole, const member *which)
{
    return (char *)whole + which->offset;
}

failure *outer_open(couple_state *t)
{
    coupling *c = &t->coupling;
    outer_state *b = &t->outer;
    NEW(&c->memory, b->plans, c->blocks.count);
    b->now = (outer_scalars){.model_bound = -INFINITY,
                             .best_cost = INFINITY,
                             .simulated_cost = INFINITY,
                             .forecast = NAN,
                             .forecast_error = 1,
                             .least_error = INFINITY,
                             .open_gap = INFINITY};
    for (int i = 0; i < goods_count(c); i++) {
        APPEND(b->sizes, 0);
        APPEND(b->prices, 0);
    }
    for (size_t s = 0; s < c->simulators.count; s++) {
        APPEND(b->has_gradients, 1);
        b->now.doubts = c->simulators.at[s].convex ? b->now.doubts : NOT_DECLARED;
    }
    return NULL;
}

void outer_close(couple_state *t)
{
    for (size_t k = 0; t->outer.plans && k < t->coupling.blocks.count; k++)
        free(t->outer.plans[k].at);
    for (const member *each = LISTS; each < LISTS + COUNT_OF(LISTS); each++)
        free(((double_list *)member_of(&t->outer, each))->at);
}

failure *outer_pack(const couple_state *t, record *to)
{
    const outer_state *b = &t->outer;
    size_t blocks = t->coupling.blocks.count, all = 0;
    int64_t *lengths = NULL;
    double *plans = NULL;
    to->count = 0;
    for (const member *each = SCALARS; each < SCALARS + COUNT_OF(SCALARS); each++)
        RECORD_PUT(to, each->name, (double *)member_of(&b->now, each), 1);
    for (const member *each = LATER_SCALARS; each < LATER_SCALARS + COUNT_OF(LATER_SCALARS); each++)
        RECORD_PUT(to, each->name, (double *)member_of(&b->now, each), 1);
    for (const member *each = LISTS; each < LISTS + COUNT_OF(LISTS); each++) {
        const double_list *list = member_of(b, each);
        RECORD_PUT(to, each->name, list->at, list->count);
    }
    RECORD_ADD(to, "plan_lengths", lengths, blocks);
    for (size_t k = 0; k < blocks; all += b->plans[k++].count)
        lengths[k] = (int64_t)b->plans[k].count;
    RECORD_ADD(to, "plans", plans, all);
    for (size_t k = 0; k < blocks && b->plans[k].count; plans += b->plans[k++].count)
        COPY(plans, b->plans[k].at, b->plans[k].count);
    return NULL;
}

failure *outer_unpack(couple_state *t, const record *from)
{
    outer_state *b = &t->outer;
    const int64_t *lengths = NULL;
    for (const member *each = SCALARS; each < SCALARS + COUNT_OF(SCALARS); each++)
        RECORD_GET(from, each->name, (double *)member_of(&b->now, each), 1);
    for (const member *each = LATER_SCALARS; each < LATER_SCALARS + COUNT_OF(LATER_SCALARS); each++)
        if (record_count(from, each->name))
            RECORD_GET(from, each->name, (double *)member_of(&b->now, each), 1);
    for (const member *each = LISTS; each < LISTS + COUNT_OF(LISTS); each++) {
        double_list *list = member_of(b, each);
        RESIZE(*list, record_count(from, each->name));
        RECORD_GET(from, each->name, list->at, list->count);
    }
    RECORD_VIEW(from, "plan_lengths", lengths, t->coupling.blocks.count);
    field_reader all = record_reader(from, "plans", FIELD_DOUBLE);
    for (size_t k = 0; k < t->coupling.blocks.count && lengths[k]; k++) {
        const double *plans = field_read(&all, (int)lengths[k]);
        if (!plans)
            return record_lacks("plans");
        RESIZE(b->plans[k], lengths[k]);
        COPY(b->plans[k].at, plans, lengths[k]);
    }
    return NULL;
}

/* Returns by how much `other` is cheaper than `plan` at the prices that `plan` answered, as a
 * share of the terms. */
static double beaten_by(const coupling *c, const double *plan, const double *other)
{
    const double *own = plan + plan_quantities(c), *rival = other + plan_quantities(c);
    double lead = plan[PLAN_COST] - other[PLAN_COST];
    double size = fabs(plan[PLAN_COST]) + fabs(other[PLAN_COST]);
    for (int i = 0; i < goods_count(c); i++) {
        lead += plan[PLAN_PRICES + i] * (own[i] - rival[i]);
        size += fabs(plan[PLAN_PRICES + i]) * (fabs(own[i]) + fabs(rival[i]));
    }
    return lead / fmax(1, size);
}

static failure *check_consistent(couple_state *t, int block, const double *plan,
                                 const double *earlier)
{
    const coupling *c = &t->coupling;
    double miss = fmax(beaten_by(c, plan, earlier), beaten_by(c, earlier, plan));
    if (miss > ROUNDING)
        outer_doubt(t, INEXACT_BLOCK);
    if (miss <= GROSS_MISS)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "block %s: one of its answers beats another by %.0f%% at that one's prices. "
                       "Does it minimise cost + prices . quantities, and report the cost alone?",
                       c->blocks.at[block].name, 100 * miss);
}

failure *outer_add_plan(couple_state *t, int block, const double *plan)
{
    const coupling *c = &t->coupling;
    double_list *plans = &t->outer.plans[block];
    size_t size = plan_size(c, block), first = plans->count;
    bool known = false;
    for (size_t at = 0; at < first; at += size) {
        const double *earlier = plans->at + at;
        if (!c->blocks.at[block].model.path)
            TRY(check_consistent(t, block, plan, earlier));
        bool same = (plan[PLAN_KIND] == RAY) == (earlier[PLAN_KIND] == RAY) &&
                    plan[PLAN_COST] == earlier[PLAN_COST];
        for (int i = plan_quantities(c); same && i < plan_columns(c); i++)
            same = plan[i] == earlier[i];
        known |= same;
    }
    if (known)
        return NULL;
    RESIZE(*plans, first + size);
    COPY(plans->at + first, plan, size);
    return NULL;
}

failure *outer_keep_if_best(couple_state *t)
{
    outer_state *b = &t->outer;
    if (b->now.simulated_cost >= b->now.best_cost)
        return NULL;
    b->now.best_cost = b->now.simulated_cost;
    b->now.best_simulation = outer_simulations(t) - 1;
    RESIZE(b->solution, t->mix.plans.count);
    COPY(b->solution.at, t->mix.plans.at, t->mix.plans.count);
    RESIZE(b->weights, t->mix.weights.count);
    COPY(b->weights.at, t->mix.weights.at, t->mix.weights.count);
    return NULL;
}

double outer_estimated_gap(const couple_state *t)
{
    const outer_scalars *now = &t->outer.now;
    if (isinf(now->simulated_cost))
        return NAN;
    return fmax(now->simulated_cost - now->model_bound, 0) / fmax(1, fabs(now->simulated_cost));
}

failure *outer_broadcast_request(couple_state *t)
{
    const comm *all = t->coupling.comm;
    return comm_agree(all, comm_broadcast(all, 0, &t->order));
}
