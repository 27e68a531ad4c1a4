/* Which prices move in the next centring, and how far they may go.
 *
 * As a rule all move, within the trust radius. A problem that has too many prices for that brings
 * an `active_set_rule`, which holds most of them, so that the Newton system is small. Holding a
 * price never touches the bounds. */
#ifndef WALRAS_CUTTING_PLANE_ACTIVE_SET_H
#define WALRAS_CUTTING_PLANE_ACTIVE_SET_H

#include "master/dual/dual.h"

typedef struct active_set {
    int *moving, count;
    double *limit; /* by price: its trust radius or, under a rule, an upper bound */
} active_set;

failure *active_set_create(active_set *active, arena *owner, int price_count);

/* Also moves the point strictly inside its bounds. `barrier` is mu at the last centre. */
void active_set_choose(active_set *active, dual *d, double barrier);

/* Whether cuts may be dropped and prices held again. They may be missed and come back, so waiting
 * for a gain rules out a cycle. */
bool active_set_may_shrink(const dual *d);

/* Held prices may keep the model from rising above the lower bound at all. So the centre is sought
 * no nearer to the model's optimum than this. */
double active_set_least_height(const dual *d);

#endif
