/* walras resume DIR */
#include "cli/cli.h"

#include "runner/families.h"

failure *command_resume(invocation *in, const char *folder)
{
    job *j = &in->job;
    options *o = &j->options;
    checkpoint *found = &in->checkpoint;
    const family *f = NULL;
    if (checkpoint_exists(folder))
        TRY(invocation_lock(in, folder));
    TRY(checkpoint_find(found, folder, &j->warnings));
    TRY(job_family_of(&found->job, &f));
    TRY(job_choose(j, f));
    TRY(options_set(o, "out", folder));
    TRY(arguments_apply(o, in->words));

    if (options_integer(o, "groups", found->groups) == found->groups)
        options_unset(o, "groups");
    bool new_limit = options_given(o, "max-iterations");
    TRY(options_restore(o, &found->job));
    if (!found->opening)
        options_unset(o, "groups");
    /* Whoever resumes a run that has used up its iterations means it to go on. */
    if (!new_limit && options_integer(o, "max-iterations", 0) <= found->iteration)
        options_unset(o, "max-iterations");
    TRY(adopt_checkpoint(in));
    if (!options_on(o, "quiet"))
        notify(&j->warnings, "resuming after iteration %d from %s", found->iteration,
               found->path.text);
    return solve_and_print(in);
}
