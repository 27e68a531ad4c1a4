/* libFuzzer's entry. Each input takes the place of the file FUZZ_FILE in the working folder, and
 * then job.ini is read as far as a solve would start. No program that a job names is run. */
#include "cli/cli.h"

#include "common/walras.h"

static failure *load(invocation *in)
{
    job *j = &in->job;
    decomposition d;
    TRY(read_job_file(in, "job.ini", NULL));
    options_unset(&j->options, "out");
    TRY(options_set(&j->options, "out", "unused"));
    TRY(job_check_inputs_given(j));
    void *study = calloc(1, j->family->state_size);
    NEED(study);
    failure *failed = j->family->load(j, study, &d);
    j->family->release(study);
    free(study);
    return failed;
}

static void read_parameters(const char *path)
{
    walras *w = walras_create(2, 1);
    walras_read_parameters(w, path);
    walras_destroy(w);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_FILE");
    FILE *file = name ? fopen(name, "wb") : NULL;
    if (!file)
        abort();
    fwrite(data, 1, size, file);
    fclose(file);

    invocation in = invocation_on(&COMM_SELF, NULL);
    in.job.warnings = (notifier){0};
    if (strcmp(name, "checkpoint.h5") == 0)
        failure_free(checkpoint_find(&in.checkpoint, ".", &in.job.warnings));
    else if (strcmp(name, "param.txt") == 0)
        read_parameters(name);
    else
        failure_free(load(&in));
    invocation_free(&in);
    return 0;
}
