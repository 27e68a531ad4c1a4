/* Finds detours after an exact pass. A link is costly if it carries an origin's flow off its
 * shortest paths. From there, one side follows that flow backwards and the other follows the
 * shortest path, until they meet. The work grows with the number of costly links, not with the size
 * of the network. */
#ifndef WALRAS_FIND_DETOURS_H
#define WALRAS_FIND_DETOURS_H

#include "workers/oracles/assignment/batch.h"
#include "workers/solvers/paths/router.h"

typedef struct detour_finder {
    router *router;
    row_pool *pool;
    costly_link *costly;
    int *side[2];                 /* the detour being traced, backwards: costly, then cheap */
    int length[2], costly_traced; /* the last counts a trace that failed too */
    int *depth[2];  /* by node: how many links of that side lead to it, plus 1; otherwise 0 */
    int_list known; /* a hash table of the batch's detours, as number + 1 */
} detour_finder;

failure *detour_finder_create(detour_finder *s, arena *owner, const graph *g, row_pool *pool);
void detour_finder_free(detour_finder *s);

/* Adds the batch's flows to `total`, forgets unused detours, and adds new ones. The router must
 * have searched from the batch's origins, whose demand costs `least_cost` on shortest paths. */
failure *find_detours(detour_finder *s, router *r, batch *b, double least_cost, double *total);

/* Moves some of the lane's flow from a link onto the shortest path to that link's head. The router
 * must have searched as for find_detours. */
failure *detour_finder_divert(detour_finder *s, router *r, batch *b, int lane, int link);

#endif
