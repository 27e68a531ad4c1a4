#include "workers/solvers/paths/bounded.h"

/* Lengths may pass their limit by this share, so that rounding decides no tie. */
static const double LEEWAY = 1e-12;

failure *bounded_create(bounded_search *s, const graph *g)
{
    *s = (bounded_search){.graph = g};
    TRY(graph_create(&s->reversed, &s->memory, g->node_count, g->link_count, g->head, g->tail,
                     NULL));
    TRY(dijkstra_create(&s->forwards, &s->memory, g));
    TRY(dijkstra_create(&s->backwards, &s->memory, &s->reversed));
    NEW(&s->memory, s->reversed_length, g->link_count);
    NEW(&s->memory, s->allowed, g->node_count);
    NEW(&s->memory, s->shortest, g->node_count);
    NEW(&s->memory, s->best, g->node_count);
    return NULL;
}

void bounded_free(bounded_search *s)
{
    free(s->kept.at);
    free(s->heap.at);
    arena_free(&s->memory);
}

static bool comes_first(const path_label *a, const path_label *b)
{
    return a->cost != b->cost ? a->cost < b->cost : a->length < b->length;
}

static failure *push(bounded_search *s, path_label label)
{
    APPEND(s->heap, label);
    size_t at = s->heap.count - 1;
    for (; at && comes_first(&label, &s->heap.at[(at - 1) / 2]); at = (at - 1) / 2)
        s->heap.at[at] = s->heap.at[(at - 1) / 2];
    s->heap.at[at] = label;
    return NULL;
}

static path_label pop(bounded_search *s)
{
    path_label *heap = s->heap.at, top = heap[0], last = heap[--s->heap.count];
    size_t at = 0;
    for (size_t child = 1; child < s->heap.count; child = 2 * at + 1) {
        child += child + 1 < s->heap.count && comes_first(&heap[child + 1], &heap[child]);
        if (!comes_first(&heap[child], &last))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return top;
}

/* Leaves, as the backward distance of each node, minus the longest label that is of use there.
 * Returns the number of destinations. */
static int set_limits(bounded_search *s, const demand *d, int o, const double *length,
                      double factor)
{
    const graph *g = s->graph;
    int count = 0;
    dijkstra_run(&s->forwards, length, d->origin[o]);
    for (int v = 0; v < g->node_count; v++) {
        s->allowed[v] = -1;
        s->shortest[v] = s->backwards.distance[v] = INFINITY;
    }
    for (int p = d->first[o]; p < d->first[o + 1]; p++) {
        int v = d->destination[p];
        if (isinf(s->forwards.distance[v]))
            continue;
        count += s->allowed[v] < 0;
        s->allowed[v] = factor * s->forwards.distance[v] * (1 + LEEWAY);
        s->backwards.distance[v] = -s->allowed[v] * (1 + LEEWAY);
    }
    for (int a = 0; a < g->link_count; a++)
        s->reversed_length[a] = length[s->reversed.given_link[a]];
    dijkstra_spread(&s->backwards, s->reversed_length);
    return count;
}

failure *bounded_run(bounded_search *s, const demand *d, int o, const double *cost,
                     const double *length, double factor)
{
    const graph *g = s->graph;
    int waiting = set_limits(s, d, o, length, factor);
    s->kept.count = s->heap.count = 0;
    TRY(push(s, (path_label){0, 0, -1, -1}));
    while (waiting && s->heap.count) {
        path_label label = pop(s);
        int v = label.link < 0 ? d->origin[o] : g->head[label.link], number = (int)s->kept.count;
        if (label.length >= s->shortest[v])
            continue;
        APPEND(s->kept, label);
        s->shortest[v] = label.length;
        if (label.length <= s->allowed[v]) {
            s->best[v] = number;
            s->allowed[v] = -1;
            waiting--;
        }
        for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++) {
            int a = g->out_link[i], w = g->head[a];
            path_label next = {label.cost + cost[a], label.length + length[a], a, number};
            if (next.length < s->shortest[w] && next.length <= -s->backwards.distance[w])
                TRY(push(s, next));
        }
    }
    return waiting ? failure_new(WALRAS_SYSTEM_ERROR, "a destination has no path") : NULL;
}
