#include "cli/cli.h"

#include "cli/launch.h"
#include "cli/serve_job.h"
#include "cli/watch.h"
#include "common/comm/symmetric.h"
#include "runner/families.h"

#include <strings.h>

/* The commands other than the families. The table ends with an entry that has no name. */
static const command COMMANDS[] = {
    {"run", "JOB.ini", "solve the job in a file; the command line wins", command_run, NULL},
    {"resume", "DIR", "continue from the newest sound checkpoint", command_resume, NULL},
    {"verify", "DIR", "check a result against its inputs", command_verify, VERIFY_OPTIONS},
    {"report", "DIR", "write a result as one page, report.html", command_report, REPORT_OPTIONS},
    {"generate", "KIND", "write a seeded instance of any size", command_generate, GENERATE_OPTIONS},
    {"serve", "DIR", "stay up, and solve the jobs that are put in a folder", command_serve,
     SERVE_OPTIONS},
    {"submit", "DIR JOB.ini...", "put jobs in such a folder", command_submit, SUBMIT_OPTIONS},
    {"status", "DIR", "list its jobs", command_status, STATUS_OPTIONS},
    {"cancel", "DIR NAME...", "withdraw or stop some of them", command_cancel, SUBMIT_OPTIONS},
    {0}};

static failure *unknown_command(const char *name)
{
    const char *nearest = NULL;
    int least = LIKELY_SLIPS + 1;
    for (const family *const *f = FAMILIES; *f; f++)
        name_consider(name, (*f)->name, &nearest, &least);
    for (const command *c = COMMANDS; c->name; c++)
        name_consider(name, c->name, &nearest, &least);
    if (nearest)
        return failure_new(WALRAS_BAD_INPUT, "unknown command \"%s\"; did you mean %s?", name,
                           nearest);
    return failure_new(WALRAS_BAD_INPUT, "unknown command \"%s\"; walras --help lists them", name);
}

static failure *run_command(invocation *in, const command *c, bool help)
{
    const char *operand = arguments_take_operand(in->words);
    if (help) {
        help_for_command(c, operand);
        return NULL;
    }
    if (!operand)
        return failure_new(WALRAS_BAD_INPUT, "usage: walras %s %s [options]", c->name, c->operand);
    if (c->options && c->run != command_serve)
        watch_leave_signals_alone();
    return c->run(in, operand);
}

static failure *dispatch(invocation *in)
{
    bool help = arguments_have(in->words, "--help") || arguments_have(in->words, "-h");
    if (arguments_have(in->words, "--version") || arguments_have(in->words, "-v")) {
        puts("walras " WALRAS_VERSION);
        return NULL;
    }
    if (ampl_is_call(in->words, COMMANDS))
        return command_ampl(in);
    const char *name = arguments_take_operand(in->words);
    if (name && strcmp(name, "help") == 0) {
        help = true;
        name = arguments_take_operand(in->words);
    }
    if (!name) {
        help_overview(help ? stdout : stderr, COMMANDS);
        return help ? NULL : failure_new(WALRAS_BAD_INPUT, "no command given");
    }
    const family *f = family_find(name);
    if (f && help)
        help_for_family(f);
    if (f)
        return help ? NULL : command_solve(in, f);
    for (const command *c = COMMANDS; c->name; c++)
        if (strcasecmp(c->name, name) == 0)
            return run_command(in, c, help);
    return unknown_command(name);
}

static failure *lead(invocation *in)
{
    in->awaited = true;
    failure *failed = dispatch(in);
    announce_role(in, ROLE_NONE);
    if (fflush(stdout) != 0)
        failed = failure_first(failed, file_failure(WALRAS_SYSTEM_ERROR, "write", "the output"));
    return failed;
}

static failure *follow(invocation *in)
{
    double given = ROLE_NONE;
    comm_copy(in->job.comm, 0, &given, 1);
    if (given == ROLE_SERVICE)
        serve_follow(in->job.comm);
    return given == ROLE_JOB ? job_join(&in->job, &in->context) : NULL;
}

int main(int argc, char **argv)
{
    comm world = COMM_SELF;
    invocation in = invocation_on(&world, argv + (argc > 0));
    failure *unwatched = watch_start();
    symmetric_limit_threads();
    failure *failed = launch_join(&world, in.words, &in.job.warnings);
    failed = comm_agree(&world, failure_first(failed, unwatched));
    if (!failed)
        failed = world.rank == 0 ? lead(&in) : follow(&in);
    if (failed && world.rank == 0)
        fprintf(stderr, "walras: %s\n", failed->message);

    /* Every rank ends with rank 0's code, so that a launcher reports it whichever it sees first. */
    double code = world.rank == 0 ? exit_code(failed ? failed->status : in.status) : 0;
    failure_free(failed);
    invocation_free(&in);
    watch_note_exit((int)code);
    comm_sum(&world, &code, 1);
    comm_finish(&world);
    return (int)code;
}
