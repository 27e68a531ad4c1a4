#include "workers/solvers/multifrontal/pattern.h"

#include <limits.h>

static int clique_size(clique_list c, int k)
{
    return c.first[k + 1] - c.first[k] + (c.last[k] < c.nodes);
}

static int clique_node(clique_list c, int k, int position)
{
    return c.first[k] + position < c.first[k + 1] ? c.node[c.first[k] + position] : c.last[k];
}

/* The pairs of all cliques, sorted by their larger node. */
typedef struct pair_list {
    int count, *first, *smaller, *number;
    int *edge_at; /* by smaller node: its edge, if that is not below the present node's first */
    arena memory;
} pair_list;

/* Counts the pairs into `first`, or else lists them. */
static void visit_pairs(clique_list c, const bool *left_out, pair_list *p, bool lists)
{
    for (int k = 0, number = 0; k < c.count; k++)
        for (int e = 1, size = clique_size(c, k); e < size; e++)
            for (int g = 0, a = clique_node(c, k, e); g < e; g++, number++) {
                int b = c.node[c.first[k] + g], larger = a > b ? a : b;
                if (left_out && (left_out[a] || left_out[b]))
                    continue;
                int at = p->first[larger + (lists ? 1 : 2)]++;
                if (lists) {
                    p->smaller[at] = a + b - larger;
                    p->number[at] = number;
                }
            }
}

static failure *sort_pairs(clique_list c, const bool *left_out, pair_list *p)
{
    double count = 0;
    for (int k = 0; k < c.count; k++)
        count += clique_size(c, k) * (clique_size(c, k) - 1.0) / 2;
    if (count > INT_MAX / 2 - c.nodes)
        return failure_no_memory();
    p->count = (int)count;
    NEW(&p->memory, p->first, c.nodes + 2);
    NEW(&p->memory, p->edge_at, c.nodes);
    visit_pairs(c, left_out, p, false);
    for (int i = 0; i < c.nodes; i++)
        p->first[i + 2] += p->first[i + 1];
    NEW(&p->memory, p->smaller, p->first[c.nodes + 1]);
    NEW(&p->memory, p->number, p->first[c.nodes + 1]);
    visit_pairs(c, left_out, p, true);
    return NULL;
}

/* Counts the distinct pairs, and fills in those of the arrays that are there. */
static void merge_pairs(pair_list *p, edge_list *edges, int *slots)
{
    edges->count = 0;
    for (int i = 0; i < edges->nodes; i++)
        p->edge_at[i] = -1;
    for (int i = 0; i < edges->nodes; i++)
        for (int at = p->first[i], first_edge = edges->count; at < p->first[i + 1]; at++) {
            int *edge = &p->edge_at[p->smaller[at]];
            if (*edge < first_edge)
                *edge = edges->count++;
            if (edges->row) {
                edges->row[*edge] = i;
                edges->column[*edge] = p->smaller[at];
            }
            if (slots)
                slots[p->number[at]] = edges->nodes + *edge;
        }
}

static failure *list_edges(pair_list *p, arena *owner, edge_list *edges, int **slots)
{
    merge_pairs(p, edges, NULL);
    NEW(owner, edges->row, edges->count);
    NEW(owner, edges->column, edges->count);
    if (slots)
        NEW(owner, *slots, p->count);
    merge_pairs(p, edges, slots ? *slots : NULL);
    return NULL;
}

failure *edges_of_cliques(clique_list cliques, const bool *left_out, arena *owner, edge_list *edges,
                          int **slots)
{
    pair_list pairs = {0};
    *edges = (edge_list){.nodes = cliques.nodes};
    failure *failed = sort_pairs(cliques, left_out, &pairs);
    failed = failed ? failed : list_edges(&pairs, owner, edges, slots);
    arena_free(&pairs.memory);
    return failed;
}

failure *adjacency_of_edges(edge_list edges, arena *owner, adjacency *graph)
{
    graph->nodes = edges.nodes;
    NEW(owner, graph->first, edges.nodes + 2);
    NEW(owner, graph->adjacent, 2 * edges.count);
    for (int e = 0; e < edges.count; e++) {
        graph->first[edges.row[e] + 2]++;
        graph->first[edges.column[e] + 2]++;
    }
    for (int i = 0; i < edges.nodes; i++)
        graph->first[i + 2] += graph->first[i + 1];
    for (int e = 0; e < edges.count; e++) {
        graph->adjacent[graph->first[edges.row[e] + 1]++] = edges.column[e];
        graph->adjacent[graph->first[edges.column[e] + 1]++] = edges.row[e];
    }
    return NULL;
}

failure *adjacency_among(adjacency whole, const int *nodes, int count, arena *owner,
                         adjacency *part)
{
    int *number = NULL, most = 0, used = 0; /* from 1, with 0 for a node outside */
    NEW(owner, number, whole.nodes);
    for (int k = 0; k < count; k++) {
        number[nodes[k]] = k + 1;
        most += whole.first[nodes[k] + 1] - whole.first[nodes[k]];
    }
    part->nodes = count;
    NEW(owner, part->first, count + 1);
    NEW(owner, part->adjacent, most);
    for (int k = 0; k < count; k++) {
        for (int e = whole.first[nodes[k]]; e < whole.first[nodes[k] + 1]; e++)
            if (number[whole.adjacent[e]])
                part->adjacent[used++] = number[whole.adjacent[e]] - 1;
        part->first[k + 1] = used;
    }
    return NULL;
}
