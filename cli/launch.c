#include "cli/launch.h"

#include "cli/callers.h"
#include "cli/cli.h"
#include "common/base/clock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#include <xxhash.h>

/* The seconds for which a script's command waits for the other ranks of its host to give it too. */
static const double PATIENCE = 10;
enum { NAP_MICROSECONDS = 5000 };

static long variable(const char *name, long otherwise)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : otherwise;
}

/* 0 if the launcher does not say. Slurm lists its nodes' counts in runs, as in 8(x3),4. */
static long ranks_on_this_host(void)
{
    char *list = getenv("SLURM_STEP_TASKS_PER_NODE");
    if (getenv("OMPI_COMM_WORLD_SIZE") || !list)
        return variable("OMPI_COMM_WORLD_LOCAL_SIZE", 0);
    for (long node = variable("SLURM_NODEID", 0);; list++) {
        long count = strtol(list, &list, 10);
        node -= strncmp(list, "(x", 2) == 0 ? strtol(list + 2, NULL, 10) : 1;
        if (node < 0)
            return count;
        list = strchr(list, ',');
        if (!list)
            return 0;
    }
}

/* Hashes of what makes two commands the same, cut to 53 bits so that a double holds them. */
enum { WORDS, FOLDER, HOST, HASHES };

static void hash_command(char *const *words, double hashes[HASHES])
{
    enum { SPARE_BITS = 11 };
    file_path folder = {0}, host = {0};
    uint64_t hash = 0;
    for (; *words; words++)
        hash = XXH3_64bits_withSeed(*words, strlen(*words), hash);
    if (!getcwd(folder.text, PATH_SIZE))
        folder.text[0] = '\0';
    gethostname(host.text, PATH_SIZE - 1);
    hashes[WORDS] = (double)(hash >> SPARE_BITS);
    hashes[FOLDER] = (double)(XXH3_64bits(folder.text, strlen(folder.text)) >> SPARE_BITS);
    hashes[HOST] = (double)(XXH3_64bits(host.text, strlen(host.text)) >> SPARE_BITS);
}

/* The ranks of a host compare their first commands in a file that holds this. Its verdict is
 * final, so all of them act alike however late they come. */
typedef enum verdict { OPEN, TOGETHER, APART, TOO_LATE } verdict;

typedef struct meeting {
    double hashes[HASHES];
    int arrivals;
    verdict verdict;
} meeting;

static meeting lock_meeting(int file)
{
    meeting m;
    flock(file, LOCK_EX);
    return pread(file, &m, sizeof m, 0) == sizeof m ? m : (meeting){0};
}

static verdict unlock_meeting(int file, const meeting *m)
{
    bool kept = pwrite(file, m, sizeof *m, 0) == sizeof *m;
    flock(file, LOCK_UN);
    return kept ? m->verdict : TOGETHER;
}

/* A process may join the ranks in any case, join only if they have the same command, or stay
 * apart. */
typedef enum wish { JOIN, COMPARE, STAY_APART } wish;

static verdict meet(int file, const double hashes[HASHES], long ranks, wish own)
{
    meeting m = lock_meeting(file);
    if (!m.arrivals++)
        COPY(m.hashes, hashes, HASHES);
    bool same = m.hashes[WORDS] == hashes[WORDS] && m.hashes[FOLDER] == hashes[FOLDER];
    if (m.verdict == OPEN && own != JOIN && (own == STAY_APART || !same))
        m.verdict = APART;
    if (m.verdict == OPEN && (own == JOIN || m.arrivals == ranks))
        m.verdict = TOGETHER;
    /* A later command comes too late: MPI has been started once already, or the ranks have gone
     * apart. */
    if (m.arrivals > ranks || m.verdict == TOO_LATE) {
        unlock_meeting(file, &m);
        return APART;
    }
    double deadline = clock_seconds() + PATIENCE;
    verdict found = OPEN;
    while ((found = unlock_meeting(file, &m)) == OPEN) {
        usleep(NAP_MICROSECONDS);
        m = lock_meeting(file);
        if (m.verdict == OPEN && clock_seconds() > deadline)
            m.verdict = TOO_LATE;
    }
    return found;
}

/* The file is in the launcher's own folder, which that removes. Without one, MPI is trusted. */
static verdict meet_on_host(const callers *above, const double hashes[HASHES], wish own)
{
    const char *folder = getenv("PMIX_SERVER_TMPDIR"), *launch = getenv("PMIX_NAMESPACE");
    long ranks = ranks_on_this_host();
    verdict found = own == STAY_APART ? APART : TOGETHER;
    if (!folder || !launch || ranks < 1)
        return found;
    file_path path;
    snprintf(path.text, sizeof path.text, "%s/walras-%s-%lld", folder, launch,
             above->launcher_start);
    int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    if (file < 0)
        return found;
    if (flock(file, LOCK_EX) == 0)
        found = meet(file, hashes, ranks, own);
    close(file);
    return found;
}

static bool names_out(char *const *words)
{
    while (*words && strncmp(*words, "--out", strlen("--out")) != 0)
        words++;
    return *words != NULL;
}

static bool is_rank(char **words, const double hashes[HASHES], const notifier *warnings)
{
    callers above = callers_find(words);
    if (above.use_mpi || above.batch_script)
        return false;
    if (above.all_wrap)
        return meet_on_host(&above, hashes, JOIN) == TOGETHER;
    /* A script that is the only rank gains nothing, and may yet want to start MPI itself. */
    if (variable("OMPI_COMM_WORLD_SIZE", variable("SLURM_STEP_NUM_TASKS", 0)) == 1)
        return false;
    /* A modelling tool wants an answer of its own, as does a script that reads what is printed. */
    if (arguments_have(words, "-AMPL") && !above.all_name_ampl)
        return false;
    wish own = above.read_output && !names_out(words) ? STAY_APART : COMPARE;
    verdict found = meet_on_host(&above, hashes, own);
    if (found == TOO_LATE)
        notify(warnings,
               "not every rank gave this command within %g s, so it runs alone; set WALRAS_MPI to "
               "yes to wait for them, or to no not to wait at all",
               PATIENCE);
    return found == TOGETHER;
}

/* A rank without words takes rank 0's. Another host need not have rank 0's folder. */
static bool commands_differ(const comm *world, char *const *words, const double hashes[HASHES])
{
    double first[HASHES];
    COPY(first, hashes, HASHES);
    comm_copy(world, 0, first, HASHES);
    bool elsewhere = hashes[HOST] == first[HOST] && hashes[FOLDER] != first[FOLDER];
    return comm_any(world, *words && (hashes[WORDS] != first[WORDS] || elsewhere));
}

failure *launch_join(comm *world, char **words, const notifier *warnings)
{
    const char *choice = getenv("WALRAS_MPI");
    *world = COMM_SELF;
    if (choice && strcmp(choice, "yes") == 0)
        return comm_launch(world);
    if (choice && *choice && strcmp(choice, "no") != 0)
        return failure_new(WALRAS_BAD_INPUT, "WALRAS_MPI is \"%s\", expected yes or no", choice);
    if ((choice && *choice) || !comm_has_launcher())
        return NULL;
    double hashes[HASHES];
    hash_command(words, hashes);
    if (!is_rank(words, hashes, warnings))
        return NULL;
    TRY(comm_launch(world));
    /* A script that ends with exec can be detected only by the ranks having different commands. */
    if (commands_differ(world, words, hashes)) {
        comm_finish(world);
        *world = COMM_SELF;
    }
    return NULL;
}
