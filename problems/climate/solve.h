/* Solves a model. Call climate_solver_create, master_solve and climate_conclude, in that order.
 * The settings need `gap_is_relative`. The model then holds the regions' plans and their
 * simulation. */
#ifndef WALRAS_CLIMATE_SOLVE_H
#define WALRAS_CLIMATE_SOLVE_H

#include "master/master.h"
#include "problems/climate/accounts.h"

typedef struct climate_solver {
    markets markets;
    accounts accounts;
} climate_solver;

/* The model must outlive the solver. Free the solver after a failure too. */
failure *climate_solver_create(climate_solver *t, climate_model *w, decomposition *d);
void climate_solver_free(climate_solver *t);

/* Collective. `result` comes from master_solve. */
failure *climate_conclude(climate_solver *t, const comm *all, outcome *result);

#endif
