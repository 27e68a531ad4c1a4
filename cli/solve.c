/* Solves a job that is set up, and prints its progress and its summary. */
#include "cli/cli.h"

#include "cli/watch.h"

#include <unistd.h>

failure *solve_and_print(invocation *in)
{
    job *j = &in->job;
    TRY(job_check_inputs_given(j));
    TRY(claim_folder(in));
    record opening = {0};
    bool as_json = options_on(&j->options, "json");
    failure *failed = job_describe(j, &opening);
    if (failed) {
        record_free(&opening);
        return failed;
    }

    progress_table table = {.relative_gap = j->family->gap_is_relative,
                            .terminal = isatty(STDERR_FILENO)};
    j->warnings.context = in->context.report_context = &table;
    if (!options_on(&j->options, "quiet"))
        in->context.report = console_progress;

    json_t *summary = NULL;
    in->solved = true;
    announce_role(in, ROLE_JOB);
    watch_job(job_checkpoint_folder(j), &opening, as_json);
    failed = job_solve(j, &in->context, &in->status, &summary);
    watch_job_ended();
    record_free(&opening);
    console_end_table(&table);
    j->warnings.context = in->context.report_context = NULL;
    if (summary && !in->no_summary &&
        (!failed || (as_json && failed->status != WALRAS_SYSTEM_ERROR)))
        console_summary(summary, as_json);
    json_decref(summary);
    return in->continuing ? offer_restart(failed) : failed;
}

failure *solve_as_launched(invocation *in)
{
    TRY(arguments_apply(&in->job.options, in->words));
    job_warn_unused(&in->job, "ranks", "it is for serve; the launcher sets this run's ranks");
    return solve_and_print(in);
}
