#include "cli/cli.h"

#include "cli/launch.h"
#include "cli/watch.h"
#include "common/base/clock.h"

invocation invocation_on(const comm *ranks, char **words)
{
    return (invocation){
        .words = words,
        .job = {.comm = ranks, .warnings.receive = console_warning},
        .context = {.started = clock_seconds(), .interrupt = &watch_stop, .saving = watch_saving},
        .status = WALRAS_OPTIMAL};
}

void invocation_free(invocation *in)
{
    folder_unlock(&in->lock);
    checkpoint_free(&in->checkpoint);
    job_free(&in->job);
}

bool invocation_is_alone(const invocation *in)
{
    return in->awaited && in->job.comm->size == 1;
}

failure *invocation_lock(invocation *in, const char *folder)
{
    if (invocation_is_alone(in))
        TRY(launch_check_tasks(folder));
    return folder_lock(folder, &in->lock, &in->job.warnings);
}

void announce_role(invocation *in, role given)
{
    double message = given;
    if (in->awaited)
        comm_copy(in->job.comm, 0, &message, 1);
    in->awaited = false;
}

int exit_code(walras_status status)
{
    switch (status) {
    case WALRAS_OPTIMAL:
    case WALRAS_DUAL_OPTIMAL:
        return 0;
    case WALRAS_BAD_INPUT:
        return 2;
    case WALRAS_INFEASIBLE:
    case WALRAS_UNBOUNDED:
        return 3;
    case WALRAS_LIMIT:
    case WALRAS_STALLED:
        return 4;
    case WALRAS_INTERRUPTED:
        return 75;
    default:
        return 1;
    }
}
