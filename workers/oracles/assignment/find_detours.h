/* Finds detours after an exact pass. For a link that carries an origin's flow off its shortest
 * paths, one side follows that flow backwards and the other the shortest path, until they meet.
 * The work is in proportion to what is wrong, not to the size of the network. */
#ifndef WALRAS_SCOUT_H
#define WALRAS_SCOUT_H

#include "workers/oracles/assignment/batch.h"
#include "workers/solvers/paths/router.h"

typedef struct scout {
    router *router;
    row_stock *stock;
    dear_link *dear;
    int *side[2]; /* the detour being traced, from its end backwards: dear, then cheap */
    int length[2], dear_traced; /* the last counts a trace that failed too */
    int *depth[2];  /* by node: how many links of that side lead to it, plus 1; otherwise 0 */
    int_list known; /* a hash table of the batch's detours, as number + 1 */
} scout;

failure *scout_create(scout *s, arena *owner, const graph *g, row_stock *stock);
void scout_free(scout *s);

/* With the router at the batch's origins, whose demand costs `least_cost` on shortest paths: adds
 * the batch's flows to `total`, forgets unused detours, and adds new ones. */
failure *scout_survey(scout *s, router *r, batch *b, double least_cost, double *total);

/* Likewise: moves some of the lane's flow from a link to the shortest path to its head. */
failure *scout_divert(scout *s, router *r, batch *b, int lane, int link);

#endif
