/* Reads a job's model, and writes the answer in the user's terms. A dual or a reduced cost is
 * how much the user's objective gains when the bound that binds rises by one. */
#ifndef WALRAS_CONVEX_IO_H
#define WALRAS_CONVEX_IO_H

#include "problems/convex/state.h"

#include <stdio.h>

/* Returns the feasibility tolerance that the job's options imply. */
double convex_tolerance(const options *o, const convex_model *m);
convex_settings convex_settings_of(const job *j, const convex_model *m);

/* The job_reader of the model, whose `state` is a convex_state. If the barrier method is to solve
 * it, that becomes the state's method, and the message stays empty. */
failure *convex_read(job *j, void *state, record *message);

/* A stored solution has this field if it was judged in its rows' and variables' own units. */
#define IN_OWN_UNITS "in_own_units"
typedef enum convex_table {
    TABLE_DECISIONS,
    TABLE_REDUCED_COSTS,
    TABLE_ROWS,
    TABLE_PRICES
} convex_table;
name_table convex_table_of(const convex_model *m, convex_table which);
failure *convex_write(const void *state, const outcome *result, stored_result *to);
failure *convex_write_sol(const job *j, const convex_state *t, const outcome *result);

/* Tells AMPL, in the .sol beside the model, of a job that ended without a solution. */
failure *convex_report_failure(const char *path, const failure *cause);

/* On rank 0, after the solve: a table of the variables' values, or of the rows' duals. */
void convex_print_values(FILE *to, const void *state, bool duals);

#endif
