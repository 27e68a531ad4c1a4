#include "workers/oracles/children/child.h"

#include "common/base/clock.h"
#include "common/io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* The clock and the process are polled at these intervals. The long one applies while a pipe would
 * report the end of the process. */
enum { LONG_TICK_MS = 100, SHORT_TICK_MS = 1 };
/* A longer line is taken to come from a program that prints without end. */
enum { LONGEST_LINE = 1 << 26, PIECE = 1 << 16 };

static void close_once(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static void close_from(int first)
{
#ifdef SYS_close_range
    if (syscall(SYS_close_range, first, ~0U, 0) == 0)
        return;
#endif
    for (long end = sysconf(_SC_OPEN_MAX); first < end; first++)
        close(first);
}

static _Noreturn void run_watchdog(int lifeline)
{
    char nothing = 0;
    setpgid(0, 0);
    dup2(lifeline, STDIN_FILENO);
    close_from(STDOUT_FILENO);
    while (read(STDIN_FILENO, &nothing, 1) < 0 && errno == EINTR)
        continue;
    kill(-getpid(), SIGKILL);
    _exit(1);
}

static failure *start_watchdog(child *c)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "open", "a pipe");
    pid_t watchdog = fork();
    if (watchdog == 0)
        run_watchdog(ends[0]);
    failure *failed = watchdog < 0 ? file_failure(WALRAS_SYSTEM_ERROR, "start", "a process") : NULL;
    close(ends[0]);
    if (failed) {
        close(ends[1]);
        return failed;
    }
    setpgid(watchdog, watchdog);
    c->watchdog = watchdog;
    c->lifeline = ends[1];
    return NULL;
}

/* With the launcher's variables, a program that uses MPI would take itself for this rank. */
static char **own_environment(void)
{
    static const char *const LAUNCHERS[] = {"OMPI_COMM_", "OMPI_MCA_", "OMPI_UNIVERSE", "PMIX_",
                                            "PMI_"};
    size_t count = 0, kept = 0;
    while (environ[count])
        count++;
    char **variables = calloc(count + 1, sizeof *variables);
    for (size_t i = 0; variables && i < count; i++) {
        bool of_launcher = false;
        for (size_t k = 0; k < COUNT_OF(LAUNCHERS); k++)
            of_launcher |= strncmp(environ[i], LAUNCHERS[k], strlen(LAUNCHERS[k])) == 0;
        if (!of_launcher)
            variables[kept++] = environ[i];
    }
    return variables;
}

enum { OUTPUT, ERRORS, COMPLAINT, PIPES };

/* Sends errno down the pipe for complaints if the program cannot be run. */
static _Noreturn void become(const child *c, char *const *words, const char *folder,
                             char *const *variables, int pipes[PIPES][2])
{
    enum { COMPLAINTS = STDERR_FILENO + 1 };
    setpgid(0, c->watchdog);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGXFSZ, SIG_DFL);
    dup2(c->input[0], STDIN_FILENO);
    dup2(pipes[c->converses ? OUTPUT : ERRORS][1], STDOUT_FILENO);
    dup2(pipes[ERRORS][1], STDERR_FILENO);
    dup3(pipes[COMPLAINT][1], COMPLAINTS, O_CLOEXEC);
    close_from(COMPLAINTS + 1);
    if (chdir(folder) == 0)
        execvpe(words[0], words, variables);
    int cause = errno;
    _exit(write(COMPLAINTS, &cause, sizeof cause) < 0 ? 126 : 127);
}

static failure *launch(child *c, char *const *words, const char *folder, int pipes[PIPES][2])
{
    /* This process holds both ends of the input, so that writing never raises SIGPIPE. */
    bool piped = pipe2(c->input, O_CLOEXEC) == 0 && fcntl(c->input[1], F_SETFL, O_NONBLOCK) == 0;
    for (int k = 0; piped && k < PIPES; k++)
        piped = pipe2(pipes[k], O_CLOEXEC) == 0;
    if (!piped)
        return file_failure(WALRAS_SYSTEM_ERROR, "open", "a pipe");
    char **variables = own_environment();
    NEED(variables);
    pid_t process = fork();
    if (process == 0)
        become(c, words, folder, variables, pipes);
    int cause = errno;
    free(variables);
    close_once(&pipes[COMPLAINT][1]);
    c->process = process > 0 ? process : 0;
    if (process > 0 && read(pipes[COMPLAINT][0], &cause, sizeof cause) <= 0)
        return NULL;
    errno = cause;
    return file_failure(process > 0 ? WALRAS_BAD_INPUT : WALRAS_SYSTEM_ERROR, "run", words[0]);
}

failure *child_start(child *c, char *const *words, const char *folder, bool converses)
{
    int pipes[PIPES][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
    *c = (child){.input = {-1, -1}, .converses = converses};
    TRY(start_watchdog(c));
    failure *failed = launch(c, words, folder, pipes);
    c->output = pipes[OUTPUT][0];
    c->errors = pipes[ERRORS][0];
    close_once(&pipes[COMPLAINT][0]);
    for (int k = 0; k < PIPES; k++)
        close_once(&pipes[k][1]);
    return failed;
}

static void read_errors(child *c)
{
    char piece[PIECE];
    ssize_t got = read(c->errors, piece, sizeof piece);
    if (got <= 0) {
        close_once(&c->errors);
        return;
    }
    size_t room = sizeof c->tail - 1, old = strlen(c->tail);
    size_t taken = (size_t)got < room ? (size_t)got : room;
    size_t kept = old < room - taken ? old : room - taken;
    memmove(c->tail, c->tail + old - kept, kept);
    for (const char *at = piece + (size_t)got - taken; at < piece + got; at++)
        if (*at && *at != '\r')
            c->tail[kept++] = *at;
    c->tail[kept] = '\0';
}

static failure *read_output(child *c)
{
    if (c->reply.count > LONGEST_LINE)
        return failure_new(WALRAS_SYSTEM_ERROR, "printed %d MB without an answer",
                           LONGEST_LINE >> 20);
    RESERVE(c->reply, c->reply.count + PIECE);
    ssize_t got = read(c->output, c->reply.at + c->reply.count, PIECE);
    if (got <= 0)
        close_once(&c->output);
    c->reply.count += got > 0 ? (size_t)got : 0;
    c->reply.at[c->reply.count] = '\0';
    return NULL;
}

/* Waits until a pipe is ready, and serves it. `unsent` moves past what was written. */
static failure *serve_pipes(child *c, const char **unsent, int milliseconds, bool *idle)
{
    struct pollfd ready[] = {{.fd = c->output, .events = POLLIN},
                             {.fd = c->errors, .events = POLLIN},
                             {.fd = **unsent ? c->input[1] : -1, .events = POLLOUT}};
    *idle = poll(ready, COUNT_OF(ready), milliseconds) <= 0;
    if (ready[1].revents)
        read_errors(c);
    ssize_t sent = ready[2].revents ? write(c->input[1], *unsent, strlen(*unsent)) : 0;
    *unsent += sent > 0 ? sent : 0;
    return ready[0].revents ? read_output(c) : NULL;
}

/* Blank lines are passed over. */
static bool has_line(const child *c)
{
    const char *first = c->reply.count ? c->reply.at + strspn(c->reply.at, " \t\r\n") : NULL;
    return first && memchr(first, '\n', c->reply.count - (size_t)(first - c->reply.at));
}

static void reap(child *c)
{
    if (!c->process || waitpid(c->process, &c->ending, WNOHANG) == 0)
        return;
    c->process = 0;
    kill(-c->watchdog, SIGKILL); /* what it left behind could hold the pipes open */
}

/* Returns once there is a line, if one is wanted, or the program has ended and said all. */
static failure *attend(child *c, const char *unsent, bool for_line, child_patience patience)
{
    double deadline = clock_seconds() + patience.seconds;
    for (bool idle = false; !(for_line && has_line(c));) {
        reap(c);
        bool ended = !c->process;
        int tick = c->errors < 0 ? SHORT_TICK_MS : LONG_TICK_MS;
        TRY(serve_pipes(c, &unsent, ended ? 0 : tick, &idle));
        if (for_line && has_line(c))
            return NULL;
        if (patience.interrupt && *patience.interrupt)
            return failure_new(WALRAS_INTERRUPTED, "was interrupted");
        if (ended && idle)
            return NULL;
        if (clock_seconds() > deadline)
            return failure_new(WALRAS_SYSTEM_ERROR, "gave no answer within %g s", patience.seconds);
    }
    return NULL;
}

static failure *describe_end(const child *c)
{
    if (WIFSIGNALED(c->ending))
        return failure_new(WALRAS_SYSTEM_ERROR, "was killed by signal %d (%s)", WTERMSIG(c->ending),
                           strsignal(WTERMSIG(c->ending)));
    return failure_new(WALRAS_SYSTEM_ERROR, "exited with code %d", WEXITSTATUS(c->ending));
}

failure *child_converse(child *c, const char *line, child_patience patience)
{
    /* An extra line from the program must not be taken for the next answer. */
    const char *nothing = "";
    bool idle = false, asked_before = c->reply.count;
    c->reply.count = 0;
    if (asked_before)
        TRY(serve_pipes(c, &nothing, 0, &idle));
    if (has_line(c))
        return failure_new(WALRAS_SYSTEM_ERROR, "printed a line unasked: %.200s", c->reply.at);
    TRY(attend(c, line, true, patience));
    return has_line(c) ? NULL : failure_suffix(describe_end(c), " before it answered");
}

failure *child_finish(child *c, child_patience patience)
{
    close_once(&c->input[1]);
    TRY(attend(c, "", false, patience));
    return c->ending == 0 ? NULL : describe_end(c);
}

void child_stop(child *c)
{
    if (!c->watchdog)
        return;
    kill(-c->watchdog, SIGKILL);
    if (c->process) {
        kill(c->process, SIGKILL); /* in case it has left the group */
        waitpid(c->process, NULL, 0);
    }
    waitpid(c->watchdog, NULL, 0);
    if (c->errors >= 0 && poll(&(struct pollfd){c->errors, POLLIN, 0}, 1, 0) > 0)
        read_errors(c);
    int *descriptors[] = {&c->lifeline, &c->input[0], &c->input[1], &c->output, &c->errors};
    for (size_t k = 0; k < COUNT_OF(descriptors); k++)
        close_once(descriptors[k]);
    free(c->reply.at);
    c->reply = (text_buffer){0};
    c->process = c->watchdog = 0;
}
