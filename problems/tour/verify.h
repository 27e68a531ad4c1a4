/* walras verify, for a result of tour. */
#ifndef WALRAS_TOUR_VERIFY_H
#define WALRAS_TOUR_VERIFY_H

#include "problems/family/job.h"

failure *tour_verify(job *j, const stored_result *result, json_t *findings);

#endif
