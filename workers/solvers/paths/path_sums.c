/* The nodes are taken by their distance from one of the origins. For its neighbours too, the sums
 * to a node's predecessor are then nearly always known already. */
#include "workers/solvers/paths/path_sums.h"

/* That order jumps about in memory, so a node's data is fetched this many nodes before its turn. */
enum { AHEAD = 6 };

failure *path_sums_create(path_sums *s, arena *owner, const graph *g)
{
    NEW(owner, s->to_node, g->node_count);
    NEW(owner, s->done, g->node_count);
    NEW(owner, s->order, g->node_count + 2 * AHEAD);
    NEW(owner, s->first_in_band, g->node_count + 2);
    NEW(owner, s->band, g->node_count);
    NEW(owner, s->branch, g->node_count);
    return NULL;
}

/* A counting sort into as many bands of distance as there are nodes. */
static void order_nodes(path_sums *s, const router *r, int lane)
{
    int nodes = r->graph->node_count;
    double furthest = 0;
    for (int v = 0; v < nodes; v++) {
        double distance = r->distance[v].at[lane];
        furthest = distance > furthest && isfinite(distance) ? distance : furthest;
    }
    ZERO(s->first_in_band, nodes + 2);
    for (int v = 0; v < nodes; v++) {
        double distance = r->distance[v].at[lane];
        s->band[v] = distance < furthest ? (int)(distance / furthest * nodes) : nodes;
        s->first_in_band[s->band[v] + 1]++;
    }
    for (int band = 0; band < nodes; band++)
        s->first_in_band[band + 1] += s->first_in_band[band];
    for (int v = 0; v < nodes; v++)
        s->order[s->first_in_band[s->band[v]]++] = v;
}

static lane_set lanes_over(const int tree[LANES], int link)
{
    lane_set found = 0;
#pragma GCC unroll 1 /* unrolled first, the loop would not become vector code */
    for (int lane = 0; lane < LANES; lane++)
        found |= LANE_BIT[lane] & -(lane_set)(tree[lane] == link);
    return found;
}

static inline measures extended(measures before, measures link)
{
    for (int i = 0; i < MEASURES; i++)
        before.of[i] += link.of[i];
    return before;
}

static void extend(path_sums *s, int tail, path_step step, measures link)
{
    int head = step.head;
    const measures *restrict before = s->to_node[tail];
    measures *restrict after = s->to_node[head];
    lane_set ready = step.lanes & s->done[tail];
    s->done[head] |= ready;
    if (ready == ALL_LANES)
        for (int lane = 0; lane < LANES; lane++)
            after[lane] = extended(before[lane], link);
    else
        for (; ready; ready &= ready - 1)
            after[__builtin_ctz(ready)] = extended(before[__builtin_ctz(ready)], link);
}

/* Traces paths back from v to where their sums are known. At least one of the `wanted` origins is
 * then done at v; those whose paths part from its own may not be. */
static void follow_branch(path_sums *s, router *r, int v, lane_set wanted, const measures *of_link)
{
    const graph *g = r->graph;
    int length = 0;
    while (wanted) {
        int lane = __builtin_ctz(wanted), link = r->tree[v][lane];
        path_step step = r->may_circle[link]
                             ? (path_step){v, router_link_into(r, lane, v), LANE_BIT[lane]}
                             : (path_step){v, link, lanes_over(r->tree[v], link) & ~s->done[v]};
        s->branch[length++] = step;
        v = g->tail[step.link];
        wanted &= step.lanes & ~s->done[v];
    }
    while (length--)
        extend(s, g->tail[s->branch[length].link], s->branch[length],
               of_link[s->branch[length].link]);
}

/* Left as a call, it would be dropped for having no effect. */
__attribute__((always_inline)) static inline void
fetch_ahead(const path_sums *s, const router *r, const int *turn, const measures *of_link)
{
    int soon = turn[AHEAD], link = r->graph->first_in[soon];
    __builtin_prefetch(&r->graph->first_in[turn[AHEAD + AHEAD]]);
    __builtin_prefetch(r->tree[soon]);
    __builtin_prefetch(&r->graph->tail[link]);
    __builtin_prefetch(&r->may_circle[link]);
    for (int a = link; a < r->graph->first_in[soon + 1]; a += 2)
        __builtin_prefetch(&of_link[a]);
    for (int lane = 0; lane < LANES; lane += 2)
        __builtin_prefetch(&s->to_node[soon][lane], 1);
}

void path_sums_find(path_sums *s, router *r, int count, const measures *of_link)
{
    int nodes = r->graph->node_count;
    router_grow_trees(r);
    order_nodes(s, r, count / 2);
    ZERO(s->done, nodes);
    for (int lane = 0; lane < count; lane++) {
        s->done[r->origins[lane]] |= LANE_BIT[lane];
        s->to_node[r->origins[lane]][lane] = (measures){{0}};
    }
    for (int i = 0; i < nodes; i++) {
        int v = s->order[i];
        fetch_ahead(s, r, s->order + i, of_link);
        lane_set reaching = ((1U << count) - 1) & ~lanes_over(r->tree[v], -1);
        while (reaching & ~s->done[v])
            follow_branch(s, r, v, reaching & ~s->done[v], of_link);
    }
}
