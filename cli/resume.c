/* walras resume DIR, and a command that finds its own unfinished run in --out. */
#include "cli/cli.h"

#include "cli/launch.h"
#include "problems/family/result.h"
#include "runner/families.h"
#include "runner/result_files.h"

/* The number of groups may have been left to the rank count, which can differ now. */
static failure *keep_groups(options *o, int groups)
{
    char text[16];
    if (options_integer(o, "groups", groups) != groups)
        return failure_new(WALRAS_BAD_INPUT, "--groups cannot change: the run began with %d",
                           groups);
    snprintf(text, sizeof text, "%d", groups ? groups : 1);
    return options_recall(o, "groups", text);
}

static failure *take_up(invocation *in)
{
    job *j = &in->job;
    checkpoint *found = &in->checkpoint;
    if (found->opening)
        return NULL;
    TRY(keep_groups(&j->options, found->groups));
    j->earlier = found->job;
    j->problem = found->problem;
    found->job = found->problem = (record){0};
    in->context.resume_from = found;
    return NULL;
}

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
    TRY(take_up(in));
    if (!options_on(o, "quiet"))
        notify(&j->warnings, "resuming after iteration %d from %s", found->iteration,
               found->path.text);
    return solve_and_print(in);
}

static failure *continue_run(invocation *in, const char *folder)
{
    job *j = &in->job;
    checkpoint *found = &in->checkpoint;
    const family *f = NULL;
    TRY(checkpoint_find(found, folder, &j->warnings));
    TRY(job_family_of(&found->job, &f));
    if (f != j->family)
        return failure_new(WALRAS_BAD_INPUT, "the run there is one of %s", f->name);
    TRY(options_check_unchanged(&j->options, &found->job, "groups"));
    TRY(take_up(in));
    notify(&j->warnings, "continuing the unfinished run in %s, after iteration %d", folder,
           found->iteration);
    return NULL;
}

failure *offer_restart(failure *failed)
{
    if (!failed || failed->status != WALRAS_BAD_INPUT)
        return failed;
    return failure_suffix(failed, ". To discard the run, give --restart");
}

failure *claim_folder(invocation *in)
{
    job *j = &in->job;
    const char *out = options_text(&j->options, "out");
    if (!out && invocation_is_alone(in))
        launch_warn_of_tasks(&j->warnings);
    if (!out || in->checkpoint.path.text[0])
        return NULL;
    TRY(folder_create(out));
    TRY(invocation_lock(in, out));
    if (options_on(&j->options, "restart") || !checkpoint_exists(out) ||
        result_is_final(out, checkpoint_time(out)))
        return NULL;
    in->continuing = true;
    return offer_restart(
        failure_prefix(continue_run(in, out), "%s holds an unfinished run: ", out));
}
