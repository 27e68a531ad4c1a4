/* What the parts of the convex family share. Inside, the objective is always minimised. */
#ifndef WALRAS_CONVEX_STATE_H
#define WALRAS_CONVEX_STATE_H

#include "problems/convex/model.h"
#include "problems/linear_support/name_table.h"
#include "workers/oracles/convex_blocks/convex_blocks.h"
#include "workers/solvers/smooth/curvature.h"
#include "workers/solvers/smooth/proof.h"

typedef struct convex_state {
    convex_model model;
    formulas whole;
    interior_goal goal;
    curvature curvature; /* once convex_enter has run */
    prover prover;       /* once convex_allow_proofs has run */
    convex_blocks convex_blocks;
    enum { BY_INTERIOR, BY_SADDLE, BY_SECTORS } method;

    /* The answer, on rank 0. The lower bound comes from the tangents at `touching`. */
    smooth_point solution;
    double *y, *reduced, *touching;
    double *spare_y;
    arena memory;
} convex_state;

/* The feasibility tolerance that the job's options imply. */
double convex_tolerance(const options *o, const convex_model *m);
/* Whether the options ask for the model to be solved by its blocks. */
bool convex_wants_blocks(const options *o, const convex_model *m);
/* Sets up the tests of curvature. */
failure *convex_open_curvature(convex_state *t);
/* Puts `solution` inside the functions' domains, and checks their curvature there. */
failure *convex_enter(convex_state *t);
failure *convex_find_sectors(convex_state *t);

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
failure *convex_by_interior(const job *j, convex_state *t, const settings *s, outcome *result);
failure *convex_by_saddle(const job *j, convex_state *t, const settings *s, outcome *result);
failure *convex_by_sectors(const job *j, convex_state *t, const decomposition *d,
                           const settings *given, outcome *result);
/* After one of the last two has failed. It names the cause, if there is one. */
failure *convex_by_interior_instead(const job *j, convex_state *t, const settings *given,
                                    outcome *result);
/* On rank 0, after the interior point method has stalled. It changes the answer only if it proves
 * a better one. */
failure *convex_by_simplex(const job *j, convex_state *t, outcome *result);

#endif
