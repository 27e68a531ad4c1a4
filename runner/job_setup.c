#include "runner/job_setup.h"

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
    {"master", OPTION_CHOICE, OPTION_DEFINES, PROGRAM_MASTERS, "accpm",
     "what chooses the prices; the others are there for comparison"},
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
