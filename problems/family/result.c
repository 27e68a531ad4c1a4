#include "problems/family/result.h"

#include "common/io/scanner.h"
#include "common/io/staging.h"
#include "common/io/store.h"

#include <math.h>

void summary_set(json_t *summary, const char *key, double value)
{
    json_object_set_new(summary, key, isfinite(value) ? json_real(value) : json_null());
}

double summary_number(const json_t *summary, const char *key)
{
    const json_t *value = json_object_get(summary, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool result_exists(const char *folder)
{
    return folder_holds(folder, SOLUTION_FILE);
}

bool result_is_solution(const char *folder)
{
    stored_result r;
    if (!result_exists(folder))
        return false;
    failure_free(result_open_summary(&r, folder));
    bool certificate = summary_has_certificate(r.summary);
    result_close(&r);
    return !certificate;
}

static failure *read_solution(stored_result *r, store *file, record *description)
{
    file_path path;
    TRY(path_join(&path, r->folder, SOLUTION_FILE));
    TRY(store_open(file, path.text));
    if (description)
        TRY(store_read(file, "job", description));
    return store_read(file, "solution", &r->solution);
}

failure *result_open_summary(stored_result *r, const char *folder)
{
    *r = (stored_result){.folder = folder};
    TRY(staging_recover(folder, SUMMARY_FILE));
    if (!folder_holds(folder, SUMMARY_FILE))
        return failure_new(WALRAS_BAD_INPUT, "%s holds no result: %s is missing", folder,
                           SUMMARY_FILE);
    file_path path;
    json_error_t error;
    TRY(path_join(&path, folder, SUMMARY_FILE));
    r->summary = json_load_file(path.text, 0, &error);
    return r->summary ? NULL
                      : input_failure(path.text, error.line > 0 ? error.line : 1, "%s", error.text);
}

failure *result_open(stored_result *r, const char *folder, record *description)
{
    TRY(result_open_summary(r, folder));
    if (!result_exists(folder))
        return failure_new(WALRAS_BAD_INPUT, "%s holds no result: %s is missing", folder,
                           SOLUTION_FILE);
    store file = {0};
    failure *failed = read_solution(r, &file, description);
    return failure_first(failed, store_close(&file));
}

void result_close(stored_result *r)
{
    json_decref(r->summary);
    record_free(&r->solution);
}

failure *result_confirm(const stored_result *r, const char *key, double computed, double tolerance)
{
    double stated = summary_number(r->summary, key);
    if (fabs(stated - computed) <= tolerance)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "%s/%s: found %s %.17g, but the result gives %.17g",
                       r->folder, SUMMARY_FILE, key, stated, computed);
}

failure *result_confirm_or_null(const stored_result *r, const char *key, double computed,
                                double tolerance)
{
    bool both_unknown = isnan(computed) && json_is_null(json_object_get(r->summary, key));
    return both_unknown ? NULL : result_confirm(r, key, computed, tolerance);
}
