/* Goes from the destinations back to the origins. A node's turn comes, for an origin, once the flow
 * on all links out of it is scaled. Neighbouring origins mostly have their turns together. */
#include "workers/oracles/assignment/rescale.h"

#include <float.h>
#include <math.h>

/* Two factors that differ by this share are taken for one. */
static const double ROUNDING = 8 * DBL_EPSILON;

failure *rescaler_create(rescaler *s, arena *owner, const graph *g)
{
    NEW(owner, s->arriving, g->node_count);
    NEW(owner, s->pending, g->link_count);
    NEW(owner, s->waiting, g->node_count);
    NEW(owner, s->queue, g->node_count);
    NEW(owner, s->path, g->node_count);
    NEW(owner, s->place, g->node_count);
    NEW(owner, s->queued, g->node_count);
    NEW(owner, s->stranded, g->node_count);
    NEW(owner, s->destination, g->node_count);
    NEW(owner, s->volume, g->node_count);
    s->graph = g;
    return NULL;
}

static void enqueue(rescaler *s, int v)
{
    if (s->queued[v])
        return;
    int at = s->queue_start + s->queue_length++, size = s->graph->node_count;
    s->queue[at < size ? at : at - size] = v;
    s->queued[v] = true;
}

static int dequeue(rescaler *s)
{
    int v = s->queue[s->queue_start++];
    s->queue_start = s->queue_start < s->graph->node_count ? s->queue_start : 0;
    s->queue_length--;
    s->queued[v] = false;
    return v;
}

static lane_set lanes_above_zero(const lanes *row)
{
    lane_set found = 0;
#pragma GCC unroll 1 /* unrolled first, the loop would not become vector code */
    for (int lane = 0; lane < LANES; lane++)
        found |= LANE_BIT[lane] & -(lane_set)(row->at[lane] > 0);
    return found;
}

/* Such flow has gone round a cycle, or is rounding. No trip needs it. */
static void clear_flow_into_origins(const graph *g, batch *b, const lanes *empty)
{
    for (int lane = 0; lane < b->origin_count; lane++) {
        int origin = b->trips->demand.origin[b->first_origin + lane];
        for (int a = g->first_in[origin]; a < g->first_in[origin + 1]; a++)
            if (b->flow[a] != empty)
                b->flow[a]->at[lane] = 0;
    }
}

static void find_flows(rescaler *s, const batch *b, const lanes *empty)
{
    const graph *g = s->graph;
    for (int a = 0; a < g->link_count; a++) {
        s->pending[a] = b->flow[a] == empty ? 0 : lanes_above_zero(b->flow[a]);
        s->waiting[g->head[a]] |= s->pending[a];
    }
}

static void scale_links_into(rescaler *s, batch *b, int v, lane_set ready)
{
    const graph *g = s->graph;
    lanes *arriving = &s->arriving[v];
    for (lane_set left = ready; left; left &= left - 1) {
        int lane = __builtin_ctz(left);
        double inflow = 0;
        for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++)
            inflow += b->flow[a]->at[lane];
        for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++)
            if (s->pending[a] >> lane & 1) {
                double *flow = &b->flow[a]->at[lane];
                *flow = *flow / inflow * arriving->at[lane];
                s->arriving[g->tail[a]].at[lane] += *flow;
            }
        arriving->at[lane] = inflow > 0 ? 0 : arriving->at[lane];
    }
}

/* The usual case: these origins all come over one link, which then takes all their trips. */
static void fill_link(rescaler *s, batch *b, int link, lane_set alone)
{
    double *restrict here = s->arriving[s->graph->head[link]].at;
    double *restrict before = s->arriving[s->graph->tail[link]].at;
    double *restrict flow = b->flow[link]->at;
    if (alone == ALL_LANES) {
        for (int lane = 0; lane < LANES; lane++) {
            before[lane] += flow[lane] = here[lane];
            here[lane] = 0;
        }
        return;
    }
    for (; alone; alone &= alone - 1) {
        int lane = __builtin_ctz(alone);
        before[lane] += flow[lane] = here[lane];
        here[lane] = 0;
    }
}

static lane_set ready_at(const rescaler *s, int v)
{
    const graph *g = s->graph;
    lane_set ready = s->waiting[v];
    for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++)
        ready &= ~s->pending[g->out_link[i]];
    return ready;
}

/* Returns a node before v that is then ready for all its origins, or -1. It is best taken next,
 * while its rows are in the cache. The other nodes before v wait for more origins in the queue. */
static int take_turn(rescaler *s, batch *b, int v, lane_set ready)
{
    const graph *g = s->graph;
    lane_set seen = 0, merging = 0;
    int next = -1;
    for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++) {
        merging |= seen & s->pending[a];
        seen |= s->pending[a];
    }
    scale_links_into(s, b, v, ready & merging);
    s->waiting[v] &= ~ready;
    for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++)
        if (s->pending[a] & ready) {
            fill_link(s, b, a, s->pending[a] & ready & ~merging);
            s->pending[a] &= ~ready;
            lane_set there = ready_at(s, g->tail[a]);
            if (there && next < 0 && there == s->waiting[g->tail[a]])
                next = g->tail[a];
            else if (there)
                enqueue(s, g->tail[a]);
        }
    return next;
}

static void go_back_from(rescaler *s, batch *b, int v)
{
    for (lane_set ready = ready_at(s, v); ready; ready = v < 0 ? 0 : s->waiting[v])
        v = take_turn(s, b, v, ready);
}

/* A node that never gets its turn leads to a cycle of flow. This takes the flow round that cycle
 * away, which serves the same trips at no higher cost. */
static void cancel_cycle(rescaler *s, batch *b, int v, int lane)
{
    const graph *g = s->graph;
    int length = 0;
    while (!s->place[v]) {
        const int *out = g->out_link + g->first_out[v];
        while (!(s->pending[*out] >> lane & 1))
            out++;
        s->path[length++] = *out;
        s->place[v] = length;
        v = g->head[*out];
    }
    const int *cycle = s->path + s->place[v] - 1, *end = s->path + length;
    double least = INFINITY;
    for (const int *a = cycle; a < end; a++)
        least = fmin(least, b->flow[*a]->at[lane]);
    for (const int *a = cycle; a < end; a++)
        if ((b->flow[*a]->at[lane] -= least) == 0) {
            s->pending[*a] &= ~(1U << lane);
            enqueue(s, g->tail[*a]);
        }
    for (int i = 0; i < length; i++)
        s->place[g->tail[s->path[i]]] = 0;
}

failure *rescale_note_demand(batch *b)
{
    const demand *d = &b->trips->demand;
    const int *first = d->first + b->first_origin;
    RESIZE(b->served, first[b->origin_count] - first[0] + b->origin_count);
    RESIZE(b->volumes, b->served.count);
    for (int lane = 0, at = 0; lane < b->origin_count; lane++) {
        int count = first[lane + 1] - first[lane];
        COPY(b->served.at + at, d->destination + first[lane], count);
        COPY(b->volumes.at + at, d->volume + first[lane], count);
        at += count;
        b->served.at[at++] = -1;
    }
    return NULL;
}

/* Tells whether each origin has the same destinations as before, and one factor on all trips. */
static bool grows_evenly(const batch *b, lanes *growth)
{
    const demand *d = &b->trips->demand;
    for (int lane = 0; lane < LANES; lane++)
        growth->at[lane] = 1;
    for (int lane = 0, at = 0, o = b->first_origin; lane < b->origin_count; lane++, o++, at++) {
        for (int p = d->first[o]; p < d->first[o + 1]; p++, at++) {
            if (b->served.at[at] != d->destination[p])
                return false;
            double factor = d->volume[p] / b->volumes.at[at];
            growth->at[lane] = p == d->first[o] ? factor : growth->at[lane];
            if (!(fabs(factor - growth->at[lane]) <= ROUNDING * factor) || !isnormal(factor))
                return false;
        }
        if (b->served.at[at] >= 0)
            return false;
    }
    return true;
}

/* Returns whether any factor is other than 1. */
static bool scale_rows(const graph *g, batch *b, const lanes *empty, const lanes *growth)
{
    const lanes factor = *growth;
    bool changes = false;
    for (int lane = 0; lane < LANES; lane++)
        changes |= factor.at[lane] != 1;
    for (int a = 0; changes && a < g->link_count; a++) {
        lanes *row = b->flow[a];
        if (row != empty)
            for (int lane = 0; lane < LANES; lane++)
                row->at[lane] *= factor.at[lane];
    }
    return changes;
}

bool rescale_batch(rescaler *s, batch *b, const lanes *empty)
{
    const graph *g = s->graph;
    const demand *d = &b->trips->demand;
    lanes growth;
    s->stranded_count = 0;
    if (grows_evenly(b, &growth))
        return scale_rows(g, b, empty, &growth);
    for (int lane = 0, o = b->first_origin; lane < b->origin_count; lane++, o++)
        for (int p = d->first[o]; p < d->first[o + 1]; p++)
            s->arriving[d->destination[p]].at[lane] += d->volume[p];
    clear_flow_into_origins(g, b, empty);
    find_flows(s, b, empty);
    for (int v = g->node_count - 1; v >= 0; v--)
        go_back_from(s, b, v);
    for (int v = 0; v < g->node_count;) {
        while (s->queue_length)
            go_back_from(s, b, dequeue(s));
        if (s->waiting[v])
            cancel_cycle(s, b, v, __builtin_ctz(s->waiting[v]));
        else
            v++;
    }
    for (int lane = 0; lane < b->origin_count; lane++)
        s->arriving[d->origin[b->first_origin + lane]].at[lane] = 0;
    for (int v = 0; v < g->node_count; v++)
        if (lanes_above_zero(&s->arriving[v]))
            s->stranded[s->stranded_count++] = v;
    return true;
}

demand rescale_take_stranded(rescaler *s, int lane, int *origin)
{
    int count = 0;
    for (const int *v = s->stranded; v < s->stranded + s->stranded_count; v++) {
        s->destination[count] = *v;
        s->volume[count] = s->arriving[*v].at[lane];
        count += s->volume[count] > 0;
        s->arriving[*v].at[lane] = 0;
    }
    s->first[1] = count;
    return (demand){1, origin, s->first, s->destination, s->volume, NULL};
}
