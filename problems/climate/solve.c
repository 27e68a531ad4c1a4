#include "problems/climate/solve.h"

#include "problems/climate/oracle.h"

#include <math.h>

failure *climate_solver_create(climate_solver *t, climate_model *w, decomposition *d)
{
    return markets_create(&t->markets, w, &CLIMATE_ORACLE, d);
}

void climate_solver_free(climate_solver *t)
{
    arena_free(&t->accounts.memory);
    markets_free(&t->markets);
}

failure *climate_conclude(climate_solver *t, const comm *all, outcome *result)
{
    TRY(outcome_share(result, all));
    TRY(accounts_compute(&t->accounts, &t->markets, all, result->price));
    result->solved = isfinite(t->accounts.welfare);
    return NULL;
}
