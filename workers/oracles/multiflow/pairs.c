#include "workers/oracles/multiflow/pairs.h"

#include "common/base/sum.h"

/* A path is new only if it beats the known ones by more than this share. */
static const double TIE = 1e-13;

typedef struct pair_group {
    pair_flows *shared;
    block_range pairs;
} pair_group;

static failure *open_group(void *problem, int group, block_range pairs, void **state)
{
    (void)group;
    pair_flows *p = problem;
    pair_group *g = &p->groups[pairs.first];
    *g = (pair_group){p, pairs};
    *state = g;
    return NULL;
}

static failure *prepare(void *problem, const query *m, bool exact)
{
    (void)exact;
    pair_flows *p = problem;
    for (int a = 0; a < p->router.graph->link_count; a++)
        p->length[a] = p->unit_cost[a] + m->price[a];
    p->searched = -1;
    return router_set_prices(&p->router, p->length);
}

/* Brings the router to the pair's origin, and returns its lane. Groups are asked in order, so each
 * batch is searched once. */
static int lane_of(pair_flows *p, int pair)
{
    int origin = p->origin_of[pair], batch = origin / LANES, first = batch * LANES;
    if (batch != p->searched) {
        int left = p->demand->origin_count - first;
        router_search(&p->router, p->demand->origin + first, left < LANES ? left : LANES);
        p->searched = batch;
    }
    return origin - first;
}

/* Leaves the pair's shortest path in `path`, last link first. Returns its length. */
static int trace(pair_flows *p, int pair)
{
    int lane = lane_of(p, pair), length = 0;
    for (int v = p->demand->destination[pair]; v != p->router.origins[lane]; length++) {
        p->path[length] = router_link_into(&p->router, lane, v);
        v = p->router.graph->tail[p->path[length]];
    }
    return length;
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    (void)m;
    const pair_group *g = state;
    pair_flows *p = g->shared;
    precise_sum value = {0};
    cut shape = {.group = out->group};
    for (int pair = g->pairs.first; pair < g->pairs.first + g->pairs.count; pair++) {
        int lane = lane_of(p, pair);
        double volume = p->demand->volume[pair];
        sum_add(&value, volume * p->router.distance[p->demand->destination[pair]].at[lane]);
        out->value = sum_value(value);
        if (g->pairs.count == 1 && out->value >= out->known * (1 - TIE))
            return NULL;
        for (int i = 0, length = trace(p, pair); i < length; i++) {
            marks_add(&p->used, p->path[i]);
            p->total[p->path[i]] += volume;
        }
    }
    shape.length = marks_drain(&p->used, p->index);
    for (int e = 0; e < shape.length; e++) {
        p->value[e] = p->total[p->index[e]];
        p->total[p->index[e]] = 0;
        shape.constant += p->value[e] * p->unit_cost[p->index[e]];
    }
    return cuts_add(out->cuts, shape, p->index, p->value);
}

static failure *recover(void *state, const query *m, double share)
{
    (void)m;
    const pair_group *g = state;
    pair_flows *p = g->shared;
    for (int pair = g->pairs.first; pair < g->pairs.first + g->pairs.count; pair++)
        TRY(routes_add(p->routes, p->demand->given_pair[pair], p->path, trace(p, pair),
                       share * p->demand->volume[pair]));
    return NULL;
}

failure *pair_flows_create(pair_flows *p, const graph *g, const demand *pairs,
                           const double *unit_cost, path_method method, route_list *routes,
                           decomposition *d)
{
    static const oracle SHORTEST_PATHS = {
        .open = open_group, .prepare = prepare, .evaluate = evaluate, .recover = recover};
    int count = pairs->first[pairs->origin_count];
    *p = (pair_flows){.demand = pairs, .unit_cost = unit_cost, .routes = routes};
    TRY(router_create(&p->router, g, method, pairs->origin_count));
    TRY(marks_create(&p->used, &p->memory, g->link_count));
    NEW(&p->memory, p->length, g->link_count);
    NEW(&p->memory, p->total, g->link_count);
    NEW(&p->memory, p->index, g->link_count);
    NEW(&p->memory, p->value, g->link_count);
    NEW(&p->memory, p->path, g->node_count);
    NEW(&p->memory, p->origin_of, count);
    NEW(&p->memory, p->groups, count);
    for (int o = 0; o < pairs->origin_count; o++)
        for (int pair = pairs->first[o]; pair < pairs->first[o + 1]; pair++)
            p->origin_of[pair] = o;
    *d = (decomposition){.price_count = g->link_count,
                         .block_count = count,
                         .default_groups = count,
                         .sparse_cuts = true,
                         .oracle = &SHORTEST_PATHS,
                         .problem = p};
    return NULL;
}

void pair_flows_free(pair_flows *p)
{
    router_free(&p->router);
    arena_free(&p->memory);
}
