/* A user's table as a job's input. */
#ifndef WALRAS_USER_TABLE_H
#define WALRAS_USER_TABLE_H

#include "formats/csv/csv_table.h"
#include "problems/family/job.h"

/* Opens it as the input `name`, with warnings and marks for missing values, and reads its header.
 * Close it after a failure too. */
failure *user_table_open(job *j, table *t, const char *name, const char *path,
                         const char *key_titles);

/* Call this where a reader infers `what` from a file. A stored run that did not infer it was on
 * another problem, so its cuts and results do not hold, and this fails. */
failure *user_table_note_reading(job *j, const char *what, const char *path);

#endif
