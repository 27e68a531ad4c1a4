/* The nodes of one stage that a sweep reaches. Those with the same branching and the same state
 * have the same future, and are one visit. Often few are left of thousands. */
#ifndef WALRAS_VISITS_H
#define WALRAS_VISITS_H

#include "common/data/event_tree.h"

typedef struct visit {
    int branching;
    int first_event;    /* of one path that leads here */
    double probability; /* of all that do */
    /* What its events' LPs say, with the slope beside the state: */
    enum { VISIT_NO_CUT, VISIT_OPTIMALITY_CUT, VISIT_FEASIBILITY_CUT } says;
    double value;
} visit;

typedef struct visit_set {
    int state_size;
    LIST(visit) all;
    double_list numbers; /* by visit: its state, then its slope */
    int_list slots;      /* a hash table of visits, with -1 for none */
} visit_set;

static inline double *visit_state(const visit_set *v, int k)
{
    return v->numbers.at + 2 * (size_t)k * (size_t)v->state_size;
}

static inline double *visit_slope(const visit_set *v, int k)
{
    return visit_state(v, k) + v->state_size;
}

failure *visits_add(visit_set *v, visit arriving, const double *state);
void visits_clear(visit_set *v);
void visits_free(visit_set *v);

#endif
