/* The p-median problem: open p sites so that the customers' weighted distances to the nearest are
 * least in sum. Every place is a customer and a site. A solution is the list of open sites. */
#ifndef WALRAS_PMEDIAN_H
#define WALRAS_PMEDIAN_H

#include "problems/places/places.h"
#include "problems/search/search.h"
#include "workers/solvers/places/stars.h"

#include <limits.h>

extern const family PMEDIAN;

#define MEDIANS_FILE "medians.csv"
#define MEDIANS_HEADER "median,name,customers,cost"
#define SERVICE_FILE "assignment.csv"
#define SERVICE_HEADER "place,name,median,distance,cost"

/* Collective. Reads the places, with the job's distance and number of medians. */
failure *pmedian_read(job *j, places *p);

/* ---- sites.c: the relaxation with a price on each customer (Oracle 1) ---- */

typedef enum site_state { SITE_FREE, SITE_OPEN, SITE_CLOSED } site_state;

typedef struct site_oracle {
    int count, medians;
    stars stars;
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

/* ---- swap.c ---- */

typedef struct swapper {
    int count, medians;
    stars stars;
    int *sites, *slot_of;  /* the solution, and by site its place there or -1 */
    int *nearest, *second; /* by customer: slots; the second is -1 if there is none */
    double *near, *far;    /* their costs */
    double *radius;
    double *loss, *regained; /* by slot */
    int *touched;
    double work;
    arena memory;
} swapper;

failure *swapper_create(swapper *s, neighbours *lists, int medians);
void swapper_free(swapper *s);
/* Fills `sites` with places that are far apart. */
void swapper_scatter(swapper *s);
/* Improves `sites` by swaps, but brings in no site that `state` has closed. Offers the result. */
failure *swapper_run(swapper *s, const int *state, int sweeps, tree *t);

/* ---- the search ---- */

typedef struct pmedian_solver {
    places places;
    neighbours lists;
    site_oracle oracle;
    swapper swapper;
    tree first; /* holds the solution that was found before the relaxation */
    enum { CLOSE_AUTO, CLOSE_SEMI, CLOSE_BRANCH } method;
    double deadline, work_limit;
    double *start, *root_price;
    ranked *favourites;
    search search;
    arena memory;
} pmedian_solver;

/* A node's choices are the sites' states, and then one of these. Its prices are the customers'; in
 * a semi-Lagrangian round they are the radii, and the fee follows. */
typedef enum node_kind { NODE_BRANCH, NODE_RADII, NODE_FEE, NODE_COUNT } node_kind;

/* branch.c */
failure *pmedian_begin(void *state, const outcome *relaxed, tree *t);
failure *pmedian_expand(void *state, const node *n, tree *t);
/* Opens the sites with the highest means, and improves on that. */
failure *pmedian_round(pmedian_solver *s, const double *mean, int sweeps, tree *t);
/* Opens and closes, in the oracle's `state`, the sites that these prices leave no doubt about. */
failure *pmedian_fix(pmedian_solver *s, const double *price, const tree *t, double *bound);

/* semi_lagrangian.c */
/* Solves the problem that is left when the sites with a share of 0 or 1 are fixed so. */
failure *semi_recombine(pmedian_solver *s, const double *share, const double *radius, tree *t);
failure *semi_begin(pmedian_solver *s, double bound, tree *t); /* adds the first round */
failure *semi_expand(pmedian_solver *s, const node *n, tree *t);

failure *pmedian_write_tables(const pmedian_solver *s, const char *folder);

#endif
