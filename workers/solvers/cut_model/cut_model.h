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

    /* These are the cuts that have a weight in the last bound or, if the model was infeasible, in
     * the proof of that. The equalities follow them, each with its multiplier. */
    cut_list proof;
    bool infeasible;

    /* The last program is kept, because the master often asks twice about the same cuts. */
    linear_program program, solved;
    linear_answer answer;
    linear_solver solver;
    int_list group_of_row;
    working_set working_set; /* without integers */
    reoptimiser reoptimiser; /* with integers */
} cut_model;

/* Returns the size up to which a cut's entries are rounding, and would only mislead Clp's scaling.
 * Beside the slope of a huge penalty, an entry may be relatively small and still true. */
double slope_noise(const double *slope, int length);

/* The master calls this through the decomposition. */
failure *cut_model_solve(void *model, const cut_list *cuts, model_optimum *out);
failure *cut_model_archive(void *model, archive *a);
void cut_model_free(cut_model *m);

#endif
