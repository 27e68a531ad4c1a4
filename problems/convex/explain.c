/* Ends a run in which the interior point method has found no optimum. */
#include "problems/convex/state.h"

failure *convex_explain(convex_state *t, const settings *s, outcome *result)
{
    (void)s;
    TRY(comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? convex_by_simplex(t, result) : NULL));
    outcome_share_ending(result, t->asked.comm);
    return NULL;
}
