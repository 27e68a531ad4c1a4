#include "workers/solvers/paths/loader.h"

#include "common/base/sum.h"

failure *loader_create(loader *l, arena *owner, const graph *g)
{
    NEW(owner, l->arriving, g->node_count);
    NEW(owner, l->on_tree, g->node_count);
    NEW(owner, l->branch, g->node_count);
    return NULL;
}

int loader_load(loader *l, router *r, int lane, const demand *d, int o, link_load *loads)
{
    /* Each destination adds a branch to the tree, listed from the tree outwards. Read backwards,
     * the list then has every link after all that lie beyond it. */
    const graph *g = r->graph;
    int count = 0;
    l->on_tree[d->origin[o]] = true;
    for (int p = d->first[o]; p < d->first[o + 1]; p++) {
        int length = 0;
        l->arriving[d->destination[p]] += d->volume[p];
        for (int v = d->destination[p]; !l->on_tree[v]; v = g->tail[l->branch[length++]]) {
            l->on_tree[v] = true;
            l->branch[length] = router_link_into(r, lane, v);
        }
        while (length)
            loads[count++].link = l->branch[--length];
    }
    for (int i = count - 1; i >= 0; i--) {
        int v = g->head[loads[i].link];
        l->arriving[g->tail[loads[i].link]] += loads[i].volume = l->arriving[v];
        l->arriving[v] = 0;
        l->on_tree[v] = false;
    }
    l->arriving[d->origin[o]] = 0;
    l->on_tree[d->origin[o]] = false;
    return count;
}

double loader_least_cost(const router *r, int lane, const demand *d, int o)
{
    precise_sum cost = {0};
    for (int p = d->first[o]; p < d->first[o + 1]; p++)
        sum_add(&cost, d->volume[p] * r->distance[d->destination[p]].at[lane]);
    return sum_value(cost);
}
