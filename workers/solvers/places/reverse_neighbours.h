/* The neighbour lists turned round: for each site, the customers that it is near to. Every place is
 * both. A star may list more than was asked for, so what is computed from it must not depend on
 * that. */
#ifndef WALRAS_STARS_H
#define WALRAS_STARS_H

#include "workers/solvers/places/neighbours.h"

typedef struct stars {
    neighbours *lists;
    double *limit; /* by customer: all its sites that cost less are listed */
    int *listed;   /* how many those are */
    size_t *first; /* by site: its entries, by rising customer */
    int_list customer;
    double_list cost;
    arena memory;
} stars;

#define FOR_STAR(e, s, site) \
    for (size_t e = (s)->first[site], end_ = (s)->first[(site) + 1]; (e) < end_; (e)++)

/* Free it after a failure too. */
failure *stars_create(stars *s, neighbours *lists);
void stars_free(stars *s);

/* Makes sure that each customer is in the stars of all sites that cost it less than its radius. */
failure *stars_cover(stars *s, const double *radius);

#endif
