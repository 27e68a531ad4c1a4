/* The part of `verify` that all families share: the checks of the summary and of the history. */
#ifndef WALRAS_RUNNER_SUMMARY_CHECKS_H
#define WALRAS_RUNNER_SUMMARY_CHECKS_H

#include "problems/family/job.h"

/* Checks that the objective, the bounds, the gap, the status and the stop reason agree. */
failure *check_summary(const job *j, const stored_result *result, json_t *findings);
/* In its place for a result that is a certificate: checks that no solution or bound is claimed. */
failure *check_certified_summary(const stored_result *result);
/* Checks that each row of history.csv has the gap of its bounds, and that the last row agrees with
 * the summary. */
failure *check_history(const job *j, const stored_result *result);

#endif
