/* walras verify, for a result of couple. */
#ifndef WALRAS_COUPLE_VERIFY_H
#define WALRAS_COUPLE_VERIFY_H

#include "problems/family/job.h"

failure *couple_verify(job *j, const stored_result *result, json_t *findings);

#endif
