#include "problems/traffic/layout.h"

#include "formats/gmns/turns.h"

#include <math.h>

typedef struct layout_builder {
    road_layout *layout;
    const road_network *network;
    bool u_turns;
    graph links;  /* between the network's nodes */
    bool *ruled;  /* by node: it has rules for turning */
    int *arrival; /* by node: its second vertex, or else itself */
    arena memory;
} layout_builder;

static failure *add_vertex(road_layout *l, int node, int *vertex)
{
    *vertex = (int)l->node_of.count;
    APPEND(l->node_of, node);
    APPEND(l->zone_at, -1);
    return NULL;
}

static failure *add_arc(road_layout *l, int tail, int head, arc_turn turn)
{
    if (l->tail.count >= INT32_MAX / 4)
        return failure_new(WALRAS_BAD_INPUT, "the network has too many turns");
    APPEND(l->tail, tail);
    APPEND(l->head, head);
    APPEND(l->turn_of, turn);
    return NULL;
}

static failure *connect(road_layout *l, int tail, int head)
{
    return add_arc(l, tail, head, (arc_turn){-1, -1});
}

static failure *draw_nodes(layout_builder *d)
{
    const road_network *n = d->network;
    int count = (int)n->nodes.count;
    NEW(&d->memory, d->ruled, count);
    NEW(&d->memory, d->arrival, count);
    for (size_t k = 0; k < n->turns.count; k++)
        d->ruled[n->links.at[n->turns.at[k].in].to] = true;
    for (int v = 0; v < count; v++) {
        d->ruled[v] = (d->ruled[v] || !d->u_turns) && !n->nodes.at[v].closed;
        TRY(add_vertex(d->layout, v, &d->arrival[v]));
    }
    for (int v = 0; v < count; v++)
        if (n->nodes.at[v].closed || d->ruled[v])
            TRY(add_vertex(d->layout, v, &d->arrival[v]));
    return NULL;
}

static failure *draw_links(layout_builder *d)
{
    road_layout *l = d->layout;
    const road_network *n = d->network;
    int count = road_link_count(n);
    RESIZE(l->tail, count);
    RESIZE(l->head, count);
    for (int a = 0; a < count; a++) {
        l->tail.at[a] = n->links.at[a].from;
        l->head.at[a] = n->links.at[a].to;
    }
    if (n->turns.count || !d->u_turns)
        TRY(graph_create(&d->links, &d->memory, (int)n->nodes.count, count, l->tail.at, l->head.at,
                         NULL));
    for (int a = 0; a < count; a++) {
        int from = l->tail.at[a], to = l->head.at[a];
        l->head.at[a] = d->arrival[to];
        if (d->ruled[from])
            TRY(add_vertex(l, from, &l->tail.at[a]));
        if (d->ruled[to])
            TRY(add_vertex(l, to, &l->head.at[a]));
    }
    return NULL;
}

/* A turn that is listed may still be banned, for all classes or for some. */
static bool may_turn(const layout_builder *d, int in, int out)
{
    const road_link *a = &d->network->links.at[in], *b = &d->network->links.at[out];
    if (turns_find(d->network, in, out))
        return true;
    bool unlisted = d->network->nodes.at[a->to].lists_turns && !a->scheme && !b->scheme;
    return !unlisted && (d->u_turns || a->from != b->to);
}

static failure *draw_turns(layout_builder *d, int v)
{
    road_layout *l = d->layout;
    const graph *g = &d->links;
    bool is_zone = d->network->nodes.at[v].zone >= 0;
    for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++) {
        int out = g->given_link[g->out_link[i]];
        if (is_zone)
            TRY(connect(l, v, l->tail.at[out]));
        for (const int *in = g->given_link + g->first_in[v];
             in < g->given_link + g->first_in[v + 1]; in++)
            if (may_turn(d, *in, out))
                TRY(add_arc(l, l->head.at[*in], l->tail.at[out], (arc_turn){*in, out}));
    }
    for (int a = g->first_in[v]; is_zone && a < g->first_in[v + 1]; a++)
        TRY(connect(l, l->head.at[g->given_link[a]], d->arrival[v]));
    return NULL;
}

static failure *draw_zones(layout_builder *d)
{
    road_layout *l = d->layout;
    const road_network *n = d->network;
    int zones = names_count(road_zone_ids(n)), *size = NULL;
    NEW(&l->memory, l->start, zones);
    NEW(&l->memory, l->end, zones);
    NEW(&d->memory, size, zones);
    for (size_t v = 0; v < n->nodes.count; v++)
        if (n->nodes.at[v].zone >= 0 && ++size[n->nodes.at[v].zone] == 2) {
            TRY(add_vertex(l, -1, &l->start[n->nodes.at[v].zone]));
            TRY(add_vertex(l, -1, &l->end[n->nodes.at[v].zone]));
        }
    for (int v = 0; v < (int)n->nodes.count; v++) {
        int z = n->nodes.at[v].zone;
        if (z >= 0 && size[z] == 1) {
            l->start[z] = v;
            l->end[z] = d->arrival[v];
        } else if (z >= 0) {
            TRY(connect(l, l->start[z], v));
            TRY(connect(l, d->arrival[v], l->end[z]));
        }
    }
    for (int z = 0; z < zones; z++)
        l->zone_at.at[l->start[z]] = l->zone_at.at[l->end[z]] = z;
    return NULL;
}

static failure *draw(layout_builder *d)
{
    road_layout *l = d->layout;
    TRY(draw_nodes(d));
    TRY(draw_links(d));
    for (int v = 0; v < (int)d->network->nodes.count; v++)
        if (d->ruled[v])
            TRY(draw_turns(d, v));
    TRY(draw_zones(d));
    return graph_create(&l->roads, &l->memory, (int)l->node_of.count, layout_arc_count(l),
                        l->tail.at, l->head.at, NULL);
}

failure *layout_create(road_layout *l, const road_network *n, bool u_turns)
{
    layout_builder d = {l, n, u_turns, .ruled = NULL};
    failure *failed = draw(&d);
    arena_free(&d.memory);
    return failed;
}

void layout_free(road_layout *l)
{
    void *lists[] = {l->tail.at, l->head.at, l->turn_of.at, l->node_of.at, l->zone_at.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    arena_free(&l->memory);
}
