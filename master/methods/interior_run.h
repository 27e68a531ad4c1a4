/* The interior point method as a run with history, limits and checkpoints. */
#ifndef WALRAS_METHODS_INTERIOR_RUN_H
#define WALRAS_METHODS_INTERIOR_RUN_H

#include "master/driver/settings.h"
#include "workers/solvers/interior/interior.h"

typedef struct interior_run {
    const comm *comm;
    interior *solver; /* opened by the caller on rank 0; the other ranks only follow */
    interior_goal goal;
    interior_answer answer;
} interior_run;

/* Collective. */
failure *interior_run_solve(interior_run *run, const settings *s, outcome *result);

#endif
