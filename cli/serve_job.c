#include "cli/serve_job.h"

#include "cli/watch.h"
#include "problems/family/result.h"
#include "runner/result_files.h"

#include <fcntl.h>
#include <math.h>
#include <unistd.h>

/* A job that is found running this often, with no checkpoint in between, may be what kills the
 * service. */
enum { MOST_CRASHES = 5 };

typedef struct served_job {
    const char *queue;
    const job_name *id;
    file_path file, folder, cancel, starts, log;
    invocation run;
    job_ending ending;
} served_job;

/* The file has a byte for each start. */
static failure *count_start(const served_job *s, const char *out)
{
    bool progressed = checkpoint_time(out) > path_time(s->starts.text);
    int file = open(s->starts.text,
                    O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | (progressed ? O_TRUNC : 0), 0666);
    off_t before = file < 0 ? -1 : lseek(file, 0, SEEK_END);
    bool counted = before >= 0 && write(file, "\n", 1) == 1;
    if (file >= 0)
        close(file);
    if (!counted)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", s->starts.text);
    if (before < MOST_CRASHES)
        return NULL;
    return failure_new(WALRAS_SYSTEM_ERROR, "the service died %d times while this job ran",
                       MOST_CRASHES);
}

/* A crash may come between a job's result and the note of its end. */
static failure *solve_once(served_job *s)
{
    invocation *in = &s->run;
    options *o = &in->job.options;
    TRY(read_job_file(in, s->file.text, NULL));
    if (!options_given(o, "out"))
        TRY(options_set(o, "out", s->folder.text));
    const char *out = options_text(o, "out");
    bool again = path_exists(s->starts.text);
    walras_status earlier = again ? result_status(out, path_time(s->starts.text)) : WALRAS_OK;
    if (earlier != WALRAS_OK && earlier != WALRAS_INTERRUPTED) {
        in->status = earlier;
        return NULL;
    }
    if (again && checkpoint_time(out) > path_time(s->file.text))
        options_unset(o, "restart");
    TRY(count_start(s, out));
    return solve_and_print(in);
}

static void run_job(served_job *s)
{
    invocation *in = &s->run;
    in->status = WALRAS_INTERRUPTED;
    failure *failed = path_exists(s->cancel.text) ? NULL : solve_once(s);
    if (!in->solved)
        job_call_off(in->job.comm);
    if (failed)
        fprintf(stderr, "walras: %s\n", failed->message);
    s->ending.code = exit_code(failed ? failed->status : in->status);
    snprintf(s->ending.text, sizeof s->ending.text, "%s",
             failed ? failed->message : walras_status_name(in->status));
    failure_free(failed);
    invocation_free(in);
}

/* What the job prints goes to its log, if that can be written. */
static void run_with_log(served_job *s)
{
    const int streams[] = {STDOUT_FILENO, STDERR_FILENO};
    int log = open(s->log.text, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666), kept[2];
    for (int i = 0; i < 2 && log >= 0; i++) {
        kept[i] = fcntl(streams[i], F_DUPFD_CLOEXEC, 0);
        dup2(log, streams[i]);
    }
    run_job(s);
    fflush(stdout);
    for (int i = 0; i < 2 && log >= 0; i++) {
        dup2(kept[i], streams[i]);
        close(kept[i]);
    }
    if (log >= 0)
        close(log);
}

static failure *find_paths(served_job *s)
{
    TRY(queue_file(&s->file, s->queue, s->id, CLAIMED));
    TRY(queue_result(&s->folder, s->queue, s->id, NULL));
    TRY(queue_result(&s->cancel, s->queue, s->id, "cancel"));
    TRY(queue_result(&s->starts, s->queue, s->id, ".starts"));
    TRY(queue_result(&s->log, s->queue, s->id, "log.txt"));
    return folder_create(s->folder.text);
}

failure *serve_lead_job(const comm *ranks, const char *queue, const job_name *id, bool *paused)
{
    char *no_words[] = {NULL};
    served_job s = {queue, id, .run = invocation_on(ranks, no_words)};
    failure *failed = find_paths(&s);
    if (failed) {
        job_call_off(ranks);
        return failed;
    }
    watch_for_file(s.cancel.text);
    run_with_log(&s);
    watch_for_file(NULL);
    bool stopped = s.ending.code == exit_code(WALRAS_INTERRUPTED);
    *paused = stopped && !path_exists(s.cancel.text);
    if (*paused)
        return NULL;
    return queue_end(queue, id, stopped ? &(job_ending){CANCELLED_CODE, "cancelled"} : &s.ending);
}

static failure *pack_reply(record *message, bool paused, const failure *failed)
{
    message->count = 0;
    if (failed)
        return record_put_text(message, "failure", failed->message);
    return paused ? record_put_text(message, "paused", "") : NULL;
}

static void carry_out(const comm *world, record *order)
{
    int count = (int)record_count(order, "ranks");
    comm ranks;
    bool paused = false;
    failure *failed =
        comm_form(&ranks, world, record_view(order, "ranks", FIELD_INT, (size_t)count), count);
    if (ranks.rank == 0) {
        job_name id;
        snprintf(id.text, sizeof id.text, "%s", record_text(order, "id"));
        failed =
            failed ? failed : serve_lead_job(&ranks, record_text(order, "queue"), &id, &paused);
        failure_free(pack_reply(order, paused, failed));
        comm_send(world, 0, order);
    } else if (!failed) {
        invocation in = invocation_on(&ranks, NULL);
        failed = job_join(&in.job, &in.context);
        invocation_free(&in);
    }
    failure_free(failed);
    comm_leave(&ranks);
}

void serve_follow(const comm *world)
{
    record order = {0};
    for (bool serving = true; serving;) {
        comm_await(world, INFINITY);
        failure_free(comm_receive(world, 0, &order));
        serving = order.count;
        if (serving)
            carry_out(world, &order);
    }
    record_free(&order);
}
