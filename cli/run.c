/* walras FAMILY INPUTS... and walras run JOB.ini. In a job file, the key "command" names the
 * family, and every option is a key. Sections are for the reader only, unless the family owns them.
 * Paths are relative to the file. */
#include "cli/cli.h"

#include "common/io/ini_file.h"
#include "runner/families.h"

#include <strings.h>

typedef struct job_file {
    scanner text;
    file_path folder;
    job *job;
    const family *family; /* the first pass finds it, and the second sets its options */
} job_file;

static failure *take_entry(void *context, const ini_entry *e)
{
    job_file *f = context;
    const family *chosen = f->job->family;
    if (chosen && chosen->owns_section && chosen->owns_section(e->section))
        return NULL;
    if (strcasecmp(e->key, "command") != 0)
        return chosen ? options_set_key(&f->job->options, e->key, e->value, f->folder.text) : NULL;
    f->family = family_find(e->value);
    return f->family
               ? NULL
               : failure_new(WALRAS_BAD_INPUT, "found command \"%s\", expected one such as %s",
                             e->value, FAMILIES[0]->name);
}

static failure *read_entries(job_file *f, const char *path, const family *wanted)
{
    TRY(scanner_open(&f->text, path, 0));
    TRY(ini_file_folder(&f->text, &f->folder));
    TRY(ini_file_read(&f->text, take_entry, f));
    if (wanted && f->family && f->family != wanted)
        return input_failure(path, 1, "found a job for %s, expected one for %s", f->family->name,
                             wanted->name);
    f->family = wanted ? wanted : f->family;
    if (!f->family)
        return input_failure(path, 1, "found no command, expected a line such as \"command = %s\"",
                             FAMILIES[0]->name);
    TRY(job_choose(f->job, f->family));
    if (f->family->owns_section)
        TRY(options_set(&f->job->options, "job", path));
    return ini_file_read(&f->text, take_entry, f);
}

failure *read_job_file(invocation *in, const char *path, const family *wanted)
{
    job_file f = {.job = &in->job};
    failure *failed = read_entries(&f, path, wanted);
    scanner_close(&f.text);
    return failed;
}

static failure *solve_job_file(invocation *in, const char *path, const family *wanted)
{
    TRY(read_job_file(in, path, wanted));
    return solve_as_launched(in);
}

failure *command_run(invocation *in, const char *path)
{
    return solve_job_file(in, path, NULL);
}

failure *command_solve(invocation *in, const family *f)
{
    if (f->job_file) {
        const char *path = arguments_take_operand(in->words);
        return path ? solve_job_file(in, path, f)
                    : failure_new(WALRAS_BAD_INPUT, "usage: walras %s JOB.ini [options]", f->name);
    }
    TRY(job_choose(&in->job, f));
    return solve_as_launched(in);
}
