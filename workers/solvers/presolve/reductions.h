/* The stages of presolve, each in the file of its name. */
#ifndef WALRAS_PRESOLVE_REDUCTIONS_H
#define WALRAS_PRESOLVE_REDUCTIONS_H

#include "workers/solvers/presolve/reducer.h"

/* load.c: fills a reducer that has only its stack. */
failure *reducer_load(reducer *r, const linear_program *original, const entry_list *quadratic);

/* rows.c and columns.c: whatever one line allows. */
failure *reduce_row(reducer *r, int i);
failure *reduce_column(reducer *r, int j);

/* substitute.c: these do nothing where the substitution would be unsafe or would not pay. */
failure *substitute_doubleton(reducer *r, int i);
failure *substitute_free_column(reducer *r, int j);

/* parallel.c and dominated.c: sweeps of the whole matrix. */
failure *merge_parallel_lines(reducer *r);
failure *fix_dominated_columns(reducer *r);

/* unload.c: moves what is left out of the reducer, and completes the stack. */
failure *reducer_unload(reducer *r, const entry_list *quadratic, linear_program *reduced,
                        entry_list *reduced_quadratic);

#endif
