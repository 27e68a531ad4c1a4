#include "workers/oracles/multiflow/mincost.h"

#include <math.h>

/* A surplus below this share of all that must move is rounding. */
static const double ROUNDING = 1e-13;

failure *mincost_create(mincost *m, arena *owner, const graph *g)
{
    int links = g->link_count, nodes = g->node_count, arcs = 2 * links + nodes;
    int *tail = NULL, *head = NULL;
    *m = (mincost){.graph = g};
    NEW(owner, tail, arcs);
    NEW(owner, head, arcs);
    for (int a = 0; a < links; a++) {
        tail[a] = head[links + a] = g->tail[a];
        head[a] = tail[links + a] = g->head[a];
    }
    for (int v = 0; v < nodes; v++) {
        tail[2 * links + v] = nodes;
        head[2 * links + v] = v;
    }
    TRY(graph_create(&m->residual, owner, nodes + 1, arcs, tail, head, NULL));
    TRY(dijkstra_create(&m->search, owner, &m->residual));
    NEW(owner, m->cost, links);
    NEW(owner, m->capacity, links);
    NEW(owner, m->flow, links);
    NEW(owner, m->limit, links);
    NEW(owner, m->supply, nodes);
    NEW(owner, m->surplus, nodes);
    NEW(owner, m->potential, nodes + 1);
    NEW(owner, m->reduced, arcs);
    return NULL;
}

/* `arc` counts the links, then their reverses, then those from the root. */
static double room_on(const mincost *m, int arc)
{
    int links = m->graph->link_count;
    if (arc < links)
        return m->limit[arc] - m->flow[arc];
    return arc < 2 * links ? m->flow[arc - links] : m->surplus[arc - 2 * links];
}

static void push(mincost *m, int arc, double amount)
{
    int links = m->graph->link_count;
    if (arc < links)
        m->flow[arc] = fmin(m->flow[arc] + amount, m->limit[arc]);
    else if (arc < 2 * links)
        m->flow[arc - links] -= amount;
    else
        m->surplus[arc - 2 * links] -= amount;
}

/* Links of negative cost start full, so that no reduced cost is negative. One without a capacity
 * gets more flow than any optimum needs, unless it lies on a negative cycle without a capacity.
 * Returns the amount of flow that counts as rounding. */
static double start(mincost *m)
{
    const graph *g = m->graph;
    double ample = 1, moving = 0;
    for (int v = 0; v < g->node_count; v++) {
        ample += 2 * fabs(m->surplus[v] = m->supply[v]);
        moving += fabs(m->supply[v]);
        m->potential[v] = 0;
    }
    for (int a = 0; a < g->link_count; a++)
        ample += isfinite(m->capacity[a]) ? 2 * m->capacity[a] : 0;
    for (int a = 0; a < g->link_count; a++) {
        m->limit[a] = m->cost[a] < 0 ? fmin(m->capacity[a], ample) : m->capacity[a];
        moving += m->flow[a] = m->cost[a] < 0 ? m->limit[a] : 0;
        m->surplus[g->tail[a]] -= m->flow[a];
        m->surplus[g->head[a]] += m->flow[a];
    }
    return ROUNDING * moving;
}

static void search(mincost *m, double dust)
{
    const graph *r = &m->residual;
    int links = m->graph->link_count, root = m->graph->node_count;
    for (int e = 0; e < r->link_count; e++) {
        int arc = r->given_link[e];
        double reduced = 0;
        if (arc < 2 * links)
            reduced = (arc < links ? m->cost[arc] : -m->cost[arc - links]) +
                      m->potential[r->tail[e]] - m->potential[r->head[e]];
        m->reduced[e] = room_on(m, arc) > dust ? fmax(reduced, 0) : INFINITY;
    }
    dijkstra_run(&m->search, m->reduced, root);
    double furthest = 0;
    for (int v = 0; v < root; v++)
        furthest = fmax(furthest, isfinite(m->search.distance[v]) ? m->search.distance[v] : 0);
    for (int v = 0; v < root; v++)
        m->potential[v] += fmin(m->search.distance[v], furthest);
}

/* Sends as much flow as it can along the tree to a node with a deficit. Returns whether it sent
 * any. */
static bool augment(mincost *m, int sink, double dust)
{
    const graph *r = &m->residual;
    const int *into = m->search.link_into;
    int root = m->graph->node_count;
    double amount = -m->surplus[sink];
    for (int v = sink; v != root && amount > dust; v = r->tail[into[v]])
        amount = fmin(amount, room_on(m, r->given_link[into[v]]));
    if (amount <= dust)
        return false;
    for (int v = sink; v != root; v = r->tail[into[v]])
        push(m, r->given_link[into[v]], amount);
    m->surplus[sink] += amount;
    return true;
}

mincost_verdict mincost_solve(mincost *m)
{
    const graph *g = m->graph;
    double dust = start(m), lacking = 0;
    for (bool moved = true; moved;) {
        search(m, dust);
        moved = false;
        lacking = 0;
        for (int v = 0; v < g->node_count; v++) {
            if (m->surplus[v] < -dust && isfinite(m->search.distance[v]))
                moved |= augment(m, v, dust);
            lacking += m->surplus[v] < -dust ? -m->surplus[v] : 0;
        }
        moved &= lacking > 0;
    }
    if (lacking > g->node_count * dust)
        return MINCOST_INFEASIBLE;
    for (int a = 0; a < g->link_count; a++) {
        double reduced = m->cost[a] + m->potential[g->tail[a]] - m->potential[g->head[a]];
        if (isinf(m->capacity[a]) && reduced < -1e-9 * fabs(m->cost[a]) &&
            m->flow[a] == m->limit[a])
            return MINCOST_UNBOUNDED;
    }
    return MINCOST_OPTIMAL;
}
