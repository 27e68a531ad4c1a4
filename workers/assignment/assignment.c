#include "workers/assignment/assignment.h"

#include "common/random.h"
#include "common/sum.h"

/* A detour is worth a visit in every sweep while it can gain this many times its share of the gap.
 */
static const double WORTHWHILE = 2;

/* A group with little to do sweeps again, up to this often, while the others finish the round. */
enum { MOST_SWEEPS_PER_ROUND = 2 };

typedef struct origin_group {
    assignment *shared;
    block_range origins;
    batch *batches;
    int batch_count;
    int *turn;     /* the batches in a shuffled order, so that neighbours are not swept in a row */
    int next_turn; /* where the next round starts */
    shift_log log;
} origin_group;

static failure *open_group(void *problem, int group, block_range origins, void **state)
{
    assignment *a = problem;
    origin_group *g = NULL;
    NEW(&a->memory, g, 1);
    int count = (origins.count + LANES - 1) / LANES;
    NEW(&a->memory, g->batches, count);
    NEW(&a->memory, g->turn, count);
    g->shared = a;
    g->origins = origins;
    g->batch_count = count;
    *state = g;
    for (int i = 0; i < count; i++) {
        batch *b = &g->batches[g->turn[i] = i];
        b->first_origin = origins.first + i * LANES;
        b->origin_count = i < count - 1 ? LANES : origins.count - i * LANES;
        if (a->stock.empty)
            TRY(batch_create(b, &a->stock, a->graph->link_count));
    }
    random_shuffle(&(random_stream){(uint64_t)group}, g->turn, count);
    return NULL;
}

static void close_group(void *state)
{
    origin_group *g = state;
    for (int i = 0; i < g->batch_count; i++)
        batch_free(&g->batches[i]);
    free(g->log.at);
}

static failure *prepare(void *problem, const market *m, bool exact)
{
    assignment *a = problem;
    if (!exact) {
        draft_follow(&a->draft, m, m->changed, m->changed_count);
        return NULL;
    }
    return router_set_prices(&a->router, m->price);
}

/* Returns the cost of the batch's demand on shortest paths. */
static double search(assignment *a, const batch *b)
{
    router_search(&a->router, a->demand->origin + b->first_origin, b->origin_count);
    precise_sum cost = {0};
    for (int lane = 0; lane < b->origin_count; lane++)
        sum_add(&cost, loader_least_cost(&a->router, lane, a->demand, b->first_origin + lane));
    return sum_value(cost);
}

static link_load *loads_of(const assignment *a, int lane)
{
    return a->loads + (size_t)lane * (size_t)a->graph->node_count;
}

/* Puts the batch's demand on the paths just found, and adds it to the total. */
static void load(assignment *a, const batch *b, int count[LANES])
{
    router_grow_trees(&a->router);
    for (int lane = 0; lane < b->origin_count; lane++) {
        link_load *loads = loads_of(a, lane);
        count[lane] =
            loader_load(&a->loader, &a->router, lane, a->demand, b->first_origin + lane, loads);
        for (int i = 0; i < count[lane]; i++)
            a->total[loads[i].link] += loads[i].volume;
    }
}

static failure *answer_with_total(assignment *a, answer *out)
{
    int count = a->graph->link_count;
    TRY(cuts_add_dense(out->cuts, (cut){.group = out->group}, a->total, count));
    ZERO(a->total, count);
    return NULL;
}

static failure *evaluate_plainly(void *state, const market *m, answer *out)
{
    (void)m;
    origin_group *g = state;
    precise_sum cost = {0};
    for (int i = 0, count[LANES]; i < g->batch_count; i++) {
        sum_add(&cost, search(g->shared, &g->batches[i]));
        load(g->shared, &g->batches[i], count);
    }
    out->value = sum_value(cost);
    return answer_with_total(g->shared, out);
}

static failure *enter_batch(assignment *a, batch *b)
{
    int count[LANES] = {0};
    router_search(&a->router, a->demand->origin + b->first_origin, b->origin_count);
    load(a, b, count);

    /* Rows are taken in the order of the links, which is how each pass reads them. */
    for (int lane = 0; lane < b->origin_count; lane++)
        for (int i = 0; i < count[lane]; i++)
            marks_add(&a->draft.touched, loads_of(a, lane)[i].link);
    int used = marks_drain(&a->draft.touched, a->draft.index);
    TRY(batch_use_links(b, &a->stock, a->draft.index, used));
    for (int lane = 0; lane < b->origin_count; lane++)
        for (const link_load *l = loads_of(a, lane); l < loads_of(a, lane) + count[lane]; l++)
            b->flow[l->link]->at[lane] = l->volume;
    return NULL;
}

static failure *enter(void *state, const market *m, int stage, int stages, answer *out)
{
    (void)m;
    origin_group *g = state;
    for (int turn = (stage + out->group) % stages; turn < g->batch_count; turn += stages)
        TRY(enter_batch(g->shared, &g->batches[g->turn[turn]]));
    return answer_with_total(g->shared, out);
}

static failure *evaluate_and_scout(void *state, const market *m, answer *out)
{
    (void)m;
    origin_group *g = state;
    assignment *a = g->shared;
    precise_sum cost = {0};
    for (batch *b = g->batches; b < g->batches + g->batch_count; b++) {
        double own = search(a, b);
        sum_add(&cost, own);
        TRY(scout_survey(&a->scout, b, own, a->total));
        out->effort += shift_expected_effort(b);
    }
    g->next_turn = 0;
    out->value = sum_value(cost);
    return answer_with_total(a, out);
}

static failure *refine(void *state, const market *m, answer *out)
{
    origin_group *g = state;
    assignment *a = g->shared;
    double detours = 1, spent = 0;
    for (int i = 0; i < g->batch_count; i++)
        detours += (double)g->batches[i].detours.count;
    double worthwhile =
        WORTHWHILE * m->excess * g->origins.count / a->demand->origin_count / detours;

    g->log.count = 0;
    int most = MOST_SWEEPS_PER_ROUND * g->batch_count;
    for (int k = 0; k < most && spent <= m->effort; k++) {
        batch *b = &g->batches[g->turn[g->next_turn++ % g->batch_count]];
        TRY(shift_batch(b, a->router.kernels, &a->draft, worthwhile, &g->log));
        spent += b->effort;
    }
    for (int turn = 0; turn < g->batch_count; turn++) {
        const batch *b = &g->batches[g->turn[turn]];
        bool swept = turn < g->next_turn;
        out->excess += swept ? b->excess : INFINITY;
        out->effort += swept ? b->effort : shift_expected_effort(b);
    }
    return draft_close(&a->draft, out);
}

static void settle(void *state, double share)
{
    origin_group *g = state;
    shift_back(&g->log, g->shared->router.kernels, share);
}

static failure *recover(void *state, const market *m, double share)
{
    (void)m, (void)share;
    const origin_group *g = state;
    assignment *a = g->shared;
    const demand *trips = a->demand;
    peeling flows = {.graph = a->graph, .flow = a->total};
    NEW(&a->memory, flows.supply, a->graph->node_count);
    for (int i = 0; i < g->origins.count; i++) {
        int o = g->origins.first + i;
        for (int link = 0; link < a->graph->link_count; link++)
            flows.flow[link] = g->batches[i / LANES].flow[link]->at[i % LANES];
        flows.supply[trips->origin[o]] = INFINITY;
        for (int p = trips->first[o]; p < trips->first[o + 1]; p++)
            TRY(routes_peel(a->routes, &flows, trips->given_pair[p], trips->destination[p],
                            trips->volume[p]));
        flows.supply[trips->origin[o]] = 0;
    }
    return NULL;
}

static failure *save_group(void *state, record *to)
{
    origin_group *g = state;
    return batches_save(g->batches, g->batch_count, g->shared->graph->link_count, to);
}

static failure *load_group(void *state, const record *from)
{
    origin_group *g = state;
    assignment *a = g->shared;
    return batches_load(g->batches, g->batch_count, &a->stock, a->graph->link_count, from);
}

static const oracle PLAIN = {
    .open = open_group, .close = close_group, .prepare = prepare, .evaluate = evaluate_plainly};

static const oracle REFINING = {.open = open_group,
                                .close = close_group,
                                .prepare = prepare,
                                .evaluate = evaluate_and_scout,
                                .enter = enter,
                                .refine = refine,
                                .settle = settle,
                                .save = save_group,
                                .load = load_group};

failure *assignment_create(assignment *a, const graph *g, const demand *trips, smooth_term cost,
                           assignment_method method, decomposition *d)
{
    *a = (assignment){.graph = g, .demand = trips, .cost = cost, .routes = method.routes};
    a->oracle = method.refine ? REFINING : PLAIN;
    a->oracle.recover = method.routes ? recover : NULL;
    TRY(router_create(&a->router, g, method.paths, trips->origin_count));
    TRY(loader_create(&a->loader, &a->memory, g));
    NEW(&a->memory, a->total, g->link_count);
    NEW(&a->memory, a->loads, LANES * (size_t)g->node_count);
    if (method.refine) {
        TRY(row_stock_create(&a->stock));
        TRY(scout_create(&a->scout, &a->memory, &a->router, &a->stock));
        TRY(draft_create(&a->draft, &a->memory, &a->cost, g->link_count));
    }

    /* Every origin is swept across the whole graph; its flows reach further with more destinations,
     * though ever more slowly. */
    double *work = NULL,
           pairs_each = (double)trips->first[trips->origin_count] / trips->origin_count;
    NEW(&a->memory, work, trips->origin_count);
    for (int o = 0; o < trips->origin_count; o++)
        work[o] = 0.5 + sqrt((trips->first[o + 1] - trips->first[o]) / pairs_each);

    *d = (decomposition){.price_count = g->link_count,
                         .block_count = trips->origin_count,
                         .block_work = work,
                         .smooth = cost,
                         .oracle = &a->oracle,
                         .problem = a};
    return NULL;
}

void assignment_free(assignment *a)
{
    router_free(&a->router);
    scout_free(&a->scout);
    arena_free(&a->stock.memory);
    arena_free(&a->memory);
}
