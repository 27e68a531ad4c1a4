/* Continues the unfinished run that a command finds in its --out. */
#include "cli/cli.h"

#include "cli/launch.h"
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

failure *adopt_checkpoint(invocation *in)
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
    TRY(adopt_checkpoint(in));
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
