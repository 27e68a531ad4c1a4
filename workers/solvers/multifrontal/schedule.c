/* The analysis: from the assembly tree to the place of every number. */
#include "workers/solvers/multifrontal/multifrontal.h"

#include <limits.h>

typedef struct scheduler {
    multifrontal *m;
    edge_list edges;
    adjacency graph;
    /* By node: its place in the tree's order, and its front. The boundary counts as one more. */
    int *place_of, *front_of;
    int *local; /* by place in that order: the row in the present front */
    int *first_pivot, *first_entry;
    size_t *first_rest;
    int *last_child, *sibling; /* lists by front, with -1 at the end */
    arena memory;
} scheduler;

static failure *index_fronts(scheduler *s, arena *owner)
{
    multifrontal *m = s->m;
    int count = m->tree.count;
    NEW(&s->memory, s->place_of, m->nodes);
    NEW(&s->memory, s->front_of, m->nodes);
    NEW(&s->memory, s->local, m->nodes);
    NEW(&s->memory, s->first_pivot, count + 1);
    NEW(&s->memory, s->first_rest, count + 1);
    NEW(&s->memory, s->last_child, count);
    NEW(&s->memory, s->sibling, count);
    NEW(owner, m->children, count);
    memset(s->last_child, -1, (size_t)count * sizeof *s->last_child);
    for (int f = 0; f < count; f++) {
        front own = m->tree.fronts[f];
        int parent = m->tree.parent[f];
        s->first_pivot[f + 1] = s->first_pivot[f] + own.pivots;
        s->first_rest[f + 1] = s->first_rest[f] + (size_t)own.rest;
        for (int k = s->first_pivot[f]; k < s->first_pivot[f + 1]; k++) {
            s->place_of[m->tree.order[k]] = k;
            s->front_of[m->tree.order[k]] = f;
        }
        m->factor_size += front_panel_size(own);
        m->entry_count += own.pivots * ((own.pivots + 1.0) / 2 + own.rest);
        m->work += front_work(own);
        if (front_panel_size(own) > INT_MAX || front_update_size(own) > INT_MAX)
            return failure_no_memory();
        if (parent >= 0) {
            s->sibling[f] = s->last_child[parent];
            s->last_child[parent] = f;
            m->children[parent]++;
        }
    }
    for (int k = m->interior; k < m->nodes; k++) {
        s->place_of[k] = k;
        s->front_of[k] = count;
    }
    m->rest_size = s->first_rest[count];
    return NULL;
}

/* Row k belongs to the rest of each front on the paths from its entries up to its own front. Taking
 * the rows in order leaves every rest sorted. */
static failure *list_rests(scheduler *s, arena *owner)
{
    multifrontal *m = s->m;
    int *filled = NULL;
    NEW(owner, m->rest, m->rest_size);
    NEW(&s->memory, filled, m->tree.count);
    for (int k = 0; k < m->nodes; k++) {
        int node = m->tree.order[k], own = k < m->interior ? s->front_of[node] : m->tree.count - 1;
        for (int a = s->graph.first[node]; a < s->graph.first[node + 1]; a++)
            for (int f = s->front_of[s->graph.adjacent[a]]; f < own; f = m->tree.parent[f]) {
                int *rest = m->rest + s->first_rest[f];
                if (filled[f] && rest[filled[f] - 1] == k)
                    break;
                rest[filled[f]++] = k;
            }
        if (k >= m->interior)
            m->rest[s->first_rest[own] + (size_t)filled[own]++] = k;
    }
    return NULL;
}

/* The two places in the tree's order of the value `v`, the earlier first. */
static void ends_of(const scheduler *s, int v, int *column, int *row)
{
    int e = v - s->m->nodes;
    int a = s->place_of[e < 0 ? v : s->edges.row[e]],
        b = e < 0 ? a : s->place_of[s->edges.column[e]];
    *column = a < b ? a : b;
    *row = a < b ? b : a;
}

static failure *sort_entries(scheduler *s, arena *owner)
{
    multifrontal *m = s->m;
    int values = m->nodes + s->edges.count, column = 0, row = 0;
    NEW(owner, m->entries, m->tree.count + 1);
    NEW(owner, m->source, values);
    NEW(owner, m->target, values);
    NEW(&s->memory, s->first_entry, m->tree.count + 2);
    for (int v = 0; v < values; v++) {
        ends_of(s, v, &column, &row);
        m->target[v] = s->front_of[m->tree.order[column]];
        m->entries[m->target[v]]++;
    }
    for (int f = 1; f <= m->tree.count; f++)
        s->first_entry[f + 1] = s->first_entry[f] + m->entries[f - 1];
    for (int v = 0; v < values; v++)
        m->source[s->first_entry[m->target[v] + 1]++] = v;
    return NULL;
}

static void place_in_front(scheduler *s, int f)
{
    multifrontal *m = s->m;
    front own = m->tree.fronts[f];
    for (int p = 0; p < own.pivots; p++)
        s->local[s->first_pivot[f] + p] = p;
    for (int i = 0; i < own.rest; i++)
        s->local[m->rest[s->first_rest[f] + (size_t)i]] = own.pivots + i;
    for (int child = s->last_child[f]; child >= 0; child = s->sibling[child])
        for (size_t i = s->first_rest[child]; i < s->first_rest[child + 1]; i++)
            m->place[i] = s->local[m->rest[i]];
    for (int e = s->first_entry[f], column = 0, row = 0; e < s->first_entry[f + 1]; e++) {
        ends_of(s, m->source[e], &column, &row);
        m->target[e] = s->local[column] * (int)front_height(own) + s->local[row];
    }
}

static void place_in_schur(scheduler *s)
{
    multifrontal *m = s->m;
    int stride = (int)whole_quads(m->nodes - m->interior), column = 0, row = 0;
    for (int e = s->first_entry[m->tree.count]; e < s->first_entry[m->tree.count + 1]; e++) {
        ends_of(s, m->source[e], &column, &row);
        m->target[e] = (column - m->interior) * stride + row - m->interior;
    }
}

/* The updates lie on two stacks, by the parity of their depth, so that a front can write its own
 * while those of its children are still there. */
static failure *stack_updates(scheduler *s, arena *owner)
{
    multifrontal *m = s->m;
    int root = m->tree.count - 1, *odd = NULL;
    size_t top[2] = {0}, peak[2] = {0};
    NEW(owner, m->update_at, root + 1);
    NEW(&s->memory, odd, root + 1);
    for (int f = root - 1; f >= 0; f--)
        odd[f] = !odd[m->tree.parent[f]];
    for (int f = 0; f < root; f++) {
        m->update_at[f] = top[odd[f]];
        top[odd[f]] += front_update_size(m->tree.fronts[f]);
        peak[odd[f]] = top[odd[f]] > peak[odd[f]] ? top[odd[f]] : peak[odd[f]];
        for (int child = s->last_child[f]; child >= 0; child = s->sibling[child])
            top[!odd[f]] = m->update_at[child];
    }
    for (int f = 0; f < root; f++)
        m->update_at[f] += odd[f] ? peak[0] : 0;
    m->workspace_size = peak[0] + peak[1];
    return NULL;
}

static failure *schedule(scheduler *s, arena *owner, const char *negative)
{
    multifrontal *m = s->m;
    TRY(adjacency_of_edges(s->edges, &s->memory, &s->graph));
    TRY(assembly_tree_find(s->graph, m->interior, negative, owner, &m->tree));
    TRY(index_fronts(s, owner));
    TRY(list_rests(s, owner));
    TRY(sort_entries(s, owner));
    NEW(owner, m->place, m->rest_size);
    for (int f = 0; f < m->tree.count; f++)
        place_in_front(s, f);
    place_in_schur(s);
    return stack_updates(s, owner);
}

failure *multifrontal_analyse(multifrontal *m, arena *owner, edge_list edges, int interior,
                              const char *negative)
{
    *m = (multifrontal){.nodes = edges.nodes, .interior = interior};
    scheduler s = {.m = m, .edges = edges};
    failure *failed = schedule(&s, owner, negative);
    arena_free(&s.memory);
    return failed;
}
