#include "cli/queue.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* A file counts as whole when nobody has written to it for this many seconds; for longer if it does
 * not end with a line. */
static const double SETTLED = 1, SETTLED_IN_MID_LINE = 5;
/* Leaves room for an id's number and the endings. */
enum { LONGEST_NAME = JOB_NAME_SIZE - 32 };

static const char ENDED[] = "ended";

static int by_age(const void *left, const void *right)
{
    const queue_entry *a = left, *b = right;
    if (a->changed != b->changed)
        return a->changed < b->changed ? -1 : 1;
    return strverscmp(a->name.text, b->name.text);
}

static failure *list_entries(DIR *folder, const char *queue, const char *ending, queue_listing *to)
{
    for (const struct dirent *e = readdir(folder); e; e = readdir(folder)) {
        int length = (int)strlen(e->d_name) - (int)strlen(ending);
        if (length <= 0 || e->d_name[0] == '.' || strcmp(e->d_name + length, ending) != 0)
            continue;
        queue_entry entry;
        file_path path;
        snprintf(entry.name.text, JOB_NAME_SIZE, "%.*s", length, e->d_name);
        TRY(path_join(&path, queue, e->d_name));
        entry.changed = path_time(path.text);
        APPEND(*to, entry);
    }
    return NULL;
}

failure *queue_list(const char *queue, const char *ending, queue_listing *to)
{
    size_t before = to->count;
    DIR *folder = opendir(queue);
    if (!folder)
        return file_failure(WALRAS_BAD_INPUT, "read", queue);
    failure *failed = list_entries(folder, queue, ending, to);
    closedir(folder);
    if (to->count > before)
        qsort(to->at + before, to->count - before, sizeof *to->at, by_age);
    return failed;
}

failure *queue_file(file_path *path, const char *queue, const job_name *name, const char *ending)
{
    char file[2 * JOB_NAME_SIZE];
    snprintf(file, sizeof file, "%s%s", name->text, ending);
    return path_join(path, queue, file);
}

failure *queue_result(file_path *path, const char *queue, const job_name *id, const char *file)
{
    char inner[2 * JOB_NAME_SIZE];
    snprintf(inner, sizeof inner, "results/%s%s%s", id->text, file ? "/" : "", file ? file : "");
    return path_join(path, queue, inner);
}

/* The kernel grants no lease on a file that is open for writing. */
static bool has_writer(int descriptor)
{
    if (fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0)
        return errno == EAGAIN;
    fcntl(descriptor, F_SETLEASE, F_UNLCK);
    return false;
}

bool queue_is_ready(const char *queue, const job_name *name)
{
    file_path path;
    struct stat about;
    struct timespec now;
    char last = 0;
    failure_free(queue_file(&path, queue, name, QUEUED));
    int descriptor = open(path.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno == EACCES; /* it will fail, and say why */
    bool whole =
        fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode) && !has_writer(descriptor);
    bool ends_line = whole && pread(descriptor, &last, 1, about.st_size - 1) == 1 && last == '\n';
    close(descriptor);
    clock_gettime(CLOCK_REALTIME, &now);
    double age = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec - path_time(path.text);
    return whole &&
           (age >= (ends_line ? SETTLED : SETTLED_IN_MID_LINE) || age < -SETTLED_IN_MID_LINE);
}

static job_name numbered(const job_name *name, int number)
{
    job_name next;
    snprintf(next.text, JOB_NAME_SIZE, number > 1 ? "%.*s-%d" : "%.*s", LONGEST_NAME, name->text,
             number);
    return next;
}

static bool is_used(const char *queue, const job_name *name)
{
    file_path claimed, results;
    failure_free(queue_file(&claimed, queue, name, CLAIMED));
    failure_free(queue_result(&results, queue, name, NULL));
    return path_exists(claimed.text) || path_exists(results.text);
}

failure *queue_claim(const char *queue, job_name *name, bool *claimed)
{
    file_path from, to;
    job_name id = numbered(name, 1);
    for (int number = 2; is_used(queue, &id); number++)
        id = numbered(name, number);
    TRY(queue_file(&from, queue, name, QUEUED));
    TRY(queue_file(&to, queue, &id, CLAIMED));
    *name = id;
    *claimed = rename(from.text, to.text) == 0;
    if (*claimed)
        return file_sync(queue);
    return errno == ENOENT ? NULL : file_failure(WALRAS_SYSTEM_ERROR, "claim", from.text);
}

/* A link never replaces a file, as a rename would. The file's time says that it has settled. */
failure *queue_enter(const char *queue, const char *path, job_name *name)
{
    struct timespec times[2];
    clock_gettime(CLOCK_REALTIME, times);
    times[0].tv_sec -= (time_t)SETTLED;
    times[1] = times[0];
    utimensat(AT_FDCWD, path, times, 0);
    for (int number = 1;; number++) {
        file_path queued;
        job_name next = numbered(name, number);
        TRY(queue_file(&queued, queue, &next, QUEUED));
        if (is_used(queue, &next))
            continue;
        if (link(path, queued.text) == 0) {
            *name = next;
            return file_sync(queue);
        }
        if (errno != EEXIST)
            return file_failure(WALRAS_SYSTEM_ERROR, "create", queued.text);
    }
}

static void print_ending(FILE *to, const void *context)
{
    const job_ending *ending = context;
    fprintf(to, "%d %s\n", ending->code, ending->text);
}

failure *queue_end(const char *queue, const job_name *id, const job_ending *ending)
{
    file_path folder;
    TRY(queue_result(&folder, queue, id, NULL));
    TRY(folder_create(folder.text));
    return file_replace(folder.text, ENDED, print_ending, ending);
}

bool queue_read_ending(const char *queue, const job_name *id, job_ending *ending)
{
    file_path path;
    char line[MESSAGE_SIZE] = "", *rest = NULL;
    failure_free(queue_result(&path, queue, id, ENDED));
    FILE *file = fopen(path.text, "r");
    if (!file)
        return false;
    bool read = fgets(line, sizeof line, file);
    fclose(file);
    ending->code = (int)strtol(line, &rest, 10);
    rest += *rest == ' ';
    snprintf(ending->text, sizeof ending->text, "%.*s", (int)strcspn(rest, "\n"), rest);
    return read;
}
