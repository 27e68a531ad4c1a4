#include "workers/solvers/paths/dijkstra.h"

#include <math.h>

/* A node is queued again when its distance falls, and its stale entries are skipped. */
typedef struct heap_entry {
    double distance;
    int node;
} heap_entry;

failure *dijkstra_create(dijkstra *d, arena *owner, const graph *g)
{
    d->graph = g;
    NEW(owner, d->distance, g->node_count);
    NEW(owner, d->link_into, g->node_count);
    NEW(owner, d->heap, (size_t)g->link_count + (size_t)g->node_count);
    return NULL;
}

static void heap_push(heap_entry *heap, int *count, heap_entry entry)
{
    int at = (*count)++;
    for (; at && heap[(at - 1) / 2].distance > entry.distance; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = entry;
}

static heap_entry heap_pop(heap_entry *heap, int *count)
{
    heap_entry top = heap[0], last = heap[--*count];
    int at = 0;
    for (int child = 1; child < *count; child = 2 * at + 1) {
        child += child + 1 < *count && heap[child + 1].distance < heap[child].distance;
        if (heap[child].distance >= last.distance)
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return top;
}

void dijkstra_run(dijkstra *d, const double *price, int origin)
{
    for (int v = 0; v < d->graph->node_count; v++)
        d->distance[v] = INFINITY;
    d->distance[origin] = 0;
    dijkstra_spread(d, price);
}

void dijkstra_spread(dijkstra *d, const double *price)
{
    const graph *g = d->graph;
    int queued = 0;
    for (int v = 0; v < g->node_count; v++)
        if (d->distance[v] < INFINITY)
            heap_push(d->heap, &queued, (heap_entry){d->distance[v], v});
    while (queued) {
        heap_entry nearest = heap_pop(d->heap, &queued);
        if (nearest.distance > d->distance[nearest.node])
            continue;
        for (int i = g->first_out[nearest.node]; i < g->first_out[nearest.node + 1]; i++) {
            int a = g->out_link[i];
            heap_entry next = {nearest.distance + price[a], g->head[a]};
            if (next.distance < d->distance[next.node]) {
                d->distance[next.node] = next.distance;
                d->link_into[next.node] = a;
                heap_push(d->heap, &queued, next);
            }
        }
    }
}
