/* The tasks of an srun that has not set up MPI. Each is on its own, which is right if they were
 * given different work. They can tell only by meeting in one folder. The folder's lock is not
 * enough: short runs do not overlap, and on some file systems it holds only within a host. */
#include "cli/launch.h"

#include "common/base/clock.h"
#include "common/io/files.h"

#include <fcntl.h>
#include <unistd.h>

static const char REMEDY[] = "To solve together, start them with srun --mpi=pmix, or with mpirun";

/* A task that srun started itself gives the others so many seconds to show up before it begins. */
static const double PATIENCE = 1;
enum { NAP_MICROSECONDS = 20000, NOTE_SIZE = 64, SEVERAL = -1 };

static long slurm_number(const char *name)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

/* The note names the step that used the folder last, and then its task. It has a fixed length, so
 * one write replaces it. Returns whether another task of this step has been there. */
static bool is_shared(const char *path)
{
    char step[NOTE_SIZE], note[NOTE_SIZE + 1] = "";
    int length = snprintf(step, sizeof step, "%ld %ld %ld ", slurm_number("SLURM_JOB_ID"),
                          slurm_number("SLURM_RESTART_COUNT"), slurm_number("SLURM_STEP_ID"));
    long task = slurm_number("SLURM_PROCID");
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return false; /* the lock will say why */
    bool known = pread(file, note, NOTE_SIZE, 0) > 0 && strncmp(note, step, (size_t)length) == 0;
    bool shared = known && strtol(note + length, NULL, 10) != task;
    if (shared || !known)
        dprintf(file, "%s%-*ld\n", step, NOTE_SIZE - 1 - length, shared ? SEVERAL : task);
    close(file);
    return shared;
}

static bool is_started_by_srun(void)
{
    return slurm_number("SLURM_TASK_PID") == getpid();
}

void launch_warn_of_tasks(const notifier *warnings)
{
    long tasks = slurm_number("SLURM_STEP_NUM_TASKS");
    if (tasks > 1 && is_started_by_srun() && slurm_number("SLURM_PROCID") == 0)
        notify(warnings, "each of the %ld tasks of this srun solves alone. %s", tasks, REMEDY);
}

failure *launch_check_tasks(const char *folder)
{
    long tasks = slurm_number("SLURM_STEP_NUM_TASKS");
    if (tasks < 2)
        return NULL;
    file_path path;
    TRY(path_join(&path, folder, ".slurm-task"));
    double deadline = clock_seconds() + (is_started_by_srun() ? PATIENCE : 0);
    while (!is_shared(path.text)) {
        if (clock_seconds() >= deadline)
            return NULL;
        usleep(NAP_MICROSECONDS);
    }
    return failure_new(WALRAS_BAD_INPUT,
                       "MPI does not join the %ld tasks of this srun, so each would solve alone "
                       "into %s. %s. To solve apart, give each task its own folder",
                       tasks, folder, REMEDY);
}
