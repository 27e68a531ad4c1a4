#include "workers/solvers/paths/graph.h"

#include "common/base/foreign.h"

#include <metis.h>

/* A counting sort of the links by `key`: fills `first` and the sorted `order`. */
static void sort_links(const graph *g, const int *key, const int *number, int *first, int *order)
{
    for (int a = 0; a < g->link_count; a++)
        first[number ? number[key[a]] : key[a]]++;
    for (int v = 0; v < g->node_count; v++)
        first[v + 1] += first[v];
    for (int a = g->link_count - 1; a >= 0; a--)
        order[--first[number ? number[key[a]] : key[a]]] = a;
}

failure *graph_create(graph *g, arena *owner, int node_count, int link_count, const int *tail,
                      const int *head, const int *number)
{
    *g = (graph){.node_count = node_count, .link_count = link_count};
    NEW(owner, g->tail, link_count);
    NEW(owner, g->head, link_count);
    NEW(owner, g->out_link, link_count);
    NEW(owner, g->given_link, link_count);
    NEW(owner, g->first_in, node_count + 1);
    NEW(owner, g->first_out, node_count + 1);
    sort_links(g, head, number, g->first_in, g->given_link);
    for (int a = 0; a < link_count; a++) {
        int given = g->given_link[a];
        g->tail[a] = number ? number[tail[given]] : tail[given];
        g->head[a] = number ? number[head[given]] : head[given];
    }
    sort_links(g, g->tail, NULL, g->first_out, g->out_link);
    return NULL;
}

int graph_explore(const graph *g, int start, bool backwards, int mark, int *reached, int *queue)
{
    const int *first = backwards ? g->first_in : g->first_out;
    int count = 1;
    queue[0] = start;
    reached[start] = mark;
    for (int at = 0; at < count; at++)
        for (int i = first[queue[at]]; i < first[queue[at] + 1]; i++) {
            int next = backwards ? g->tail[i] : g->head[g->out_link[i]];
            if (reached[next] != mark) {
                reached[next] = mark;
                queue[count++] = next;
            }
        }
    return count;
}

static failure *dissect(const graph *g, int *number, arena *scratch)
{
    idx_t count = 0, *first = NULL, *neighbour = NULL, *order = NULL, *place = NULL;
    int *seen_from = NULL;
    NEW(scratch, first, g->node_count + 1);
    NEW(scratch, neighbour, 2 * (size_t)g->link_count);
    NEW(scratch, order, g->node_count);
    NEW(scratch, place, g->node_count);
    NEW(scratch, seen_from, g->node_count);
    for (int v = 0; v < g->node_count; v++)
        number[v] = graph_is_junction(g, v) ? (int)count++ : -1;

    /* METIS wants the junctions' undirected graph, without loops or repeated edges. */
    idx_t edges = 0;
    for (int v = 0; v < g->node_count; v++) {
        if (number[v] < 0)
            continue;
        int entering = g->first_in[v + 1] - g->first_in[v];
        int degree = entering + g->first_out[v + 1] - g->first_out[v];
        for (int i = 0; i < degree; i++) {
            int w = i < entering ? g->tail[g->first_in[v] + i]
                                 : g->head[g->out_link[g->first_out[v] + i - entering]];
            if (w != v && number[w] >= 0 && seen_from[w] != v + 1)
                neighbour[edges++] = number[w];
            seen_from[w] = v + 1;
        }
        first[number[v] + 1] = edges;
    }
    foreign_call call = foreign_enter(FOREIGN_METIS);
    int status =
        edges ? METIS_NodeND(&count, first, neighbour, NULL, NULL, order, place) : METIS_OK;
    foreign_leave(&call);
    if (status == METIS_ERROR_MEMORY)
        return failure_no_memory();
    if (status != METIS_OK)
        return failure_new(WALRAS_SYSTEM_ERROR, "METIS could not order the network");

    for (int v = 0; v < g->node_count; v++)
        if (number[v] < 0)
            number[v] = (int)count++;
        else if (edges)
            number[v] = (int)place[number[v]];
    return NULL;
}

failure *graph_dissect(const graph *g, int *number)
{
    arena scratch = {0};
    failure *failed = dissect(g, number, &scratch);
    arena_free(&scratch);
    return failed;
}
