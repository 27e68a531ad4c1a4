#include "runner/result_files.h"

#include "common/base/number.h"
#include "common/io/staging.h"
#include "common/io/store.h"
#include "runner/inventory.h"
#include "runner/job_setup.h"

void summary_print(FILE *to, const void *summary)
{
    json_dumpf(summary, to, JSON_INDENT(2) | JSON_REAL_PRECISION(17));
    fputc('\n', to);
}

static void print_history(FILE *to, const void *context)
{
    const outcome *result = context;
    fputs("iteration,lower_bound,upper_bound,gap,relative_gap,cuts,rounds,newton_steps,seconds\n",
          to);
    for (size_t i = 0; i < result->history.count; i++) {
        const progress *row = &result->history.at[i];
        fprintf(to, "%.0f,%s,%s,%s,%s,%.0f,%.0f,%.0f,%s\n", row->iteration,
                number_format(row->lower_bound).text, number_format(row->upper_bound).text,
                number_format(row->gap).text, number_format(row->relative_gap).text, row->cuts,
                row->rounds, row->newton_steps, number_format(row->seconds).text);
    }
}

static failure *write_solution(const job *j, stored_result *r, store *file, record *section)
{
    file_path path;
    TRY(inventory_take(r->folder, section));
    TRY(path_join(&path, r->folder, SOLUTION_FILE));
    TRY(store_create(file, path.text));
    TRY(store_write(file, "inventory", section));
    TRY(job_describe(j, section));
    TRY(store_write(file, "job", section));
    return store_write(file, "solution", &r->solution);
}

static failure *write_files(const job *j, const void *state, const outcome *result,
                            stored_result *r)
{
    if (result->solved || summary_has_certificate(r->summary)) {
        TRY(j->family->write(state, result, r));
        store file = {0};
        record section = {0};
        failure *failed = write_solution(j, r, &file, &section);
        record_free(&section);
        TRY(failure_first(failed, store_close(&file)));
    }
    return file_write(r->folder, "history.csv", print_history, result);
}

static failure *find_tables(stored_result *earlier, store *file, record *section, names *found)
{
    file_path path;
    TRY(path_join(&path, earlier->folder, SOLUTION_FILE));
    TRY(store_open(file, path.text));
    failure *unlisted = store_read(file, "inventory", section);
    if (!unlisted)
        return inventory_find(section, earlier->folder, found);
    failure_free(unlisted);
    failure_free(result_open_summary(earlier, earlier->folder));
    TRY(store_read(file, "job", section));
    return inventory_infer(section, earlier, found);
}

/* An earlier result that cannot be read does not stop the new one, and its tables stay. */
static failure *remove_earlier(const job *j, const char *folder, const char *stage, names *found)
{
    stored_result earlier = {.folder = folder};
    store file = {0};
    record section = {0};
    if (result_exists(folder))
        failure_free(find_tables(&earlier, &file, &section, found));
    failure_free(store_close(&file));
    record_free(&section);
    result_close(&earlier);
    TRY(inventory_find_report(folder, found));
    TRY(result_exists(folder) ? names_add(found, SOLUTION_FILE) : NULL);
    for (int i = 0; i < names_count(found); i++) {
        file_path path;
        TRY(path_join(&path, folder, names_at(found, i)));
        if (!job_has_input(j, path.text))
            TRY(staging_remove(stage, names_at(found, i)));
    }
    return NULL;
}

failure *result_stage(const job *j, const void *state, const outcome *result, json_t *summary,
                      const char *folder)
{
    file_path stage;
    TRY(staging_begin(folder, SUMMARY_FILE, &stage));
    stored_result staged = {.folder = stage.text, .summary = summary};
    names earlier = {0};
    failure *failed = write_files(j, state, result, &staged);
    failed = failed ? failed : inventory_spare_inputs(j, stage.text, folder);
    failed = failed ? failed : inventory_spare_input(j, stage.text, folder, SUMMARY_FILE);
    failed = failed ? failed : remove_earlier(j, folder, stage.text, &earlier);
    names_free(&earlier);
    record_free(&staged.solution);
    if (failed)
        staging_abandon(folder);
    return failed;
}

failure *result_commit(const json_t *summary, const char *folder)
{
    return staging_commit(folder, SUMMARY_FILE, summary_print, summary);
}

walras_status result_status(const char *folder, double since)
{
    stored_result r;
    file_path path;
    walras_status found = WALRAS_OK;
    failure_free(
        failure_first(result_open_summary(&r, folder), path_join(&path, folder, SUMMARY_FILE)));
    const char *name = json_string_value(json_object_get(r.summary, "status"));
    static const walras_status ENDINGS[] = {
        WALRAS_OPTIMAL, WALRAS_DUAL_OPTIMAL, WALRAS_INFEASIBLE, WALRAS_UNBOUNDED,
        WALRAS_LIMIT,   WALRAS_STALLED,      WALRAS_INTERRUPTED};
    for (size_t i = 0; name && i < COUNT_OF(ENDINGS); i++)
        found = strcmp(name, walras_status_name(ENDINGS[i])) == 0 ? ENDINGS[i] : found;
    result_close(&r);
    return path_time(path.text) >= since ? found : WALRAS_OK;
}

bool result_is_final(const char *folder, double since)
{
    walras_status status = result_status(folder, since);
    return status != WALRAS_OK && status != WALRAS_LIMIT && status != WALRAS_INTERRUPTED;
}
