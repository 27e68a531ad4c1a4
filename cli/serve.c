/* walras serve DIR. Rank 0 hands out the jobs of a queue, each to as many free ranks as it asks
 * for. With no other ranks, it solves them itself. */
#include "cli/cli.h"

#include "cli/serve_job.h"
#include "cli/watch.h"
#include "common/base/clock.h"
#include "common/io/ini_file.h"

#include <math.h>
#include <strings.h>

const option_spec SERVE_OPTIONS[] = {
    {"idle-limit", OPTION_NUMBER, OPTION_TRANSIENT, "SECONDS", NULL,
     "leave when there has been no job for this long"},
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "do not list the jobs as they start"},
    {0}};

/* The folder is read again after this many seconds if its time has changed, or it has files that
 * are not ready; and in any case after the second, as that time may be coarse or cached. */
static const double LOOK_EVERY = 0.05, READ_EVERY = 2;

typedef struct service {
    const comm *world;
    const options *options;
    const notifier *log;
    file_path queue;
    queue_listing waiting; /* claimed by an earlier service up to `first_queued`, and then queued */
    size_t next, first_queued;
    double read_at, folder_time, busy_at;
    int *leader; /* by rank: the first rank of its job; 0 for a free one */
    int *chosen, free_count;
    bool paused;
    record message;
    arena memory;
} service;

static failure *find_unfinished(service *s)
{
    job_ending ending;
    TRY(queue_list(s->queue.text, CLAIMED, &s->waiting));
    for (size_t i = 0; i < s->waiting.count; i++)
        if (!queue_read_ending(s->queue.text, &s->waiting.at[i].name, &ending))
            s->waiting.at[s->first_queued++] = s->waiting.at[i];
    s->waiting.count = s->first_queued;
    return NULL;
}

static failure *read_folder_if_due(service *s)
{
    double waited = clock_seconds() - s->read_at, folder_time = path_time(s->queue.text);
    bool changed = s->waiting.count || folder_time != s->folder_time;
    if (s->next < s->waiting.count || waited < (changed ? LOOK_EVERY : READ_EVERY))
        return NULL;
    s->read_at = clock_seconds();
    s->folder_time = folder_time;
    s->next = s->first_queued = s->waiting.count = 0;
    return queue_list(s->queue.text, QUEUED, &s->waiting);
}

static failure *take_ranks(void *context, const ini_entry *e)
{
    if (strcasecmp(e->key, "ranks") == 0)
        *(long *)context = strtol(e->value, NULL, 10);
    return NULL;
}

/* A file that cannot be read gets one rank, on which it fails. */
static int ranks_asked(const service *s, const job_name *name, const char *ending)
{
    file_path path;
    scanner text = {0};
    long ranks = 1, most = s->world->size - 1;
    failure *failed = queue_file(&path, s->queue.text, name, ending);
    failed = failed ? failed : scanner_open(&text, path.text, 0);
    failure_free(failed ? failed : ini_file_read(&text, take_ranks, &ranks));
    scanner_close(&text);
    return (int)(ranks < 1 || !most ? 1 : ranks < most ? ranks : most);
}

static failure *hand_out(service *s, const job_name *id, int count)
{
    notify(s->log, "starting %s on %d rank%s", id->text, count, count == 1 ? "" : "s");
    if (s->world->size == 1)
        return serve_lead_job(s->world, s->queue.text, id, &s->paused);
    for (int rank = 1, taken = 0; taken < count; rank++)
        if (!s->leader[rank])
            s->chosen[taken++] = rank;
    s->message.count = 0;
    TRY(record_put_text(&s->message, "queue", s->queue.text));
    TRY(record_put_text(&s->message, "id", id->text));
    RECORD_PUT(&s->message, "ranks", s->chosen, count);
    for (int i = 0; i < count; i++) {
        s->leader[s->chosen[i]] = s->chosen[0];
        comm_send(s->world, s->chosen[i], &s->message);
    }
    s->free_count -= count;
    return NULL;
}

static bool is_stopping(const service *s)
{
    return s->paused || watch_signalled();
}

/* Jobs start in the order of the queue, so that smaller ones cannot overtake a large job for
 * ever. */
static failure *start_jobs(service *s)
{
    for (; s->next < s->waiting.count && s->free_count && !is_stopping(s); s->next++) {
        job_name name = s->waiting.at[s->next].name;
        bool claimed = s->next < s->first_queued;
        s->busy_at = clock_seconds();
        if (!claimed && !queue_is_ready(s->queue.text, &name))
            continue;
        int count = ranks_asked(s, &name, claimed ? CLAIMED : QUEUED);
        if (count > s->free_count)
            break;
        if (!claimed)
            TRY(queue_claim(s->queue.text, &name, &claimed));
        if (claimed)
            TRY(hand_out(s, &name, count));
        s->busy_at = clock_seconds();
    }
    return NULL;
}

static bool has_jobs_running(const service *s)
{
    return s->free_count < s->world->size - 1;
}

static failure *hear_of_an_end(service *s, double seconds)
{
    int from = comm_await(s->world, seconds);
    s->busy_at = has_jobs_running(s) ? clock_seconds() : s->busy_at;
    if (from < 0)
        return NULL;
    for (int rank = 1; rank < s->world->size; rank++)
        if (s->leader[rank] == from) {
            s->leader[rank] = 0;
            s->free_count++;
        }
    TRY(comm_receive(s->world, from, &s->message));
    s->paused |= record_text(&s->message, "paused") != NULL;
    const char *fault = record_text(&s->message, "failure");
    return fault ? failure_new(WALRAS_SYSTEM_ERROR, "%s", fault) : NULL;
}

static failure *serve(service *s)
{
    double idle_limit = options_number_or(s->options, "idle-limit", INFINITY);
    NEW(&s->memory, s->leader, s->world->size);
    NEW(&s->memory, s->chosen, s->world->size);
    TRY(find_unfinished(s));
    while (!is_stopping(s)) {
        double looked_at = clock_seconds();
        TRY(read_folder_if_due(s));
        if (!s->waiting.count && !has_jobs_running(s) && s->read_at >= looked_at &&
            looked_at - s->busy_at >= idle_limit)
            return NULL;
        if (looked_at - s->busy_at >= idle_limit)
            s->folder_time = NAN; /* for a last look */
        TRY(start_jobs(s));
        TRY(hear_of_an_end(s, LOOK_EVERY));
    }
    return NULL;
}

failure *command_serve(invocation *in, const char *folder)
{
    options *o = &in->job.options;
    const comm *world = in->job.comm;
    TRY(options_declare(o, SERVE_OPTIONS));
    TRY(arguments_apply(o, in->words));
    service s = {world,
                 o,
                 options_on(o, "quiet") ? &(notifier){0} : &in->job.warnings,
                 .read_at = -INFINITY,
                 .busy_at = clock_seconds(),
                 .free_count = world->size > 1 ? world->size - 1 : 1};
    TRY(folder_create(folder));
    TRY(invocation_lock(in, folder));
    TRY(path_absolute(&s.queue, folder));
    signal(SIGIO, SIG_IGN); /* a writer that meets a lease sends it */
    announce_role(in, ROLE_SERVICE);
    failure *failed = serve(&s);
    while (has_jobs_running(&s))
        failed = failure_first(failed, hear_of_an_end(&s, INFINITY));
    for (int rank = 1; rank < world->size; rank++)
        comm_send(world, rank, &(record){0});
    in->status = is_stopping(&s) ? WALRAS_INTERRUPTED : WALRAS_OPTIMAL;
    free(s.waiting.at);
    record_free(&s.message);
    arena_free(&s.memory);
    return failed;
}
