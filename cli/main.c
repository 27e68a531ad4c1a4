#include "cli/cli.h"

#include "common/clock.h"
#include "common/symmetric.h"

#include <strings.h>

const command COMMANDS[] = {
    {"run", "JOB.ini", "solve the job in a file; the command line wins", command_run, NULL},
    {"resume", "DIR", "continue from the newest sound checkpoint", command_resume, NULL},
    {"verify", "DIR", "check a result against its inputs", command_verify, VERIFY_OPTIONS},
    {"report", "DIR", "write a result as one page, report.html", command_report, REPORT_OPTIONS},
    {"generate", "KIND", "write a seeded instance of any size", command_generate, GENERATE_OPTIONS},
    {0}};

static volatile sig_atomic_t signalled;

static void note_signal(int number)
{
    (void)number;
    signalled = 1;
}

static void handle_signals(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* so that a file size limit is reported like a full disk */
}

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
    if (c->options)
        handle_signals(SIG_DFL);
    return c->run(in, operand);
}

static failure *dispatch(invocation *in)
{
    bool help = arguments_have(in->words, "--help") || arguments_have(in->words, "-h");
    if (arguments_have(in->words, "--version") || arguments_have(in->words, "-v")) {
        puts("walras " WALRAS_VERSION);
        return NULL;
    }
    if (in->words[0] && in->words[1] && strcmp(in->words[1], "-AMPL") == 0)
        return command_ampl(in);
    const char *name = arguments_take_operand(in->words);
    if (name && strcmp(name, "help") == 0) {
        help = true;
        name = arguments_take_operand(in->words);
    }
    if (!name) {
        help_overview(help ? stdout : stderr);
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

static int exit_code(walras_status status)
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

static failure *lead(invocation *in)
{
    failure *failed = dispatch(in);
    if (!in->solved)
        job_call_off(in->job.team);
    if (fflush(stdout) != 0)
        failed = failure_first(failed, file_failure(WALRAS_SYSTEM_ERROR, "write", "the output"));
    return failed;
}

int main(int argc, char **argv)
{
    team world;
    invocation in = {.words = argv + (argc > 0),
                     .job = {.team = &world, .warnings.receive = console_warning},
                     .circumstances = {.started = clock_seconds(), .interrupt = &signalled},
                     .status = WALRAS_OPTIMAL};
    handle_signals(note_signal);
    symmetric_limit_threads();
    failure *failed = team_launch(&world);
    if (!failed)
        failed = world.rank == 0 ? lead(&in) : job_join(&in.job, &in.circumstances);
    if (failed && world.rank == 0)
        fprintf(stderr, "walras: %s\n", failed->message);

    /* Every rank ends with rank 0's code, so that a launcher reports it whichever it sees first. */
    double code = world.rank == 0 ? exit_code(failed ? failed->status : in.status) : 0;
    team_sum(&world, &code, 1);
    failure_free(failed);
    job_free(&in.job);
    team_finish(&world);
    return (int)code;
}
