#include "cli/watch.h"

#include "common/base/clock.h"
#include "common/base/number.h"
#include "common/base/signals.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <unistd.h>

/* A job gets this many seconds to answer, or this share of the time since it last saved. The other
 * ranks leave the decision to rank 0, unless that has heard nothing for long. */
static const double GRACE = 3, GRACE_SHARE = 0.02, FOLLOWERS_GRACE = 120;
/* A job is asked to stop when this share of its allocation is left, but between these numbers of
 * seconds before the end. */
static const double MARGIN_SHARE = 0.1, LEAST_MARGIN = 10, MOST_MARGIN = 120;
/* Once another rank has noted its exit code, a signalled one stays for this many seconds. srun
 * would leave it half a minute, which the job may not have. */
static const double LINGER = 2;
enum { NAP_MICROSECONDS = 100000, EXIT_INTERRUPTED = 75 };

volatile sig_atomic_t watch_stop;
static volatile sig_atomic_t signalled;

static struct {
    pthread_mutex_t lock; /* over all of this, and held while files are saved */
    double stop_at, asked_at, leave_at, give_up_at, saved_at;
    double exit_file_time; /* at the start */
    const char *folder;
    const record *opening;
    bool as_json;
    file_path stop_file, exit_file;
} watch = {PTHREAD_MUTEX_INITIALIZER, INFINITY, INFINITY, INFINITY, INFINITY, .folder = NULL};

static void note_signal(int number)
{
    (void)number;
    watch_stop = signalled = 1;
}

/* Returns the seconds until the allocation ends, or infinity if no scheduler has said. */
static double time_left(void)
{
    static const char *const NAMES[] = {"WALRAS_END_TIME", "SLURM_JOB_END_TIME"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        double end = 0;
        if (getenv(NAMES[i]) && number_parse(getenv(NAMES[i]), &end) && end > 0)
            return end - (double)time(NULL);
    }
    return INFINITY;
}

void watch_note_exit(int code)
{
    if (!code || !watch.exit_file.text[0])
        return;
    int file = open(watch.exit_file.text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0)
        return;
    dprintf(file, "%d\n", code);
    close(file);
}

static void give_up(void)
{
    failure *failed = NULL;
    if (watch.folder && !checkpoint_exists(watch.folder))
        failed = checkpoint_write_opening(watch.folder, watch.opening);
    if (failed)
        dprintf(STDERR_FILENO, "walras: %s\n", failed->message);
    else if (watch.folder)
        dprintf(
            STDERR_FILENO,
            "walras: interrupted in the middle of a pass; to continue from the last checkpoint, "
            "run: walras resume %s\n",
            watch.folder);
    if (!failed && watch.folder && watch.as_json)
        dprintf(STDOUT_FILENO,
                "{\"status\": \"interrupted\", \"objective\": null, \"lower_bound\": "
                "null, \"upper_bound\": null, \"gap\": null}\n");
    int code = failed ? 1 : EXIT_INTERRUPTED;
    watch_note_exit(code);
    _exit(code);
}

static void look_round(void)
{
    double now = clock_seconds();
    if (now >= watch.stop_at || signals_are_pending())
        note_signal(0);
    if (watch.stop_file.text[0] && path_exists(watch.stop_file.text))
        watch_stop = 1;
    if (!signalled)
        return;
    watch.asked_at = fmin(watch.asked_at, now);
    if (watch.exit_file.text[0] && path_time(watch.exit_file.text) != watch.exit_file_time)
        watch.leave_at = fmin(watch.leave_at, now + LINGER);
    if (now > watch.leave_at && !watch.folder)
        _exit(EXIT_INTERRUPTED);
    double wanted = GRACE_SHARE * (watch.asked_at - watch.saved_at);
    double grace = fmax(GRACE, fmin(wanted, watch.give_up_at - watch.asked_at));
    if (now > fmax(watch.asked_at, watch.saved_at) + grace + (watch.folder ? 0 : FOLLOWERS_GRACE))
        give_up();
}

static void *stand_by(void *unused)
{
    for (;;) {
        pthread_mutex_lock(&watch.lock);
        look_round();
        pthread_mutex_unlock(&watch.lock);
        usleep(NAP_MICROSECONDS);
    }
    return unused;
}

failure *watch_start(void)
{
    const char *exit_file = getenv("WALRAS_EXIT_FILE");
    snprintf(watch.exit_file.text, PATH_SIZE, "%s", exit_file ? exit_file : "");
    watch.exit_file_time = path_time(watch.exit_file.text);
    unsetenv("WALRAS_EXIT_FILE"); /* a user's program may run walras too */
    double left = time_left();
    double margin = fmin(fmax(MARGIN_SHARE * left, fmin(LEAST_MARGIN, left / 2)), MOST_MARGIN);
    watch.saved_at = clock_seconds();
    watch.stop_at = watch.saved_at + left - margin;
    watch.give_up_at = watch.stop_at + margin / 2; /* the rest is for requeueing the job */
    if (left <= 0)
        note_signal(0);
    signals_handle(note_signal);
    signal(SIGXFSZ, SIG_IGN); /* so that a file size limit is reported like a full disk */
    pthread_t thread;
    held_signals held = signals_hold();
    int refused = pthread_create(&thread, NULL, stand_by, NULL);
    signals_release(&held);
    if (refused)
        return failure_new(WALRAS_SYSTEM_ERROR, "cannot start a thread");
    pthread_detach(thread);
    return NULL;
}

void watch_leave_signals_alone(void)
{
    signals_handle(SIG_DFL);
    pthread_mutex_lock(&watch.lock); /* for good */
}

bool watch_signalled(void)
{
    return signalled;
}

void watch_job(const char *folder, const record *opening, bool as_json)
{
    pthread_mutex_lock(&watch.lock);
    watch.folder = folder;
    watch.opening = opening;
    watch.as_json = as_json;
    watch.saved_at = clock_seconds();
    pthread_mutex_unlock(&watch.lock);
}

void watch_job_ended(void)
{
    watch_job(NULL, NULL, false);
}

void watch_saving(bool begins)
{
    if (begins) {
        pthread_mutex_lock(&watch.lock);
        return;
    }
    watch.saved_at = clock_seconds();
    pthread_mutex_unlock(&watch.lock);
}

void watch_for_file(const char *path)
{
    pthread_mutex_lock(&watch.lock);
    snprintf(watch.stop_file.text, PATH_SIZE, "%s", path ? path : "");
    watch_stop = 0;
    if (signalled)
        watch_stop = 1;
    pthread_mutex_unlock(&watch.lock);
}
