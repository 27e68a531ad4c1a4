/* The state of a solve, and the methods that work on it. Inside, the objective is always
 * minimised. */
#ifndef WALRAS_CONVEX_STATE_H
#define WALRAS_CONVEX_STATE_H

#include "problems/convex/model.h"
#include "problems/linear_support/no_optimum.h"
#include "workers/barrier/goal.h"
#include "workers/barrier/structure.h"
#include "workers/oracles/convex_blocks/convex_blocks.h"
#include "workers/solvers/smooth/curvature.h"
#include "workers/solvers/smooth/proof.h"

typedef enum convex_method { BY_INTERIOR, BY_SADDLE, BY_BLOCKS, BY_BARRIER } convex_method;

typedef struct convex_settings {
    const comm *comm;
    const notifier *warnings;
    convex_method method;
    interior_goal goal;
    bool fixed_scaling, no_restarts; /* for the saddle-point method */
    sparse_factoring factoring;      /* for the barrier method */
} convex_settings;

typedef struct convex_state {
    convex_model model;
    convex_settings asked;
    formulas whole;      /* once convex_open_whole has run */
    curvature curvature; /* once convex_enter has run */
    prover prover;       /* once convex_allow_proofs has run */
    convex_blocks blocks;
    convex_method method;       /* that is used */
    structure_counts structure; /* that the barrier method found */

    /* The answer, on rank 0. The lower bound comes from the tangents at `touching`. */
    smooth_point solution;
    double *y, *reduced, *touching;
    double *spare_y;
    no_optimum certificate; /* in their place */
    arena memory;
} convex_state;

/* Makes the formulas, and room for the answer, unless they are there. */
failure *convex_open_whole(convex_state *t);
/* Sets up the tests of curvature. */
failure *convex_open_curvature(convex_state *t);
/* Puts `solution` inside the functions' domains, and checks their curvature there. */
failure *convex_enter(convex_state *t);
failure *convex_find_blocks(convex_state *t);

/* proofs.c: for the methods that bring no proof of their own. */
failure *convex_allow_proofs(convex_state *t);
/* What `solution` and y prove. It may set some of y to zero. */
smooth_verdict convex_judge(convex_state *t);
/* The same in two halves, for a solution that is not where the tangents touch. */
double convex_judge_bound(convex_state *t);
double convex_judge_point(convex_state *t);
/* Makes these the run's bounds. No earlier row of the history keeps a better one. */
void convex_set_bounds(outcome *result, double lower, double upper);

/* Collective. Each leaves x and y in the state. */
failure *convex_by_interior(convex_state *t, const settings *s, outcome *result);
failure *convex_by_barrier(convex_state *t, const settings *s, outcome *result);
failure *convex_by_saddle(convex_state *t, const settings *s, outcome *result);
failure *convex_by_blocks(convex_state *t, const decomposition *d, const settings *given,
                          outcome *result);
/* After one of the last two has failed. It names the cause, if there is one. */
failure *convex_by_interior_instead(convex_state *t, const settings *given, outcome *result);
/* Collective, with the model on rank 0, for a run that is stalled there with its cause. Fails as
 * infeasible or unbounded if it finds a certificate. Otherwise the outcome stays stalled, unless
 * the simplex method finishes a small model. */
failure *convex_explain(convex_state *t, const settings *s, outcome *result);
/* On rank 0, after the interior point method has stalled. It changes the answer only if it proves
 * a better one. */
failure *convex_by_simplex(convex_state *t, const settings *s, outcome *result);
/* The simplex method cannot be stopped by a signal, so it gets only models that it solves quickly.
 */
enum { MOST_SIMPLEX_ROWS = 20000 };

/* Collective: the search of convex_explain alone. It finds nothing in a nonlinear model. */
failure *convex_find_certificate(convex_state *t, const settings *s, bool seeks_ray);
/* On rank 0: judges a solution of the linear model, with prices as an LP solver gives them. It
 * becomes the answer if it is optimal, or if it is feasible and the outcome had no solution. */
failure *convex_offer(convex_state *t, const double *x, const double *price, outcome *result,
                      bool *taken);
/* On rank 0: moves the optimal answer of an LP to a vertex, or warns that it could not. */
failure *convex_cross_over(convex_state *t, const settings *s, outcome *result, bool *reached);

#endif
