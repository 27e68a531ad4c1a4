/* The neighbour lists in reverse: for each site, the customers that it is near to. Every place is
 * both a site and a customer. A list may be longer than was asked for, so what is computed from it
 * must not depend on its length. */
#ifndef WALRAS_REVERSE_NEIGHBOURS_H
#define WALRAS_REVERSE_NEIGHBOURS_H

#include "workers/solvers/places/neighbours.h"

typedef struct reverse_neighbours {
    neighbours *lists;
    double *limit; /* by customer: all its sites that cost less are listed */
    int *listed;   /* how many those are */
    size_t *first; /* by site: its entries, by rising customer */
    int_list customer;
    double_list cost;
    arena memory;
} reverse_neighbours;

#define FOR_REVERSE_NEIGHBOURS(e, s, site) \
    for (size_t e = (s)->first[site], end_ = (s)->first[(site) + 1]; (e) < end_; (e)++)

/* Free it after a failure too. */
failure *reverse_neighbours_create(reverse_neighbours *s, neighbours *lists);
void reverse_neighbours_free(reverse_neighbours *s);

/* Makes sure that each customer is listed for all sites that cost it less than its radius. */
failure *reverse_neighbours_cover(reverse_neighbours *s, const double *radius);

#endif
