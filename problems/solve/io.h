/* Reads a job's model, its blocks and its start, and writes the answer. */
#ifndef WALRAS_SOLVE_IO_H
#define WALRAS_SOLVE_IO_H

#include "problems/solve/state.h"

/* On rank 0. Free the model after a failure too. */
failure *solve_read_model(job *j, convex_model *m);
/* Collective. Rank 0 reads the inputs and makes the plan, or takes that of the checkpoint. All
 * ranks get the plan, and what its method needs. */
failure *solve_read(job *j, solve_state *t);

void solve_summarise(const void *state, const outcome *result, json_t *summary);
failure *solve_write(const void *state, const outcome *result, stored_result *to);

#endif
