/* walras verify, for a result of pmedian. */
#ifndef WALRAS_PMEDIAN_VERIFY_H
#define WALRAS_PMEDIAN_VERIFY_H

#include "problems/family/job.h"

failure *pmedian_verify(job *j, const stored_result *result, json_t *findings);

#endif
