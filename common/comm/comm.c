#include "common/comm/comm.h"

#include "common/base/clock.h"
#include "common/base/signals.h"

#include <math.h>
#include <mpi.h>
#include <unistd.h>

/* Records travel in pieces, so that none is too long for MPI's int, and one that cannot be stored
 * can be drained through a buffer that is already there. */
enum { PIECE = 1 << 20 };
enum { RECORDS, FORMING }; /* tags */

struct team_link {
    MPI_Comm ranks;
    team_traffic traffic;
    char drain[PIECE];
};

/* An exchange of up to this many bytes takes its time in waiting for the last rank to come. */
enum { SHORT_EXCHANGE = 1024 };

/* A rank that awaits a record sleeps for half of the time so far, within these seconds. */
static const double SHORTEST_NAP = 1e-4, LONGEST_NAP = 0.02;

static void account(const team *t, double start, size_t bytes, bool received)
{
    team_traffic *sum = &t->link->traffic;
    *(bytes > SHORT_EXCHANGE ? &sum->moving : &sum->waiting) += clock_seconds() - start;
    sum->bytes += received ? (double)bytes : 0;
}

/* Times an MPI call that moves so many bytes. */
#define EXCHANGE(t, bytes, received, call)             \
    do {                                               \
        double start_ = clock_seconds();               \
        call;                                          \
        account(t, start_, (size_t)(bytes), received); \
    } while (0)

team_traffic team_traffic_so_far(const team *t)
{
    return t->link ? t->link->traffic : (team_traffic){0};
}

bool team_has_launcher(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

/* Open MPI spends 0.2 s probing for fabrics that ranks on one host cannot use. */
static void prefer_shared_memory(void)
{
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (all && here && strcmp(all, here) == 0)
        setenv("OMPI_MCA_pml", "ob1", 0);
}

failure *team_launch(team *world)
{
    *world = TEAM_OF_ONE;
    if (!team_has_launcher())
        return NULL;
    struct team_link *link = calloc(1, sizeof *link);
    NEED(link);
    prefer_shared_memory();
    int provided = 0;
    held_signals held = signals_hold(); /* for the threads that MPI starts */
    int outcome = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    signals_release(&held);
    if (outcome != MPI_SUCCESS) {
        free(link);
        return failure_new(WALRAS_SYSTEM_ERROR, "MPI did not start");
    }
    link->ranks = MPI_COMM_WORLD;
    world->link = link;
    MPI_Comm_rank(link->ranks, &world->rank);
    MPI_Comm_size(link->ranks, &world->size);
    return NULL;
}

void team_finish(team *world)
{
    if (!world->link)
        return;
    /* A rank that exits with an error ends the others, so none leaves before all are done. */
    MPI_Barrier(world->link->ranks);
    MPI_Finalize();
    free(world->link);
    world->link = NULL;
}

static failure *adopt(team *t, MPI_Comm ranks)
{
    struct team_link *link = calloc(1, sizeof *link);
    int lacking = !link;
    MPI_Allreduce(MPI_IN_PLACE, &lacking, 1, MPI_INT, MPI_MAX, ranks);
    if (lacking || !link) {
        free(link);
        MPI_Comm_free(&ranks);
        return failure_no_memory();
    }
    link->ranks = ranks;
    MPI_Comm_rank(ranks, &t->rank);
    MPI_Comm_size(ranks, &t->size);
    t->link = link;
    return NULL;
}

failure *team_join(team *t, int communicator)
{
    int started = 0;
    MPI_Initialized(&started);
    if (!started || MPI_Comm_f2c(communicator) == MPI_COMM_NULL)
        return failure_new(WALRAS_BAD_INPUT,
                           "a communicator needs MPI_Init first, and cannot be null");
    MPI_Comm copy;
    MPI_Comm_dup(MPI_Comm_f2c(communicator), &copy);
    return adopt(t, copy);
}

failure *team_form(team *t, const team *whole, const int *ranks, int count)
{
    *t = TEAM_OF_ONE;
    if (count == 1)
        return NULL;
    MPI_Group all, chosen;
    MPI_Comm formed;
    MPI_Comm_group(whole->link->ranks, &all);
    MPI_Group_incl(all, count, ranks, &chosen);
    MPI_Comm_create_group(whole->link->ranks, chosen, FORMING, &formed);
    MPI_Group_free(&chosen);
    MPI_Group_free(&all);
    t->rank = whole->rank != ranks[0]; /* even after a failure, only one leads */
    return adopt(t, formed);
}

void team_leave(team *t)
{
    int ended = 0;
    if (t->link && MPI_Finalized(&ended) == MPI_SUCCESS && !ended)
        MPI_Comm_free(&t->link->ranks);
    free(t->link);
    *t = TEAM_OF_ONE;
}

static int piece_size(size_t total, size_t done)
{
    return total - done < PIECE ? (int)(total - done) : PIECE;
}

static failure *make_room(record *message, size_t size)
{
    message->count = 0;
    RESIZE(*message, size);
    return NULL;
}

failure *team_broadcast(const team *t, int from, record *message)
{
    if (t->size == 1)
        return NULL;
    uint64_t size = message->count;
    EXCHANGE(t, sizeof size, t->rank != from,
             MPI_Bcast(&size, 1, MPI_UINT64_T, from, t->link->ranks));
    failure *failed = t->rank == from ? NULL : make_room(message, size);
    for (size_t done = 0; done < size; done += PIECE)
        EXCHANGE(t, piece_size(size, done), t->rank != from,
                 MPI_Bcast(failed ? t->link->drain : message->at + done, piece_size(size, done),
                           MPI_BYTE, from, t->link->ranks));
    return failed;
}

void team_send(const team *t, int to, const record *message)
{
    uint64_t size = message->count;
    EXCHANGE(t, sizeof size, false, MPI_Send(&size, 1, MPI_UINT64_T, to, RECORDS, t->link->ranks));
    for (size_t done = 0; done < size; done += PIECE)
        EXCHANGE(t, piece_size(size, done), false,
                 MPI_Send(message->at + done, piece_size(size, done), MPI_BYTE, to, RECORDS,
                          t->link->ranks));
}

failure *team_receive(const team *t, int from, record *message)
{
    uint64_t size = 0;
    EXCHANGE(t, sizeof size, true,
             MPI_Recv(&size, 1, MPI_UINT64_T, from, RECORDS, t->link->ranks, MPI_STATUS_IGNORE));
    failure *failed = make_room(message, size);
    for (size_t done = 0; done < size; done += PIECE)
        EXCHANGE(t, piece_size(size, done), true,
                 MPI_Recv(failed ? t->link->drain : message->at + done, piece_size(size, done),
                          MPI_BYTE, from, RECORDS, t->link->ranks, MPI_STATUS_IGNORE));
    return failed;
}

int team_await(const team *t, double seconds)
{
    for (double start = clock_seconds(), waited = 0;; waited = clock_seconds() - start) {
        int arrived = 0;
        MPI_Status status;
        /* A probe that finds nothing also makes MPI fetch what has come. */
        for (int probe = 0; probe < 2 && t->size > 1 && !arrived; probe++)
            MPI_Iprobe(MPI_ANY_SOURCE, RECORDS, t->link->ranks, &arrived, &status);
        if (arrived)
            return status.MPI_SOURCE;
        if (waited >= seconds)
            return -1;
        usleep((useconds_t)(1e6 * fmin(fmax(waited / 2, SHORTEST_NAP), LONGEST_NAP)));
    }
}

failure *team_agree(const team *t, failure *own)
{
    if (t->size == 1)
        return own;
    int first = own ? t->rank : t->size;
    EXCHANGE(t, sizeof first, true,
             MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, t->link->ranks));
    if (first == t->size)
        return own;
    failure shared = own ? *own : (failure){0};
    failure_free(own);
    MPI_Bcast(&shared, sizeof shared, MPI_BYTE, first, t->link->ranks);
    return failure_new(shared.status, "%s", shared.message);
}

static void combine(const team *t, MPI_Op operation, double *values, size_t count)
{
    for (size_t done = 0; t->size > 1 && done < count; done += PIECE)
        EXCHANGE(t, sizeof *values * (size_t)piece_size(count, done), true,
                 MPI_Allreduce(MPI_IN_PLACE, values + done, piece_size(count, done), MPI_DOUBLE,
                               operation, t->link->ranks));
}

void team_sum(const team *t, double *values, size_t count)
{
    combine(t, MPI_SUM, values, count);
}

void team_max(const team *t, double *values, size_t count)
{
    combine(t, MPI_MAX, values, count);
}

bool team_any(const team *t, bool own)
{
    double flag = own;
    team_max(t, &flag, 1);
    return flag > 0;
}

void team_sum_to(const team *t, int to, double *values, size_t count)
{
    for (size_t done = 0; t->size > 1 && done < count; done += PIECE)
        EXCHANGE(t, sizeof *values * (size_t)piece_size(count, done), t->rank == to,
                 MPI_Reduce(t->rank == to ? MPI_IN_PLACE : values + done,
                            t->rank == to ? values + done : NULL, piece_size(count, done),
                            MPI_DOUBLE, MPI_SUM, to, t->link->ranks));
}

void team_copy(const team *t, int from, double *values, size_t count)
{
    for (size_t done = 0; t->size > 1 && done < count; done += PIECE)
        EXCHANGE(
            t, sizeof *values * (size_t)piece_size(count, done), t->rank != from,
            MPI_Bcast(values + done, piece_size(count, done), MPI_DOUBLE, from, t->link->ranks));
}

int Csys2blacs_handle(MPI_Comm ranks);

int team_blacs_handle(const team *t)
{
    return Csys2blacs_handle(t->link->ranks);
}
