/* Finds detours after an exact pass. For a link that carries an origin's flow off its shortest
 * paths, one side follows that flow backwards and the other the shortest path, until they meet.
 * The work is in proportion to what is wrong, not to the size of the network. */
#ifndef WALRAS_FIND_DETOURS_H
#define WALRAS_FIND_DETOURS_H

#include "workers/oracles/assignment/batch.h"
#include "workers/solvers/paths/router.h"

typedef struct detour_finder {
    router *router;
    row_pool *pool;
    costly_link *costly;
    int *side[2]; /* the detour being traced, from its end backwards: dear, then cheap */
    int length[2], costly_traced; /* the last counts a trace that failed too */
    int *depth[2];  /* by node: how many links of that side lead to it, plus 1; otherwise 0 */
    int_list known; /* a hash table of the batch's detours, as number + 1 */
} detour_finder;

failure *detour_finder_create(detour_finder *s, arena *owner, const graph *g, row_pool *pool);
void detour_finder_free(detour_finder *s);

/* With the router at the batch's origins, whose demand costs `least_cost` on shortest paths: adds
 * the batch's flows to `total`, forgets unused detours, and adds new ones. */
failure *find_detours(detour_finder *s, router *r, batch *b, double least_cost, double *total);

/* Likewise: moves some of the lane's flow from a link to the shortest path to its head. */
failure *detour_finder_divert(detour_finder *s, router *r, batch *b, int lane, int link);

#endif
