/* AMPL's .nl and .sol files, through the AMPL Solver Library. In a build without it, every call
 * fails with a message that says so. */
#ifndef WALRAS_NL_H
#define WALRAS_NL_H

#include "common/data/smooth_program.h"
#include "formats/model/convex_model.h"
#include "formats/model/model_source.h"

/* Names come from the .col and .row files beside it, where there are such. */
failure *nl_read(convex_model *m, const model_source *source);

/* For `verify`: fills in the point for its x, by the library's own evaluation. The objective is in
 * the user's sense, and the Jacobian is laid out as the program's. */
failure *nl_evaluate(const model_source *source, const smooth_program *p, smooth_point *at);

/* AMPL's ranges of solve_result_num. */
enum {
    SOL_SOLVED = 0,
    SOL_DOUBTFUL = 100,
    SOL_INFEASIBLE = 200,
    SOL_UNBOUNDED = 300,
    SOL_LIMIT = 400,
    SOL_FAILURE = 500
};

typedef struct nl_reply {
    int code;
    const char *message;
    double *x, *duals, *reduced_costs; /* all NULL without a solution */
} nl_reply;

/* Writes the .sol beside the .nl file at `path`. */
failure *nl_write_solution(const char *path, nl_reply reply);

#endif
