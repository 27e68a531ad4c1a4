/* Tells why a Lagrangian relaxation has no optimum. */
#ifndef WALRAS_CONFLICT_H
#define WALRAS_CONFLICT_H

#include "master/master.h"
#include "workers/oracles/lagrangian/lagrangian.h"

/* Names a few of many: "a, b, c and 7 more". A zeroed list is empty and ready. */
typedef struct culprits {
    char text[1024];
    int count;
} culprits;

/* Passes over a name that is there already. */
void culprits_add(culprits *c, const char *name);
const char *culprits_end(culprits *c);

/* Collective. Takes the failure of a run of the relaxation, and returns one in the model's terms:
 * as infeasible with the prices that prove it, or as unbounded with the blocks whose rays suggest
 * it; see whole.h for the proof. Each run of `prices_per_name` prices has one of the names. */
failure *conflict_explain(const comm *t, lagrangian *l, const settings *given, labeller prices,
                          int prices_per_name, failure *verdict);

#endif
