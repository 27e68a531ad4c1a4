#include "cli/callers.h"

#include "common/base/memory.h"
#include "common/io/files.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* A caller is given this long to go to sleep. */
enum { NAPS = 200, NAP_MICROSECONDS = 5000 };

/* A file of /proc/PID, read piece by piece. One that cannot be read has no pieces. */
typedef struct listing {
    FILE *file;
    char *piece;
    size_t room;
} listing;

static file_path entry_of(pid_t process, const char *name)
{
    file_path path;
    snprintf(path.text, sizeof path.text, "/proc/%d/%s", (int)process, name);
    return path;
}

static listing open_listing(pid_t process, const char *name)
{
    return (listing){.file = fopen(entry_of(process, name).text, "re")};
}

static bool next_piece(listing *l, char end)
{
    return l->file && getdelim(&l->piece, &l->room, end, l->file) >= 0;
}

static void close_listing(listing *l)
{
    if (l->file)
        fclose(l->file);
    free(l->piece);
}

static bool mentions(pid_t process, const char *name, char end, const char *text)
{
    listing l = open_listing(process, name);
    bool found = false;
    while (!found && next_piece(&l, end))
        found = strstr(l.piece, text);
    close_listing(&l);
    return found;
}

/* The fields of /proc/PID/stat are numbered from 1. The second is a name in brackets. */
enum { NAME_FIELD = 2, PARENT_FIELD = 4, START_FIELD = 22 };

static long long stat_field(pid_t process, int number)
{
    listing l = open_listing(process, "stat");
    const char *at = next_piece(&l, '\0') ? strrchr(l.piece, ')') : NULL;
    for (int k = NAME_FIELD; at && k < number; k++)
        at = strchr(at + 1, ' ');
    long long value = at ? strtoll(at, NULL, 10) : 0;
    close_listing(&l);
    return value;
}

static bool has_variable(pid_t process, const char *name, const char *value)
{
    listing l = open_listing(process, "environ");
    size_t length = strlen(name);
    bool found = false;
    while (!found && next_piece(&l, '\0'))
        found = strncmp(l.piece, name, length) == 0 && l.piece[length] == '=' &&
                strcmp(l.piece + length + 1, value) == 0;
    close_listing(&l);
    return found;
}

/* A launcher that is itself a rank of another differs in the name of the job. */
static bool is_same_rank(pid_t process)
{
    static const char *const NAMES[] = {"PMIX_NAMESPACE", "PMIX_RANK", "PMI_RANK",
                                        "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const char *own = getenv(NAMES[i]);
        if (own && !has_variable(process, NAMES[i], own))
            return false;
    }
    return true;
}

static bool ends_with_words(pid_t process, char *const *words)
{
    long surplus = 0;
    listing l = open_listing(process, "cmdline");
    while (next_piece(&l, '\0'))
        surplus++;
    close_listing(&l);
    for (char *const *word = words; *word; word++)
        surplus--;
    bool same = surplus > 0;
    l = open_listing(process, "cmdline");
    for (long at = -surplus; same && *words && next_piece(&l, '\0'); at++)
        same = at < 0 || strcmp(l.piece, *words++) == 0;
    close_listing(&l);
    return same;
}

static bool holds_reading_end(pid_t process, const struct stat *output)
{
    DIR *files = opendir(entry_of(process, "fd").text);
    if (!files)
        return false;
    bool found = false;
    for (const struct dirent *e; !found && (e = readdir(files));) {
        /* The link's own permissions tell how the file was opened. */
        struct stat file, link;
        found = fstatat(dirfd(files), e->d_name, &file, 0) == 0 && file.st_dev == output->st_dev &&
                file.st_ino == output->st_ino &&
                fstatat(dirfd(files), e->d_name, &link, AT_SYMLINK_NOFOLLOW) == 0 &&
                link.st_mode & S_IRUSR;
    }
    closedir(files);
    return found;
}

/* A shell holds the pipe of `walras | tee` too, but only until it has started both and sleeps. */
static bool reads_output(pid_t process)
{
    struct stat output;
    if (fstat(STDOUT_FILENO, &output) != 0 || !S_ISFIFO(output.st_mode))
        return false;
    for (int naps = 0; naps < NAPS; naps++) {
        bool at_rest = mentions(process, "status", '\n', "State:\tS");
        if (!holds_reading_end(process, &output))
            return false;
        if (at_rest)
            break;
        usleep(NAP_MICROSECONDS);
    }
    return true;
}

callers callers_find(char *const *words)
{
    callers found = {.all_wrap = true, .all_name_ampl = true};
    pid_t caller = getppid();
    for (; caller > 0 && is_same_rank(caller); caller = (pid_t)stat_field(caller, PARENT_FIELD)) {
        found.all_wrap &= ends_with_words(caller, words);
        found.all_name_ampl &= mentions(caller, "cmdline", '\0', "-AMPL");
        found.use_mpi |= mentions(caller, "maps", '\n', "/libmpi");
        found.batch_script |= mentions(caller, "cmdline", '\0', "/slurm_script");
        found.read_output |= reads_output(caller);
    }
    found.launcher_start = stat_field(caller, START_FIELD);
    return found;
}
