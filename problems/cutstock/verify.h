/* walras verify, for a result of cutstock. */
#ifndef WALRAS_CUTSTOCK_VERIFY_H
#define WALRAS_CUTSTOCK_VERIFY_H

#include "problems/family/job.h"

failure *cutstock_verify(job *j, const stored_result *result, json_t *findings);

#endif
