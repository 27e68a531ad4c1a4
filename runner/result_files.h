/* Writes the files of a result: summary.json, history.csv, solution.h5, and the family's tables. */
#ifndef WALRAS_RUNNER_RESULT_FILES_H
#define WALRAS_RUNNER_RESULT_FILES_H

#include "problems/family/job.h"

#include <stdio.h>

void summary_print(FILE *to, const void *summary);

/* These two calls replace the result in the folder as a whole, or not at all. The first writes
 * every file but the summary into a subfolder, so that the summary can say how long that took.
 * A run without a solution writes only its history. The second call writes the summary, moves the
 * files into place, and removes what is left of the earlier result. */
failure *result_stage(const job *j, const void *state, const outcome *result, json_t *summary,
                      const char *folder);
failure *result_commit(const json_t *summary, const char *folder);

/* Returns the status in the folder's summary, or WALRAS_OK if there is no summary whose path_time
 * is `since` or later. */
walras_status result_status(const char *folder, double since);
/* Whether there is such a summary, and its run has nothing left to do. */
bool result_is_final(const char *folder, double since);

#endif
