#include "workers/solvers/paths/demand.h"

#include <stdint.h>

/* Separators have high numbers wherever they lie, so the lowest number nearby places a node. */
static int place_of(const graph *g, int v)
{
    int lowest = v;
    for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++)
        lowest = g->head[g->out_link[i]] < lowest ? g->head[g->out_link[i]] : lowest;
    return lowest;
}

typedef struct placed_origin {
    int place, node;
} placed_origin;

static int by_place(const void *left, const void *right)
{
    const placed_origin *a = left, *b = right;
    return a->place != b->place ? a->place - b->place : a->node - b->node;
}

failure *demand_create(demand *d, arena *owner, const graph *g, int pair_count, const int *from,
                       const int *to, const double *volume, const int *node)
{
    int *next = NULL; /* by node: first its number of pairs, then where its next pair goes */
    placed_origin *placed = NULL;
    *d = (demand){0};
    NEW(owner, next, g->node_count);
    NEW(owner, placed, g->node_count);
    for (int p = 0; p < pair_count; p++)
        if (next[node[from[p]]]++ == 0)
            placed[d->origin_count++] = (placed_origin){place_of(g, node[from[p]]), node[from[p]]};
    qsort(placed, (size_t)d->origin_count, sizeof *placed, by_place);

    NEW(owner, d->origin, d->origin_count);
    NEW(owner, d->first, d->origin_count + 1);
    NEW(owner, d->destination, pair_count);
    NEW(owner, d->volume, pair_count);
    NEW(owner, d->given_pair, pair_count);
    for (int o = 0; o < d->origin_count; o++) {
        int v = d->origin[o] = placed[o].node;
        d->first[o + 1] = d->first[o] + next[v];
        next[v] = d->first[o];
    }
    for (int p = 0; p < pair_count; p++) {
        int at = next[node[from[p]]]++;
        d->destination[at] = node[to[p]];
        d->volume[at] = volume[p];
        d->given_pair[at] = p;
    }
    return NULL;
}

failure *demand_select(demand *d, arena *owner, const demand *from, const bool *wanted,
                       double scale)
{
    int count = 0;
    for (int p = 0; p < from->first[from->origin_count]; p++)
        count += wanted[p];
    *d = (demand){.origin_count = from->origin_count, .origin = from->origin};
    NEW(owner, d->first, d->origin_count + 1);
    NEW(owner, d->destination, count);
    NEW(owner, d->volume, count);
    NEW(owner, d->given_pair, count);
    for (int o = 0, kept = 0; o < d->origin_count; d->first[++o] = kept)
        for (int p = from->first[o]; p < from->first[o + 1]; p++)
            if (wanted[p]) {
                d->destination[kept] = from->destination[p];
                d->volume[kept] = scale * from->volume[p];
                d->given_pair[kept++] = from->given_pair[p];
            }
    return NULL;
}

/* Every origin is swept across the whole graph; its flows reach further with more destinations,
 * though ever more slowly. */
void demand_expected_work(const demand *d, double *work)
{
    double pairs_each = (double)d->first[d->origin_count] / d->origin_count;
    for (int o = 0; o < d->origin_count; o++)
        work[o] = 0.5 + sqrt((d->first[o + 1] - d->first[o]) / pairs_each);
}

/* Nearly all pairs connect through any one node in the main part of a network. Only origins with
 * some other pair get a search of their own. */
static failure *check_paths(const graph *g, int pair_count, const int *from, const int *to,
                            bool *connected, arena *scratch)
{
    enum { HUBS_TRIED = 8 };
    int *from_hub = NULL, *to_hub = NULL, *from_origin = NULL, *queue = NULL;
    NEW(scratch, from_hub, g->node_count);
    NEW(scratch, to_hub, g->node_count);
    NEW(scratch, from_origin, g->node_count);
    NEW(scratch, queue, g->node_count);
    int mark = 0;
    for (bool central = false; !central && mark < HUBS_TRIED;) {
        int hub = (int)((int64_t)g->node_count * (2 * ++mark - 1) / (2 * (int64_t)HUBS_TRIED));
        int ahead = graph_explore(g, hub, false, mark, from_hub, queue);
        int behind = graph_explore(g, hub, true, mark, to_hub, queue);
        central = ahead > g->node_count / 2 && behind > g->node_count / 2;
    }
    for (int p = 0, explored = -1, search = 0; p < pair_count; p++) {
        connected[p] = to_hub[from[p]] == mark && from_hub[to[p]] == mark;
        if (connected[p])
            continue;
        if (explored != from[p])
            graph_explore(g, explored = from[p], false, ++search, from_origin, queue);
        connected[p] = from_origin[to[p]] == search;
    }
    return NULL;
}

failure *demand_check_paths(const graph *g, int pair_count, const int *from, const int *to,
                            bool *connected)
{
    arena scratch = {0};
    failure *failed = check_paths(g, pair_count, from, to, connected, &scratch);
    arena_free(&scratch);
    return failed;
}
