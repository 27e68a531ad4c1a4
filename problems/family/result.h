/* The files of a result: summary.json, history.csv, solution.h5, and the family's tables. */
#ifndef WALRAS_RESULT_H
#define WALRAS_RESULT_H

#include "problems/family/job.h"

#include <stdio.h>

/* A number that is not finite becomes null. */
void summary_set(json_t *summary, const char *key, double value);
/* NaN if the key is missing or null. */
double summary_number(const json_t *summary, const char *key);
void summary_print(FILE *to, const void *summary);

bool result_exists(const char *folder);
/* That of a summary which is no older than `since`, on path_time; otherwise WALRAS_OK. */
walras_status result_status(const char *folder, double since);
/* Whether there is such a summary, and its run has nothing left to do. */
bool result_is_final(const char *folder, double since);

/* The two replace the result in the folder as a whole, or not at all. The first writes all but the
 * summary, which can then say what that cost. Without a recovered solution there is only the
 * history. What is left of the earlier result is removed. */
failure *result_stage(const job *j, const void *study, const outcome *result, json_t *summary,
                      const char *folder);
failure *result_commit(const json_t *summary, const char *folder);

/* Also gives the description of the job, unless that is NULL. Close it after a failure too. */
failure *result_open(stored_result *r, const char *folder, record *description);
/* Likewise, for a run with a solution or without. */
failure *result_open_summary(stored_result *r, const char *folder);
void result_close(stored_result *r);

/* For `verify`: fails unless the summary has `key` within `tolerance` of `computed`. */
failure *result_confirm(const stored_result *r, const char *key, double computed, double tolerance);
/* Likewise, but a NaN goes with null. */
failure *result_confirm_or_null(const stored_result *r, const char *key, double computed,
                                double tolerance);

#endif
