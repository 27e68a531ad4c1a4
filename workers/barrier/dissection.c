#include "workers/barrier/dissection.h"

#include "workers/solvers/multifrontal/ordering.h"

#include <math.h>

/* A block has at least this many nodes. Its vectors then about fill a core's cache. */
enum { BLOCK_NODES = 1500 };
/* The first separator may have this share of the nodes. */
static const double LARGEST_SEPARATOR = 0.03;
/* The linking nodes make a dense matrix, which may have this many entries for each node. */
static const double LINKING_ENTRIES_PER_NODE = 100;

typedef struct dissector {
    const comm *comm;
    record shared; /* the graph, and each node's side of the first separator */
    int blocks, nodes;
    double *position; /* by node of the graph, where this rank has found it */
    int *kept;        /* on rank 0: the form's node for each of the graph's */
    arena memory;
} dissector;

/* `whole` has all the form's nodes, and `kept` lists those that are to be cut. */
static failure *graph_of_form(dissector *d, const standard_form *f, adjacency *whole)
{
    int linking = 0;
    for (int i = 0; i < f->nodes; i++)
        linking += f->linking[i];
    bool leaves_out = (double)linking * linking <= LINKING_ENTRIES_PER_NODE * f->nodes;
    edge_list edges = {0};
    NEW(&d->memory, d->kept, f->nodes);
    for (int i = 0; i < f->nodes; i++)
        if (!leaves_out || !f->linking[i])
            d->kept[d->nodes++] = i;
    TRY(edges_of_cliques(form_cliques(f), leaves_out ? f->linking : NULL, &d->memory, &edges,
                         NULL));
    return adjacency_of_edges(edges, &d->memory, whole);
}

/* On rank 0. Leaves the record empty if the form is to stay one block. */
static failure *cut_once(dissector *d, const standard_form *f, bool may_cut)
{
    int blocks = 1, *side = NULL, separator = 0;
    while (may_cut && 2.0 * blocks * BLOCK_NODES <= f->nodes)
        blocks *= 2;
    if (blocks == 1)
        return NULL;
    adjacency whole = {0}, graph = {0};
    TRY(graph_of_form(d, f, &whole));
    TRY(adjacency_among(whole, d->kept, d->nodes, &d->memory, &graph));
    NEW(&d->memory, side, graph.nodes);
    TRY(separate(graph, side));
    for (int i = 0; i < graph.nodes; i++)
        separator += side[i] == SIDE_SEPARATOR;
    if (separator > LARGEST_SEPARATOR * graph.nodes)
        return NULL;
    RECORD_PUT(&d->shared, "blocks", &blocks, 1);
    RECORD_PUT(&d->shared, "side", side, graph.nodes);
    RECORD_PUT(&d->shared, "first", graph.first, graph.nodes + 1);
    RECORD_PUT(&d->shared, "adjacent", graph.adjacent, graph.first[graph.nodes]);
    return NULL;
}

/* The part of the graph below a position. */
typedef struct subgraph {
    adjacency graph;
    const int *name, *side; /* by node: which it is in the whole graph, and its side */
    arena memory;
} subgraph;

static failure *take_side(const subgraph *whole, int side, bool cuts, subgraph *part)
{
    int *nodes = NULL, *sides = NULL, count = 0;
    NEW(&part->memory, nodes, whole->graph.nodes);
    for (int i = 0; i < whole->graph.nodes; i++)
        if (whole->side[i] == side)
            nodes[count++] = i;
    part->graph.nodes = count;
    if (cuts) {
        NEW(&part->memory, sides, count);
        TRY(adjacency_among(whole->graph, nodes, count, &part->memory, &part->graph));
        TRY(separate(part->graph, sides));
    }
    for (int k = 0; k < count && whole->name; k++)
        nodes[k] = whole->name[nodes[k]];
    part->name = nodes;
    part->side = sides;
    return NULL;
}

static void mark(dissector *d, const subgraph *part, int position)
{
    for (int i = 0; i < part->graph.nodes; i++)
        if (!part->side || part->side[i] == SIDE_SEPARATOR)
            d->position[part->name ? part->name[i] : i] = position;
}

/* Goes down to each of this rank's blocks. `path` has the subgraphs on the way, by depth. */
static failure *cut_down(dissector *d, subgraph *path)
{
    int depth = ilogb(d->blocks), first = first_block_of_rank(d->comm->rank, d->blocks, d->comm);
    mark(d, &path[0], ROOT);
    for (int b = first; b < first_block_of_rank(d->comm->rank + 1, d->blocks, d->comm); b++)
        for (int level = 1; level <= depth; level++) {
            int position = (d->blocks + b) >> (depth - level);
            if (b > first && first_block_below(position, d->blocks) != b)
                continue;
            arena_free(&path[level].memory);
            TRY(take_side(&path[level - 1], position % 2 ? SIDE_RIGHT : SIDE_LEFT, level < depth,
                          &path[level]));
            mark(d, &path[level], position);
        }
    return NULL;
}

static failure *cut_own_part(dissector *d)
{
    enum { MOST_LEVELS = 32 };
    subgraph path[MOST_LEVELS] = {0};
    adjacency *graph = &path[0].graph;
    d->nodes = graph->nodes = (int)record_count(&d->shared, "side");
    NEW(&d->memory, d->position, d->nodes);
    NEW(&d->memory, graph->first, d->nodes + 1);
    NEW(&d->memory, graph->adjacent, record_count(&d->shared, "adjacent"));
    RECORD_GET(&d->shared, "blocks", &d->blocks, 1);
    RECORD_GET(&d->shared, "first", graph->first, d->nodes + 1);
    RECORD_GET(&d->shared, "adjacent", graph->adjacent, graph->first[d->nodes]);
    RECORD_VIEW(&d->shared, "side", path[0].side, d->nodes);
    failure *failed = cut_down(d, path);
    for (int level = 0; level < MOST_LEVELS; level++)
        arena_free(&path[level].memory);
    return failed;
}

static failure *list_positions(const dissector *d, const standard_form *f, arena *owner,
                               dissection *found)
{
    NEW(owner, found->position, f->nodes);
    for (int i = 0; i < d->nodes && d->position; i++)
        found->position[d->kept[i]] = (int)d->position[i];
    return NULL;
}

static failure *find(dissector *d, const standard_form *f, bool may_cut, arena *owner,
                     dissection *found)
{
    const comm *t = d->comm;
    TRY(comm_agree(t, t->rank == 0 ? cut_once(d, f, may_cut) : NULL));
    TRY(comm_agree(t, comm_broadcast(t, 0, &d->shared)));
    if (d->shared.count) {
        TRY(comm_agree(t, cut_own_part(d)));
        comm_max(t, d->position, (size_t)d->nodes);
    }
    found->blocks = d->blocks;
    return comm_agree(t, t->rank == 0 ? list_positions(d, f, owner, found) : NULL);
}

failure *dissection_find(const comm *t, const standard_form *f, bool may_cut, arena *owner,
                         dissection *found)
{
    dissector d = {t, .blocks = 1};
    failure *failed = find(&d, f, may_cut, owner, found);
    record_free(&d.shared);
    arena_free(&d.memory);
    return failed;
}
