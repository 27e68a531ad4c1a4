/* A solution as routes: which volume of which commodity takes which links. */
#ifndef WALRAS_ROUTES_H
#define WALRAS_ROUTES_H

#include "workers/solvers/paths/graph.h"

/* A path, or a cycle that earns more than it costs. */
typedef struct route {
    int commodity, length;
    size_t first; /* its links in the list, last link first */
    double volume;
    int earlier; /* the commodity's route before this one, plus 1; 0 for none */
} route;

typedef struct route_list {
    LIST(route) routes;
    int_list links;
    int *latest; /* by commodity: its last route, plus 1 */
    /* This is the workspace for decomposing a flow on one graph into routes. */
    int *walk, *depth;
    arena memory;
} route_list;

failure *routes_create(route_list *list, int commodity_count, int node_count);
void routes_free(route_list *list);

/* Adds to the commodity's route over these links, which is new if it has none. */
failure *routes_add(route_list *list, int commodity, const int *links, int length, double volume);

/* A flow that is being decomposed into paths and cycles. Both arrays are used up. */
typedef struct peeling {
    const graph *graph;
    double *flow;   /* by link */
    double *supply; /* by node: what is left to send, where positive */
    bool keep_cycles;
    double total; /* of all volumes, if a small one may be lost in their rounding */
} peeling;

/* Takes out paths that bring `volume` to `sink`. */
failure *routes_peel(route_list *list, const peeling *p, int commodity, int sink, double volume);

/* Takes out the cycles that remain once all paths are gone. Flow up to `dust` is rounding. */
failure *routes_peel_cycles(route_list *list, const peeling *p, int commodity, double dust);

#endif
