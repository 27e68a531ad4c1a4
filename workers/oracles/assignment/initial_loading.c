#include "workers/oracles/assignment/initial_loading.h"

/* Taking one origin off one closed link needs about as many detours as it has ways to that link. */
enum { MOST_DIVERSIONS = 1000 };

static failure *load_shortest_paths(assignment *a, batch *b)
{
    int count[LANES] = {0};
    router_search(router_of(a, b), b->trips->demand.origin + b->first_origin, b->origin_count);
    group_load(a, b, count);

    /* Rows are taken in the order of the links, which is how each pass reads them. */
    for (int lane = 0; lane < b->origin_count; lane++)
        for (int i = 0; i < count[lane]; i++)
            marks_add(&a->local_prices.touched, loads_of(a, lane)[i].link);
    int used = marks_drain(&a->local_prices.touched, a->local_prices.index);
    TRY(batch_use_links(b, &a->pool, a->local_prices.index, used));
    for (int lane = 0; lane < b->origin_count; lane++)
        for (const link_load *l = loads_of(a, lane); l < loads_of(a, lane) + count[lane]; l++) {
            b->flow[l->link]->at[lane] = l->volume;
            a->total[l->link] += l->volume;
        }
    return NULL;
}

/* Returns the factor between the two batches' volumes, or 0 if their pairs differ. */
static double growth_since(const batch *base, const batch *b)
{
    const demand *was = &base->trips->demand, *is = &b->trips->demand;
    int from = was->first[b->first_origin], to = is->first[b->first_origin];
    int count = is->first[b->first_origin + b->origin_count] - to;
    bool same =
        count == was->first[b->first_origin + b->origin_count] - from &&
        (is->given_pair == was->given_pair ||
         memcmp(is->given_pair + to, was->given_pair + from, (size_t)count * sizeof(int)) == 0);
    return same ? is->volume[to] / was->volume[from] : 0;
}

static failure *scale_flows(assignment *a, batch *b, const batch *base, double growth)
{
    const trip_class *c = b->trips;
    for (int link = 0; link < a->graph->link_count; link++)
        if (b->flow[link] != a->pool.empty) {
            TRY(batch_use_links(b, &a->pool, &link, 1));
            for (int lane = 0; lane < LANES; lane++)
                b->flow[link]->at[lane] *= growth;
        }
    const int *first = c->demand.first + b->first_origin;
    const double *was = trips_made(base->trips) + base->trips->demand.first[b->first_origin];
    for (int p = first[0]; c->made && p < first[b->origin_count]; p++)
        c->made[p] = growth * was[p - first[0]];
    return NULL;
}

static bool carries_flow(const assignment *a, const batch *b, int link)
{
    lanes flow;
    return a->routers->kernels->least(b->flow, &link, 1, &flow) > 0;
}

static bool uses_closed_link(const assignment *a, const batch *b)
{
    for (int link = 0; b->trips->surcharge && link < a->graph->link_count; link++)
        if (isinf(b->trips->surcharge[link]) && carries_flow(a, b, link))
            return true;
    return false;
}

/* Flow must leave the closed links, and those that only they led to. */
static failure *divert(assignment *a, batch *b)
{
    router *r = router_of(a, b);
    const graph *g = a->graph;
    router_search(r, b->trips->demand.origin + b->first_origin, b->origin_count);
    for (int link = 0; link < g->link_count; link++)
        for (int lane = 0; b->flow[link] != a->pool.empty && lane < b->origin_count; lane++) {
            bool cut_off = isinf(r->price[link] + r->distance[g->tail[link]].at[lane]) &&
                           isfinite(r->distance[g->head[link]].at[lane]);
            for (int k = 0; cut_off && b->flow[link]->at[lane] > 0 && k < MOST_DIVERSIONS; k++)
                TRY(detour_finder_divert(&a->detour_finder, r, b, lane, link));
        }
    return NULL;
}

/* Leaves the batch empty, and `entered` false, if the base is of no use. */
static failure *load_from_base(assignment *a, batch *b, const batch *base, bool *entered)
{
    double growth = growth_since(base, b);
    if (growth == 0)
        return NULL;
    TRY(batch_borrow(b, &a->pool, base, a->graph->link_count));
    if (growth != 1 || b->trips->made)
        TRY(scale_flows(a, b, base, growth));
    if (uses_closed_link(a, b))
        TRY(divert(a, b));
    *entered = !uses_closed_link(a, b);
    if (*entered)
        a->routers->kernels->add_up(b->flow, a->pool.empty, a->graph->link_count, a->total);
    else
        batch_empty(b, &a->pool, a->graph->link_count);
    return NULL;
}

/* Puts on shortest paths the trips that the rescaling could not place. */
static failure *load_stranded(assignment *a, batch *b)
{
    rescaler *s = &a->rescaler;
    router *r = router_of(a, b);
    router_search(r, b->trips->demand.origin + b->first_origin, b->origin_count);
    for (int lane = 0; lane < b->origin_count; lane++) {
        demand left = rescale_take_stranded(s, lane, &r->origins[lane]);
        int count = loader_load(&a->loader, r, lane, &left, 0, a->loads);
        for (const link_load *l = a->loads; l < a->loads + count; l++) {
            TRY(batch_use_links(b, &a->pool, &l->link, 1));
            b->flow[l->link]->at[lane] += l->volume;
        }
    }
    return NULL;
}

static failure *load_carried(assignment *a, batch *b, answer *out)
{
    batch_renew_detours(b);
    if (rescale_batch(&a->rescaler, b, a->pool.empty))
        out->effort += shift_expected_effort(b);
    if (a->rescaler.stranded_count)
        TRY(load_stranded(a, b));
    a->routers->kernels->add_up(b->flow, a->pool.empty, a->graph->link_count, a->total);
    return NULL;
}

/* The master wants only the flows of this answer, and not its constant. */
failure *group_load_initial(void *state, const query *m, int stage, int stages, answer *out)
{
    (void)m;
    origin_group *g = state;
    assignment *a = g->shared;
    for (int turn = (stage + out->group) % stages; turn < g->batch_count; turn += stages) {
        batch *b = &g->batches[g->turn[turn]];
        bool entered = g->carried || !batch_has_trips(b);
        if (g->carried)
            TRY(load_carried(a, b, out));
        if (!entered && g->base)
            TRY(load_from_base(a, b, &g->base->batches[g->turn[turn]], &entered));
        if (!entered)
            TRY(load_shortest_paths(a, b));
        if (a->now.in_series)
            TRY(rescale_note_demand(b));
    }
    return group_answer(a, (precise_sum){0}, out);
}
