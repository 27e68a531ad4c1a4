#ifndef WALRAS_SOLVE_VERIFY_H
#define WALRAS_SOLVE_VERIFY_H

#include "problems/family/job.h"

failure *solve_verify(job *j, const stored_result *result, json_t *findings);

#endif
