/* Sets up groups of origins, and answers for them with plain cuts. */
#include "workers/oracles/assignment/assignment.h"

#include "common/base/random.h"
#include "workers/oracles/assignment/refining.h"

static failure *lay_out_batches(origin_group *g)
{
    assignment *a = g->shared;
    int per_class = (g->origins.count + LANES - 1) / LANES, count = per_class * a->class_count;
    NEW(&g->memory, g->batches, count);
    NEW(&g->memory, g->turn, count);
    g->batch_count = count;
    for (int i = 0; i < count; i++) {
        batch *b = &g->batches[g->turn[i] = i];
        int before = i % per_class * LANES, left = g->origins.count - before;
        b->trips = &a->now.classes[i / per_class];
        b->first_origin = g->origins.first + before;
        b->origin_count = left < LANES ? left : LANES;
        if (a->now.refine)
            TRY(batch_create(b, &a->pool, a->graph->link_count));
    }
    random_shuffle(&(random_stream){(uint64_t)g->number}, g->turn, count);
    return NULL;
}

static origin_group *take_carried(assignment *a, int group)
{
    origin_group **at = &a->carried;
    while (*at && (*at)->number != group)
        at = &(*at)->next_kept;
    origin_group *g = *at;
    if (g) {
        *at = g->next_kept;
        g->carried = true;
        g->log.count = 0;
    }
    return g;
}

static failure *open_group(void *problem, int group, block_range origins, void **state)
{
    assignment *a = problem;
    if ((*state = take_carried(a, group)))
        return a->rescaler.graph ? NULL : rescaler_create(&a->rescaler, &a->memory, a->graph);
    origin_group *g = *state = malloc(sizeof *g);
    NEED(g);
    *g = (origin_group){.shared = a, .number = group, .origins = origins, .base = a->kept};
    while (g->base && g->base->number != group)
        g->base = g->base->next_kept;
    NEW(&g->memory, g->demand_step, a->class_count);
    for (int c = 0; c < a->class_count; c++)
        if (a->now.refine && a->now.classes[c].made) {
            const int *first = a->now.classes[c].demand.first + origins.first;
            NEW(&g->memory, g->demand_step[c], first[origins.count] - first[0]);
        }
    return lay_out_batches(g);
}

static void free_group(origin_group *g)
{
    for (int i = 0; i < g->batch_count; i++)
        batch_free(&g->batches[i]);
    free(g->log.at);
    arena_free(&g->memory);
    free(g);
}

static void close_group(void *state)
{
    origin_group *g = state;
    assignment *a = g->shared;
    origin_group **list = a->now.in_series ? &a->carried : a->now.keep ? &a->kept : NULL;
    if (list && a->now.refine) {
        g->next_kept = *list;
        *list = g;
    } else {
        free_group(g);
    }
}

static void free_groups(origin_group *list)
{
    for (origin_group *g = list, *next = NULL; g; g = next) {
        next = g->next_kept;
        free_group(g);
    }
}

void assignment_end_series(assignment *a)
{
    free_groups(a->carried);
    a->carried = NULL;
}

static failure *prepare(void *problem, const query *m, bool exact)
{
    assignment *a = problem;
    if (!exact) {
        local_prices_follow(&a->local_prices, m, m->changed, m->changed_count);
        return NULL;
    }
    for (int c = 0; c < a->class_count; c++)
        TRY(router_set_costs(&a->routers[c], m->price, a->now.classes[c].surcharge, a->costs[c]));
    return NULL;
}

static failure *evaluate_plainly(void *state, const query *m, answer *out)
{
    (void)m;
    const origin_group *g = state;
    assignment *a = g->shared;
    precise_sum cost = {0}, constant = {0};
    for (const batch *b = g->batches; b < g->batches + g->batch_count; b++) {
        int count[LANES] = {0};
        double *total = group_total_for(a, b);
        sum_add(&cost, group_search(a, b));
        group_load(a, b, count);
        for (int lane = 0; lane < b->origin_count; lane++)
            for (const link_load *l = loads_of(a, lane); l < loads_of(a, lane) + count[lane]; l++)
                total[l->link] += l->volume;
        group_add_batch(g, b, &constant);
    }
    out->value = sum_value(cost);
    return group_answer(a, constant, out);
}

static failure *recover_plainly(void *state, const query *m, double share)
{
    (void)m;
    const origin_group *g = state;
    assignment *a = g->shared;
    for (const batch *b = g->batches; b < g->batches + g->batch_count; b++) {
        int count[LANES] = {0};
        group_search(a, b);
        group_load(a, b, count);
        for (int lane = 0; lane < b->origin_count; lane++) {
            bush tree = {router_of(a, b)->origins[lane], count[lane], loads_of(a, lane), false};
            for (const link_load *l = tree.loads; l < tree.loads + tree.count; l++)
                analysis_add_flow(a->now.analysis, class_of(a, b), l->link, share * l->volume);
            TRY(group_analyse_origin(a, b, lane, &tree, share));
        }
    }
    return NULL;
}

failure *assignment_create(assignment *a, const graph *g, const demand *all_trips, int class_count,
                           path_method method)
{
    *a = (assignment){.graph = g};
    NEW(&a->memory, a->routers, class_count);
    NEW(&a->memory, a->costs, class_count);
    a->class_count = class_count;
    for (int c = 0; c < class_count; c++) {
        TRY(router_create(&a->routers[c], g, method, all_trips->origin_count));
        NEW(&a->memory, a->costs[c], g->link_count);
    }
    TRY(loader_create(&a->loader, &a->memory, g));
    NEW(&a->memory, a->total, g->link_count);
    NEW(&a->memory, a->class_total, g->link_count);
    NEW(&a->memory, a->loads, LANES * (size_t)g->node_count);
    NEW(&a->memory, a->pool.empty, 1);
    TRY(detour_finder_create(&a->detour_finder, &a->memory, g, &a->pool));
    TRY(local_prices_create(&a->local_prices, &a->memory, &a->now.cost, g->link_count));
    TRY(elastic_step_create(&a->elastic, &a->memory, g));
    NEW(&a->memory, a->work, all_trips->origin_count);
    demand_expected_work(all_trips, a->work);
    return NULL;
}

void assignment_set_case(assignment *a, assignment_case given, decomposition *d)
{
    if (!given.in_series || !given.refine)
        assignment_end_series(a);
    if (a->now.keep)
        a->kept_rows = a->pool.memory;
    else if (!a->carried)
        arena_free(&a->pool.memory);
    if (!a->carried)
        a->pool = (row_pool){.empty = a->pool.empty};
    a->now = given;
    a->oracle = given.refine ? REFINING
                             : (oracle){.evaluate = evaluate_plainly, .recover = recover_plainly};
    a->oracle.open = open_group;
    a->oracle.close = close_group;
    a->oracle.prepare = prepare;
    a->oracle.recover = given.analysis ? a->oracle.recover : NULL;
    *d = (decomposition){.price_count = a->graph->link_count,
                         .block_count = given.classes->demand.origin_count,
                         .block_work = a->work,
                         .smooth = given.cost,
                         .oracle = &a->oracle,
                         .problem = a};
}

failure *assignment_least_costs(assignment *a, const trip_class *c, const double *price,
                                double *least)
{
    router *r = a->routers;
    const demand *d = &c->demand;
    TRY(router_set_costs(r, price, c->surcharge, a->costs[0]));
    for (int o = 0; o < d->origin_count; o++) {
        if (o % LANES == 0)
            router_search(r, d->origin + o,
                          d->origin_count - o < LANES ? d->origin_count - o : LANES);
        for (int p = d->first[o]; p < d->first[o + 1]; p++)
            least[d->given_pair[p]] = r->distance[d->destination[p]].at[o % LANES];
    }
    return NULL;
}

void assignment_free(assignment *a)
{
    free_groups(a->kept);
    free_groups(a->carried);
    for (int c = 0; c < a->class_count; c++)
        router_free(&a->routers[c]);
    detour_finder_free(&a->detour_finder);
    arena_free(&a->pool.memory);
    arena_free(&a->kept_rows);
    arena_free(&a->memory);
}
