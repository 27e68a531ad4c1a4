/* Tells why a Lagrangian relaxation has no optimum. */
#ifndef WALRAS_DIAGNOSIS_H
#define WALRAS_DIAGNOSIS_H

#include "master/master.h"
#include "workers/oracles/lagrangian/lagrangian.h"

/* Lists the first few of many names, for a message: "a, b, c and 7 more". A zeroed list is empty
 * and ready. */
typedef struct name_list {
    char text[1024];
    int count;
} name_list;

/* Skips a name that is in the list already. */
void name_list_add(name_list *c, const char *name);
const char *name_list_text(name_list *c);

/* Collective. Takes the failure of a run of the relaxation, and returns one in the model's terms:
 * as infeasible with the prices that prove it, or as unbounded with the blocks whose rays suggest
 * it; see simplex_fallback.h for the proof. Each run of `prices_per_name` prices has one of the
 * names. */
failure *diagnose_relaxation(const comm *t, lagrangian *l, const settings *given, labeller prices,
                             int prices_per_name, failure *verdict);

/* Whether a solution's cost is further below a lower bound than the rows' tolerance explains. */
bool undercuts_bound(double cost, double bound, double gap);
/* Takes back the outcome's solution, and the upper bound that rested on it. */
void leave_unsolved(outcome *result);

#endif
