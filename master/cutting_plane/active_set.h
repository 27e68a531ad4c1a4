/* Which prices move in the next centring, and how far they may go.
 *
 * As a rule all move, within the trust radius. A sparse problem has too many prices for that, but
 * most hardly matter. Those are held (the active set of Babonneau's thesis), and what is left of
 * the Newton system is small. Holding a price never touches the bounds. */
#ifndef WALRAS_CUTTING_PLANE_ACTIVE_SET_H
#define WALRAS_CUTTING_PLANE_ACTIVE_SET_H

#include "master/dual/dual.h"

typedef struct active_set {
    int *moving, count;
    double *limit; /* by price: its trust radius or, for one on a capacity, an upper bound */
} active_set;

failure *active_set_create(active_set *active, arena *owner, int price_count);

/* Also moves the point strictly inside its bounds. `barrier` is mu at the last centre. */
void active_set_choose(active_set *active, dual *d, double barrier);

/* Whether cuts may be dropped and prices held again. They may be missed and come back, so waiting
 * for a gain rules out a cycle. */
bool active_set_may_shrink(const dual *d);

#endif
