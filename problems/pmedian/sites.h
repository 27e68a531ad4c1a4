/* The relaxation with a price on each customer, which is Oracle 1 of Beltran, Tadonki and Vial. */
#ifndef WALRAS_PMEDIAN_SITES_H
#define WALRAS_PMEDIAN_SITES_H

#include "problems/search/search.h"
#include "workers/solvers/places/reverse_neighbours.h"

typedef enum site_state { SITE_FREE, SITE_OPEN, SITE_CLOSED } site_state;

typedef struct site_oracle {
    int count, medians;
    reverse_neighbours reverse_neighbours;
    int *state;   /* by site, as a node has it */
    double *gain; /* by site: minus what its customers would pay above their cost */
    /* The open sites, the `wanted` free ones that gain most, and then the other free ones. */
    ranked *order;
    int open, wanted, free;
    double *mean; /* by site: a running mean of the answers */
    double *demand, *slope, *values, work;
    int *index;
    marks served;
    arena memory;
} site_oracle;

failure *sites_create(site_oracle *m, neighbours *lists, int medians);
void sites_free(site_oracle *m);

/* Fills `gain` and `order`, and gives the bound at these prices. */
failure *sites_choose(site_oracle *m, const double *price, double *bound);
/* One block, which opens the best sites that `state` allows. */
void sites_decompose_whole(site_oracle *m, decomposition *d);
/* A block for each site, and one more price: the fee for opening one, over `sites_fee_scale`. */
void sites_decompose_each(site_oracle *m, decomposition *d);
double sites_fee_scale(const site_oracle *m);
/* After sites_choose: the fee at which just the chosen sites pay. */
double sites_fee(const site_oracle *m);

#endif
