#include "problems/couple/state.h"

/* A program may miss its optimum by this share of the terms in its value before that is held
 * against it. Beyond the second share it is not minimising what it should. */
static const double ROUNDING = 1e-9, GROSS_MISS = 0.05;

typedef struct member {
    const char *name;
    size_t offset;
} member;

#define FIGURE(name)                   \
    {                                  \
#name, offsetof(figures, name) \
    }
#define COLUMN(name)                \
    {                               \
#name, offsetof(book, name) \
    }

static const member FIGURES[] = {FIGURE(passes),     FIGURE(newton_steps),    FIGURE(money),
                                 FIGURE(ceiling),    FIGURE(floor),           FIGURE(best_cost),
                                 FIGURE(best_visit), FIGURE(visit_cost),      FIGURE(forecast),
                                 FIGURE(surprise),   FIGURE(record_surprise), FIGURE(record_visit),
                                 FIGURE(open_gap),   FIGURE(idle_auctions),   FIGURE(stuck),
                                 FIGURE(shifts),     FIGURE(doubts)};
static const member LATER_FIGURES[] = {FIGURE(centre_steps), FIGURE(kelley_steps),
                                       FIGURE(violation)};

static const member LISTS[] = {COLUMN(points),   COLUMN(values),  COLUMN(lowered), COLUMN(slopes),
                               COLUMN(sloped),   COLUMN(sizes),   COLUMN(prices),  COLUMN(worth),
                               COLUMN(solution), COLUMN(weights), COLUMN(history)};

static void *member_of(const void *whole, const member *which)
{
    return (char *)whole + which->offset;
}

failure *book_open(study *t)
{
    coupling *c = &t->coupling;
    book *b = &t->book;
    NEW(&c->memory, b->plans, c->blocks.count);
    b->now = (figures){.floor = -INFINITY,
                       .best_cost = INFINITY,
                       .visit_cost = INFINITY,
                       .forecast = NAN,
                       .surprise = 1,
                       .record_surprise = INFINITY,
                       .open_gap = INFINITY};
    for (int i = 0; i < goods_count(c); i++) {
        APPEND(b->sizes, 0);
        APPEND(b->prices, 0);
    }
    for (size_t s = 0; s < c->simulators.count; s++) {
        APPEND(b->sloped, 1);
        b->now.doubts = c->simulators.at[s].convex ? b->now.doubts : NOT_DECLARED;
    }
    return NULL;
}

void book_close(study *t)
{
    for (size_t k = 0; t->book.plans && k < t->coupling.blocks.count; k++)
        free(t->book.plans[k].at);
    for (const member *each = LISTS; each < LISTS + COUNT_OF(LISTS); each++)
        free(((double_list *)member_of(&t->book, each))->at);
}

failure *book_pack(const study *t, record *to)
{
    const book *b = &t->book;
    size_t blocks = t->coupling.blocks.count, all = 0;
    int64_t *lengths = NULL;
    double *plans = NULL;
    to->count = 0;
    for (const member *each = FIGURES; each < FIGURES + COUNT_OF(FIGURES); each++)
        RECORD_PUT(to, each->name, (double *)member_of(&b->now, each), 1);
    for (const member *each = LATER_FIGURES; each < LATER_FIGURES + COUNT_OF(LATER_FIGURES); each++)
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

failure *book_unpack(study *t, const record *from)
{
    book *b = &t->book;
    const int64_t *lengths = NULL;
    for (const member *each = FIGURES; each < FIGURES + COUNT_OF(FIGURES); each++)
        RECORD_GET(from, each->name, (double *)member_of(&b->now, each), 1);
    for (const member *each = LATER_FIGURES; each < LATER_FIGURES + COUNT_OF(LATER_FIGURES); each++)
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

/* By how much `other` beats `plan` at the prices which that answered, as a share of the terms. */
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

static failure *hold_against(study *t, int block, const double *plan, const double *earlier)
{
    const coupling *c = &t->coupling;
    double miss = fmax(beaten_by(c, plan, earlier), beaten_by(c, earlier, plan));
    if (miss > ROUNDING)
        book_doubt(t, INEXACT_BLOCK);
    if (miss <= GROSS_MISS)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "block %s: one of its answers beats another by %.0f%% at that one's prices. "
                       "Does it minimise cost + prices . quantities, and report the cost alone?",
                       c->blocks.at[block].name, 100 * miss);
}

failure *book_add_plan(study *t, int block, const double *plan)
{
    const coupling *c = &t->coupling;
    double_list *plans = &t->book.plans[block];
    size_t size = plan_size(c, block), first = plans->count;
    bool known = false;
    for (size_t at = 0; at < first; at += size) {
        const double *earlier = plans->at + at;
        if (!c->blocks.at[block].model.path)
            TRY(hold_against(t, block, plan, earlier));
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

failure *book_keep_if_best(study *t)
{
    book *b = &t->book;
    if (b->now.visit_cost >= b->now.best_cost)
        return NULL;
    b->now.best_cost = b->now.visit_cost;
    b->now.best_visit = book_visits(t) - 1;
    RESIZE(b->solution, t->mix.plans.count);
    COPY(b->solution.at, t->mix.plans.at, t->mix.plans.count);
    RESIZE(b->weights, t->mix.weights.count);
    COPY(b->weights.at, t->mix.weights.at, t->mix.weights.count);
    return NULL;
}

double book_estimated_gap(const study *t)
{
    const figures *now = &t->book.now;
    if (isinf(now->visit_cost))
        return NAN;
    return fmax(now->visit_cost - now->floor, 0) / fmax(1, fabs(now->visit_cost));
}
