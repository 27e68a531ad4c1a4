/* The master's model as an LP, for a decomposition whose smooth term is linear:
 *
 *     maximise  sum z_k - h(u),    z_k <= each of group k's cuts,    u within all that limits it.
 *
 * Its optimum is a proven bound even where the prices have no bounds, and its multipliers are the
 * weights of an exactly feasible solution. */
#ifndef WALRAS_CUT_MODEL_H
#define WALRAS_CUT_MODEL_H

#include "common/contract/decomposition.h"
#include "workers/solvers/cut_model/reoptimiser.h"
#include "workers/solvers/cut_model/working_set.h"

typedef struct cut_model {
    const decomposition *problem;
    const bool *integer; /* by price; NULL if none need be whole */
    const cut_list
        *rows; /* optional: feasibility cuts that hold whether the master has them or not */

    /* The cuts with a weight in the last bound or, after a failure as infeasible, in the
     * proof of that. The equalities follow them, each with its multiplier. */
    cut_list proof;
    bool infeasible;

    /* The master often asks twice about the same cuts. */
    linear_program program, solved;
    linear_answer answer;
    linear_solver solver;
    int_list group_of_row;
    working_set working_set; /* without integers */
    reoptimiser reoptimiser; /* with integers */
} cut_model;

/* A cut's entries up to this size are rounding, and would only mislead Clp's scaling. Those beside
 * the slope of a huge penalty may be small and still true. */
double slope_noise(const double *slope, int length);

/* For `decomposition.model_lp`. */
failure *cut_model_solve(void *model, const cut_list *cuts, model_optimum *out);
failure *cut_model_archive(void *model, archive *a);
void cut_model_free(cut_model *m);

#endif
