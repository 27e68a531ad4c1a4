#include "problems/family/job.h"

#include "problems/family/result.h"

#include <inttypes.h>
#include <stdio.h>

void job_warn_unused(const job *j, const char *names, const char *why)
{
    for (size_t i = 0; j->comm->rank == 0 && i < j->options.all.count; i++) {
        const char *name = j->options.all.at[i].spec->name;
        if (word_among(name, names) && options_given_anew(&j->options, name))
            notify(&j->warnings, "--%s has no effect: %s", name, why);
    }
}

bool job_refines(const job *j)
{
    return !options_on(&j->options, "no-refine") && options_is(&j->options, "master", "accpm");
}

void job_warn_of_refinement(const job *j)
{
    if (job_refines(j))
        job_warn_unused(j, "master|newton",
                        "the groups refine their own flows, and no prices are analytic centres; "
                        "--no-refine makes them so");
    else if (!options_is(&j->options, "master", "accpm"))
        job_warn_unused(j, "no-refine", "only the master accpm refines");
}

failure *job_read_for_all(job *j, job_reader *read, void *state, record *instance)
{
    TRY(comm_agree(j->comm, j->comm->rank == 0 ? read(j, state, instance) : NULL));
    return comm_agree(j->comm, comm_broadcast(j->comm, 0, instance));
}

static failure *read_start(const job *j, stored_result *earlier, const char *name, double *start,
                           int count)
{
    TRY(result_open(earlier, options_text(&j->options, "warm-start"), NULL));
    return failure_prefix(record_get(&earlier->solution, name, FIELD_DOUBLE, start, (size_t)count),
                          "--warm-start %s is of another problem: ", earlier->folder);
}

failure *job_warm_start(const job *j, const char *name, int count, arena *owner,
                        const double **start)
{
    if (!comm_any(j->comm, options_given(&j->options, "warm-start")))
        return NULL;
    double *stored = arena_take(owner, (size_t)count, sizeof *stored);
    stored_result earlier = {0};
    failure *failed = stored ? NULL : failure_no_memory();
    if (!failed && j->comm->rank == 0)
        failed = read_start(j, &earlier, name, stored, count);
    result_close(&earlier);
    TRY(comm_agree(j->comm, failed));
    comm_copy(j->comm, 0, stored, (size_t)count);
    *start = stored;
    return NULL;
}

static failure *note_file(void *j, const char *name, const char *path, uint64_t hash)
{
    return job_note_hash(j, name, path, hash);
}

/* A stored run that did not infer the same was on another problem, so its cuts do not hold. */
static failure *note_inference(void *context, const char *what, const char *path)
{
    job *j = context;
    char key[FIELD_NAME_SIZE];
    snprintf(key, sizeof key, "hash of %s", what);
    if (record_text(&j->hashes, key))
        return NULL;
    if (j->earlier.count && !record_text(&j->earlier, key))
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: the stored run did not read its %s as this version does; solve it "
                           "again with --restart",
                           path, what);
    return job_note_hash(j, what, path, 0);
}

input_log job_input_log(job *j)
{
    return (input_log){&j->warnings, note_file, note_inference, j};
}

failure *job_open_input(job *j, const char *name, const char *path, char comment, scanner *s)
{
    const input_log inputs = job_input_log(j);
    return input_open(&inputs, name, path, comment, s);
}

failure *job_open_numbers(job *j, const char *name, const char *path, scanner *s)
{
    const input_log inputs = job_input_log(j);
    return input_open_numbers(&inputs, name, path, s);
}

failure *job_note_input(job *j, const char *name, const char *path, const text_buffer *bytes)
{
    return job_note_hash(j, name, path, text_hash(bytes));
}

failure *job_note_hash(job *j, const char *name, const char *path, uint64_t value)
{
    char key[FIELD_NAME_SIZE], hash[20];
    snprintf(key, sizeof key, "hash of %s", name);
    snprintf(hash, sizeof hash, "%016" PRIx64, value);
    const char *earlier = record_text(&j->earlier, key);
    if (j->earlier.count && (!earlier || strcmp(earlier, hash) != 0))
        return failure_new(WALRAS_BAD_INPUT, "%s has changed since the run read it as its %s", path,
                           name);
    file_path input;
    snprintf(input.text, sizeof input.text, "%s", path);
    APPEND(j->inputs, input);
    return record_put_text(&j->hashes, key, hash);
}
