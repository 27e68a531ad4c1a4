/* The graph that trips are routed on. Its first arcs are the network's links, and the others are
 * turns or free connectors.
 *
 * A node that is closed to through traffic becomes two vertices: trips leave from the first, and
 * arrive at the second, which has no way out. A node with rules for turning is split in the same
 * way, and each of its links also gets a vertex of its own, with an arc for each allowed turn. A
 * zone of several nodes gets an extra start vertex and end vertex. */
#ifndef WALRAS_LAYOUT_H
#define WALRAS_LAYOUT_H

#include "formats/road/road_network.h"
#include "workers/solvers/paths/graph.h"

typedef struct arc_turn {
    int in, out; /* links; -1 on a connector */
} arc_turn;

typedef struct road_layout {
    int_list tail, head;
    LIST(arc_turn) turn_of; /* by arc, less the links */
    int_list node_of;       /* by vertex: the network's node; -1 for a zone's own */
    int_list zone_at;       /* by vertex: the zone whose trips start or end there, or -1 */
    int *start, *end;       /* by zone */
    graph roads;
    arena memory;
} road_layout;

/* Free it after a failure too. */
failure *layout_create(road_layout *l, const road_network *n, bool u_turns);
void layout_free(road_layout *l);

static inline int layout_arc_count(const road_layout *l)
{
    return (int)l->tail.count;
}

#endif
