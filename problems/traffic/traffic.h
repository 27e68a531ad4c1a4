/* Traffic assignment: the link flows at which no trip has a cheaper route (Wardrop), found as the
 * minimum of Beckmann's objective. */
#ifndef WALRAS_TRAFFIC_H
#define WALRAS_TRAFFIC_H

#include "problems/family/family.h"

extern const family TRAFFIC;

failure *traffic_verify(job *j, const stored_result *result, json_t *findings);

extern const option_spec TOWN_OPTIONS[];
failure *town_generate(const options *o, const char *folder, const notifier *written);

#endif
