/* A result as a family sees it: the summary that it adds keys to, and a stored result that it
 * reads for `verify` or a warm start. The runner writes the files. */
#ifndef WALRAS_FAMILY_RESULT_H
#define WALRAS_FAMILY_RESULT_H

#include "common/data/record.h"
#include "common/io/files.h"

#include <jansson.h>

#define SUMMARY_FILE "summary.json"
#define SOLUTION_FILE "solution.h5"

/* A result as it is stored in a folder. */
typedef struct stored_result {
    const char *folder;
    json_t *summary;
    record solution; /* the section of that name in solution.h5 */
} stored_result;

/* A number that is not finite becomes null. */
void summary_set(json_t *summary, const char *key, double value);
/* Returns NaN if the key is missing or null. */
double summary_number(const json_t *summary, const char *key);

/* A summary with this key is of a run that stores, in place of a solution, a certificate that there
 * is none. The family's `write` and `verify` are called for it as for a solution. */
#define CERTIFICATE_KEY "certificate_size"

static inline bool summary_has_certificate(const json_t *summary)
{
    return json_object_get(summary, CERTIFICATE_KEY) != NULL;
}

/* Whether the folder holds a solution or a certificate; and whether it holds a solution. */
bool result_exists(const char *folder);
bool result_is_solution(const char *folder);
/* Reads the summary and the solution, and the job's description unless `description` is NULL. Close
 * the result after a failure too. */
failure *result_open(stored_result *r, const char *folder, record *description);
/* Reads only the summary, which a run without a solution has too. */
failure *result_open_summary(stored_result *r, const char *folder);
void result_close(stored_result *r);

/* For `verify`: fails unless the summary has `key` within `tolerance` of `computed`. */
failure *result_confirm(const stored_result *r, const char *key, double computed, double tolerance);
/* The same check, in which a computed NaN matches a null in the summary. */
failure *result_confirm_or_null(const stored_result *r, const char *key, double computed,
                                double tolerance);

#endif
