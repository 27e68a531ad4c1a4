/* One node's second-order model in Newton's method. Its variables are the two decisions, the
 * capital and the signals. H is the Hamiltonian: the node's payoff, plus the costate times the next
 * capital. */
#ifndef WALRAS_STAGE_H
#define WALRAS_STAGE_H

#include "workers/solvers/growth/state.h"

enum { CAPITAL = DECISIONS, FIRST_SIGNAL, VARIABLES = FIRST_SIGNAL + SIGNALS };

typedef struct stage {
    economy now;
    double marginal; /* of the worth */
    /* These are derivatives of the later nodes' best value by the next capital. */
    double costate, lean,
        curvature;              /* the slope with decisions held, and free; the second derivative */
    double gradient[VARIABLES]; /* of H */
    double growth[VARIABLES];   /* of the next capital */
    double hessian[VARIABLES][VARIABLES]; /* of H, with the later nodes' curvature */
    double give[DECISIONS][DECISIONS];    /* minus the inverse of the decisions' block */
    double feedback[DECISIONS];           /* of the decisions on the capital */
    double step[DECISIONS], next_step;
} stage;

/* Fills in the derivatives, from `now`, `marginal`, `costate` and `curvature`. */
void stage_expand(stage *s, const growth_solver *g, const growth_region *r, int node,
                  const double *rate);

#endif
