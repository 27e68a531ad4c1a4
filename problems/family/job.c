#include "problems/family/job.h"

#include "common/io/tidy.h"
#include "problems/family/result.h"

#include <inttypes.h>
#include <stdio.h>

const option_spec COMMON_OPTIONS[] = {
    {"out", OPTION_PATH, OPTION_TRANSIENT, "DIR", NULL, "folder for results and checkpoints"},
    {"json", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print the summary as one JSON object"},
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print no progress"},
    {"gap", OPTION_NUMBER, OPTION_STEERS, "X", "1e-6", "stop at this gap"},
    {"max-iterations", OPTION_COUNT, OPTION_STEERS, "N", NULL,
     "stop after this many outer iterations in all"},
    {"time-limit", OPTION_NUMBER, OPTION_STEERS, "SECONDS", NULL,
     "stop at the first outer iteration that ends after this time"},
    {"groups", OPTION_COUNT, OPTION_DEFINES, "N", NULL,
     "groups of blocks; results depend on these, not on the ranks"},
    {"master", OPTION_CHOICE, OPTION_DEFINES, "accpm|kelley|bundle|subgradient|frank-wolfe",
     "accpm", "what chooses the prices; the others are there for comparison"},
    {"newton", OPTION_CHOICE, OPTION_STEERS, "auto|lapack|scalapack", "auto",
     "what factors the Newton system"},
    {"checkpoint-every", OPTION_INTERVAL, OPTION_STEERS, "N|Ns", NULL,
     "iterations or seconds between checkpoints; 0 for none (default: 30s or more)"},
    {"warm-start", OPTION_PATH, OPTION_TRANSIENT, "DIR", NULL,
     "start from the result in this folder"},
    {"restart", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL,
     "discard an unfinished run in --out, which would otherwise be continued"},
    {"ranks", OPTION_COUNT, OPTION_TRANSIENT, "N", NULL, "under serve: how many ranks it wants"},
    {0}};

failure *job_choose(job *j, const family *f)
{
    j->family = f;
    TRY(options_declare(&j->options, f->options));
    return options_declare(&j->options, COMMON_OPTIONS);
}

failure *job_check_inputs_given(const job *j)
{
    for (const option_spec *spec = j->family->options; spec->name; spec++)
        if (spec->kind == OPTION_INPUT && spec->argument[0] != '[' &&
            !options_given(&j->options, spec->name))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s is missing (the key \"%s\" in a job file); see walras %s --help",
                               spec->argument, spec->name, j->family->name);
    return NULL;
}

void job_free(job *j)
{
    options_free(&j->options);
    record_free(&j->hashes);
    free(j->inputs.at);
    record_free(&j->earlier);
    record_free(&j->problem);
}

failure *job_describe(const job *j, record *description)
{
    description->count = 0;
    TRY(record_put_text(description, "command", j->family->name));
    TRY(record_put_text(description, "written by version", WALRAS_VERSION));
    for (const field *f = record_next(&j->hashes, NULL); f; f = record_next(&j->hashes, f))
        TRY(record_put_text(description, f->name, record_text(&j->hashes, f->name)));
    return options_save(&j->options, description);
}

failure *job_family_of(const record *description, const family **f)
{
    const char *name = record_text(description, "command");
    if (!name)
        return record_lacks("command");
    *f = family_find(name);
    return *f ? NULL : failure_new(WALRAS_BAD_INPUT, "this Walras has no command \"%s\"", name);
}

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

failure *job_read_for_all(job *j, job_reader *read, void *study, record *instance)
{
    TRY(comm_agree(j->comm, j->comm->rank == 0 ? read(j, study, instance) : NULL));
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

failure *job_open_input(job *j, const char *name, const char *path, char comment, scanner *s)
{
    TRY(scanner_open(s, path, comment));
    return job_note_hash(j, name, path, s->hash);
}

failure *job_open_numbers(job *j, const char *name, const char *path, scanner *s)
{
    TRY(job_open_input(j, name, path, '#', s));
    TRY(tidy_fields(s, ROWS_OF_NUMBERS));
    if (tidy_skip_title(s))
        notify(&j->warnings, "%s: what stands above line %d is taken for a title", path, s->line);
    return NULL;
}

failure *job_check_all_read(const job *j)
{
    static const char KEY[] = "hash of ";
    for (const field *f = record_next(&j->earlier, NULL); f; f = record_next(&j->earlier, f))
        if (strncmp(f->name, KEY, strlen(KEY)) == 0 && !record_text(&j->hashes, f->name))
            return failure_new(WALRAS_BAD_INPUT,
                               "the run began with an input that is missing now: %s",
                               f->name + strlen(KEY));
    return NULL;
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

bool job_has_input(const job *j, const char *path)
{
    bool found = false;
    for (size_t i = 0; i < j->inputs.count; i++)
        found |= path_is_same_file(path, j->inputs.at[i].text);
    for (size_t i = 0; i < j->options.all.count; i++) {
        const option *each = &j->options.all.at[i];
        if (each->text && (each->spec->kind == OPTION_PATH || each->spec->kind == OPTION_INPUT))
            found |= path_is_same_file(path, each->text);
    }
    return found;
}
