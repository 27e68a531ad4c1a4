#include "workers/oracles/assignment/bush.h"

failure *bush_maker_create(bush_maker *m, arena *owner, const graph *g)
{
    m->graph = g;
    NEW(owner, m->loads, g->link_count);
    NEW(owner, m->stack, g->node_count);
    NEW(owner, m->next_out, g->node_count);
    NEW(owner, m->finished, g->node_count);
    NEW(owner, m->place, g->node_count);
    return NULL;
}

/* A depth-first search along the flow. A node's place is 0 until it is reached, and in the end
 * above that of all that it leads to, but for cycles. Returns how many nodes there are. */
static int search(bush_maker *m, lanes *const *flow, int lane, int origin)
{
    const graph *g = m->graph;
    int depth = 0, count = 0;
    m->stack[0] = origin;
    m->next_out[0] = g->first_out[origin];
    m->place[origin] = -1;
    while (depth >= 0) {
        int v = m->stack[depth];
        if (m->next_out[depth] == g->first_out[v + 1]) {
            m->finished[count] = v;
            m->place[v] = ++count;
            depth--;
            continue;
        }
        int link = g->out_link[m->next_out[depth]++], w = g->head[link];
        if (!m->place[w] && flow[link]->at[lane] > 0) {
            m->place[w] = -1;
            m->stack[++depth] = w;
            m->next_out[depth] = g->first_out[w];
        }
    }
    return count;
}

bush bush_of_lane(bush_maker *m, lanes *const *flow, int lane, int origin, bool cycles)
{
    const graph *g = m->graph;
    bush b = {.origin = origin, .loads = m->loads};
    int nodes = search(m, flow, lane, origin);
    for (int k = nodes - 1; k >= 0; k--) {
        int v = m->finished[k];
        for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++) {
            link_load load = {g->out_link[i], flow[g->out_link[i]]->at[lane]};
            bool closes = m->place[g->head[load.link]] >= m->place[v];
            if (load.volume > 0 && (cycles || !closes)) {
                m->loads[b.count++] = load;
                b.cyclic |= closes;
            }
        }
    }
    for (int k = 0; k < nodes; k++)
        m->place[m->finished[k]] = 0;
    return b;
}

void bush_clear(const bush *b, const graph *g, double *by_node)
{
    by_node[b->origin] = 0;
    for (const link_load *l = b->loads; l < b->loads + b->count; l++)
        by_node[g->head[l->link]] = 0;
}

void bush_inflow(const bush *b, const graph *g, double *inflow)
{
    bush_clear(b, g, inflow);
    for (const link_load *l = b->loads; l < b->loads + b->count; l++)
        inflow[g->head[l->link]] += l->volume;
}
