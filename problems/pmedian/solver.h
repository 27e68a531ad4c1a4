/* The state of a solve, and the two steps that both kinds of search use. */
#ifndef WALRAS_PMEDIAN_SOLVER_H
#define WALRAS_PMEDIAN_SOLVER_H

#include "problems/pmedian/model.h"
#include "problems/pmedian/swap.h"

#include <limits.h>

/* How the gap is closed: by semi-Lagrangian rounds, by branching, or by whichever suits. */
typedef enum pmedian_method { CLOSE_AUTO, CLOSE_SEMI, CLOSE_BRANCH } pmedian_method;

typedef struct pmedian_solver {
    search search; /* first, for search_summarise */
    pmedian_model model;
    neighbours lists;
    site_oracle oracle;
    swapper swapper;
    tree first; /* holds the solution that was found before the relaxation */
    pmedian_method method;
    double deadline, work_limit;
    double *start, *root_price;
    ranked *favourites;
    arena memory;
} pmedian_solver;

/* A node's choices are the sites' states, and then one of these. Its prices are the customers'; in
 * a semi-Lagrangian round they are the radii, and the fee follows. */
typedef enum node_kind { NODE_BRANCH, NODE_RADII, NODE_FEE, NODE_COUNT } node_kind;

/* Opens the sites with the highest means, and improves on that. */
failure *pmedian_round(pmedian_solver *s, const double *mean, int sweeps, tree *t);
/* Fixes, in the oracle's `state`, each site whose other choice would raise the bound at these
 * prices above the cutoff. */
failure *pmedian_fix(pmedian_solver *s, const double *price, const tree *t, double *bound);
/* Returns the rise in the bound of the last sites_choose if the free site at this place in the
 * order is decided the other way. */
double pmedian_penalty(const site_oracle *m, int place);

#endif
