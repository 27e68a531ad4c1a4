/* walras verify, for a result of climate. */
#ifndef WALRAS_CLIMATE_VERIFY_H
#define WALRAS_CLIMATE_VERIFY_H

#include "problems/family/job.h"

failure *climate_verify(job *j, const stored_result *result, json_t *findings);

#endif
