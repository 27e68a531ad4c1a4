/* A smooth convex program, or a linear one. */
#ifndef WALRAS_CONVEX_H
#define WALRAS_CONVEX_H

#include "problems/family/job.h"

#include <stdio.h>

extern const family CONVEX;

/* Tells AMPL, in the .sol beside the model, of a job that ended without a solution. */
failure *convex_report_failure(const char *path, const failure *cause);

/* On rank 0, after the solve: a table of the variables' values, or of the rows' duals. */
void convex_print_values(FILE *to, const void *state, bool duals);

#endif
