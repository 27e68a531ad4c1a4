/* The checks of results that are not those of a continuous model's optimum. */
#ifndef WALRAS_SOLVE_VERIFY_PARTS_H
#define WALRAS_SOLVE_VERIFY_PARTS_H

#include "problems/family/claims.h"
#include "problems/solve/plan.h"

failure *verify_certificate(const convex_model *m, const stored_result *result, arena *scratch,
                            json_t *findings);
failure *verify_integer(const convex_model *m, const solve_plan *plan, const stored_result *result,
                        arena *scratch, json_t *findings);

#endif
