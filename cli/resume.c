/* walras resume DIR */
#include "cli/cli.h"

/* The number of groups may have been left to the rank count, which can differ now. */
static failure *keep_groups(options *o, int groups)
{
    char text[16];
    snprintf(text, sizeof text, "%d", groups ? groups : 1);
    return options_set(o, "groups", text);
}

static failure *resume(invocation *in, const char *folder, checkpoint *found)
{
    job *j = &in->job;
    options *o = &j->options;
    const family *f = NULL;
    TRY(checkpoint_find(found, folder, &j->warnings));
    TRY(job_family_of(&found->job, &f));
    TRY(job_choose(j, f));
    TRY(options_set(o, "out", folder));
    TRY(arguments_apply(o, in->words));

    if (options_integer(o, "groups", found->groups) == found->groups)
        options_unset(o, "groups");
    bool new_limit = options_given(o, "max-iterations");
    TRY(options_restore(o, &found->job));
    TRY(keep_groups(o, found->groups));
    /* Whoever resumes a run that has used up its iterations means it to go on. */
    if (!new_limit && options_integer(o, "max-iterations", 0) <= found->iteration)
        options_unset(o, "max-iterations");

    j->earlier = found->job;
    j->problem = found->problem;
    found->job = found->problem = (record){0};
    in->circumstances.resume_from = found;
    if (!options_on(o, "quiet"))
        notify(&j->warnings, "resuming after iteration %d from %s", found->iteration,
               found->path.text);
    return solve_and_print(in);
}

failure *command_resume(invocation *in, const char *folder)
{
    checkpoint found;
    failure *failed = resume(in, folder, &found);
    in->circumstances.resume_from = NULL;
    checkpoint_free(&found);
    return failed;
}
