#include "workers/oracles/assignment/find_detours.h"

enum { COSTLY, CHEAP };

/* A detour is kept through this many exact passes without being used. */
enum { MOST_IDLE = 1 };

/* Far from equilibrium the shortest paths are soon out of date, so only the worse links get a
 * detour: those whose excess is above the mean times min(1, CHOOSINESS sqrt(relative gap)). */
static const double CHOOSINESS = 20;

/* Once there is one costly link for this many nodes, whole trees are cheaper than tracing link by
 * link. */
enum { NODES_PER_COSTLY_LINK = 20 };

/* A detour also serves another origin if it can move this share of that origin's costly flow. */
static const double SERVED_SHARE = 0.25;

failure *detour_finder_create(detour_finder *s, arena *owner, const graph *g, row_pool *pool)
{
    *s = (detour_finder){.pool = pool};
    NEW(owner, s->costly, g->link_count + 1);
    for (int side = COSTLY; side <= CHEAP; side++) {
        NEW(owner, s->side[side], 2 * (size_t)g->node_count + 2);
        NEW(owner, s->depth[side], g->node_count);
    }
    return NULL;
}

void detour_finder_free(detour_finder *s)
{
    free(s->known.at);
}

static void forget_idle(batch *b)
{
    size_t kept = 0;
    int links = 0;
    for (size_t k = 0; k < b->detours.count; k++) {
        detour d = b->detours.at[k];
        int length = d.length[0] + d.length[1];
        if (++d.idle > MOST_IDLE)
            continue;
        memmove(b->links.at + links, b->links.at + d.first, (size_t)length * sizeof(int));
        d.first = links;
        links += length;
        b->detours.at[kept++] = d;
    }
    b->detours.count = kept;
    b->links.count = (size_t)links;
}

/* The slot that holds the detour with this hash, or the free one where it would go. */
static int *slot_for(const detour_finder *s, const batch *b, uint64_t hash)
{
    size_t at = hash & (s->known.count - 1);
    while (s->known.at[at] && b->detours.at[s->known.at[at] - 1].hash != hash)
        at = (at + 1) & (s->known.count - 1);
    return &s->known.at[at];
}

static failure *index_detours(detour_finder *s, const batch *b, size_t more)
{
    size_t size = 2;
    while (size < 2 * (b->detours.count + more))
        size *= 2;
    RESIZE(s->known, size);
    ZERO(s->known.at, size);
    for (size_t k = 0; k < b->detours.count; k++)
        *slot_for(s, b, b->detours.at[k].hash) = (int)k + 1;
    return NULL;
}

/* The link that brings most of the lane's flow to v; -1 if only rounding left any there. */
static int fullest_link_into(const graph *g, const batch *b, int lane, int v)
{
    int link = -1;
    double most = 0;
    for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++) {
        double flow = b->flow[a]->at[lane];
        link = flow > most ? a : link;
        most = flow > most ? flow : most;
    }
    return link;
}

static void unmark(detour_finder *s, int side, int count)
{
    for (int i = 0; i < count; i++)
        s->depth[side][s->router->graph->tail[s->side[side][i]]] = 0;
}

/* Extends whichever side is further from the origin, until one runs into the other. If the flow
 * runs into itself, it is going round a cycle, and that cycle is the detour. */
static bool trace(detour_finder *s, const batch *b, int lane, int link)
{
    router *r = s->router;
    const graph *g = r->graph;
    int origin = r->origins[lane], at[2] = {g->head[link], g->head[link]};
    int traced[2] = {0, 0}, side = COSTLY, cycle_start = 0;
    s->depth[CHEAP][g->head[link]] = 1;
    while (link >= 0) {
        s->side[side][traced[side]++] = link;
        int v = at[side] = g->tail[link];
        if (s->depth[!side][v] || s->depth[side][v])
            break;
        s->depth[side][v] = traced[side] + 1;
        bool cheap_is_further = r->distance[at[CHEAP]].at[lane] >= r->distance[at[COSTLY]].at[lane];
        side = at[CHEAP] != origin && (at[COSTLY] == origin || cheap_is_further) ? CHEAP : COSTLY;
        link = side == CHEAP ? router_link_into(r, lane, at[CHEAP])
                             : fullest_link_into(g, b, lane, at[COSTLY]);
    }
    if (s->depth[side][at[side]])
        cycle_start = s->depth[side][at[side]] - 1;
    s->costly_traced = traced[COSTLY];
    s->length[side] = traced[side] - cycle_start;
    s->length[!side] = cycle_start ? 0 : s->depth[!side][at[side]] - 1;

    s->depth[CHEAP][g->head[s->side[COSTLY][0]]] = 0;
    unmark(s, COSTLY, traced[COSTLY]);
    unmark(s, CHEAP, traced[CHEAP]);
    memmove(s->side[COSTLY], s->side[COSTLY] + cycle_start,
            (size_t)s->length[COSTLY] * sizeof(int));
    return link >= 0;
}

/* Returns the origins in `waiting` whose flow the traced detour also leads to a shortest path. */
static lane_set also_served(const detour_finder *s, const batch *b, int link, lane_set waiting)
{
    const router *r = s->router;
    const graph *g = r->graph;
    const lanes *start = &r->distance[g->tail[s->side[COSTLY][s->length[COSTLY] - 1]]];
    const lanes *end = &r->distance[g->head[link]];
    double cheap = 0;
    for (int i = 0; i < s->length[CHEAP]; i++)
        cheap += r->price[s->side[CHEAP][i]];
    lanes movable;
    r->kernels->least(b->flow, s->side[COSTLY], s->length[COSTLY], &movable);
    lane_set served = 0;
    for (int lane = 0; lane < LANES; lane++)
        served |= (lane_set)((start->at[lane] + cheap <= end->at[lane] * (1 + LANES_TIE)) &
                             (movable.at[lane] > SERVED_SHARE * b->flow[link]->at[lane]))
                  << lane;
    return served & waiting;
}

static failure *keep_traced(detour_finder *s, batch *b)
{
    int length = s->length[COSTLY] + s->length[CHEAP], *links = s->side[COSTLY];
    COPY(links + s->length[COSTLY], s->side[CHEAP], s->length[CHEAP]);
    detour found = {.length = {s->length[COSTLY], s->length[CHEAP]},
                    .hash = detour_hash(links, length)};
    int *slot = slot_for(s, b, found.hash);
    if (*slot) {
        detour *known = &b->detours.at[*slot - 1];
        known->idle = known->poor_visits = known->skipped_sweeps = 0;
        return NULL;
    }
    TRY(batch_add_detour(b, s->pool, found, links));
    *slot = (int)b->detours.count;
    return NULL;
}

static lane_set lanes_above(const detour_finder *s, const batch *b, costly_link costly,
                            double threshold)
{
    const router *r = s->router;
    const lanes *from = &r->distance[r->graph->tail[costly.link]];
    const lanes *to = &r->distance[r->graph->head[costly.link]];
    lane_set above = 0;
    for (lane_set left = costly.lanes; left; left &= left - 1) {
        int lane = __builtin_ctz(left);
        double extra = from->at[lane] + r->price[costly.link] - to->at[lane];
        above |= (lane_set)(extra * b->flow[costly.link]->at[lane] >= threshold) << lane;
    }
    return above;
}

failure *detour_finder_divert(detour_finder *s, router *r, batch *b, int lane, int link)
{
    s->router = r;
    bool met = trace(s, b, lane, link);
    if (!met) { /* what comes from nowhere is rounding */
        int last = s->side[COSTLY][s->costly_traced - 1];
        TRY(batch_use_links(b, s->pool, &last, 1));
        b->flow[last]->at[lane] = 0;
        return NULL;
    }
    lanes least, amount = {0};
    for (int side = COSTLY; side <= CHEAP; side++)
        TRY(batch_use_links(b, s->pool, s->side[side], s->length[side]));
    r->kernels->least(b->flow, s->side[COSTLY], s->length[COSTLY], &least);
    amount.at[lane] = least.at[lane];
    r->kernels->subtract(b->flow, s->side[COSTLY], s->length[COSTLY], &amount);
    r->kernels->add(b->flow, s->side[CHEAP], s->length[CHEAP], &amount);
    return NULL;
}

failure *find_detours(detour_finder *s, router *r, batch *b, double least_cost, double *total)
{
    s->router = r;
    double excess = 0;
    int count = r->kernels->measure_excess(r->graph, r->price, r->distance, b->flow, s->pool->empty,
                                           total, s->costly, &excess);
    size_t cases = 0;
    for (int i = 0; i < count; i++)
        cases += (size_t)__builtin_popcount(s->costly[i].lanes);
    double threshold = fmin(1, CHOOSINESS * sqrt(excess / least_cost)) * excess / (double)cases;

    if (count > r->graph->node_count / NODES_PER_COSTLY_LINK)
        router_grow_trees(s->router);
    forget_idle(b);
    TRY(index_detours(s, b, cases));
    for (const costly_link *costly = s->costly; costly < s->costly + count; costly++)
        for (lane_set waiting = lanes_above(s, b, *costly, threshold); waiting;) {
            int lane = __builtin_ctz(waiting);
            waiting &= waiting - 1;
            if (!trace(s, b, lane, costly->link))
                continue;
            if (waiting && s->length[CHEAP])
                waiting &= ~also_served(s, b, costly->link, waiting);
            TRY(keep_traced(s, b));
        }
    return NULL;
}
