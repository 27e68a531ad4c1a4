#include "common/comm/comm.h"

#include "common/base/clock.h"
#include "common/base/signals.h"

#include <math.h>
#include <mpi.h>
#include <unistd.h>

/* Records travel in pieces, so that none is too long for MPI's int, and one that cannot be stored
 * can be drained through a buffer that is already there. */
enum { PIECE = 1 << 20 };
enum { RECORDS, FORMING, VALUES }; /* tags */

struct comm_link {
    MPI_Comm ranks;
    comm_traffic traffic;
    char drain[PIECE];
};

/* An exchange of up to this many bytes takes its time in waiting for the last rank to come. */
enum { SHORT_EXCHANGE = 1024 };

/* A rank that awaits a record sleeps for half of the time so far, within these seconds. */
static const double SHORTEST_NAP = 1e-4, LONGEST_NAP = 0.02;

static void account(const comm *t, double start, size_t bytes, bool received)
{
    comm_traffic *sum = &t->link->traffic;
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

comm_traffic comm_traffic_so_far(const comm *t)
{
    return t->link ? t->link->traffic : (comm_traffic){0};
}

bool comm_has_launcher(void)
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

bool comm_has_started(void)
{
    int started = 0;
    MPI_Initialized(&started);
    return started;
}

failure *comm_launch(comm *world)
{
    *world = COMM_SELF;
    if (!comm_has_launcher())
        return NULL;
    struct comm_link *link = calloc(1, sizeof *link);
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

void comm_finish(comm *world)
{
    if (!world->link)
        return;
    /* A rank that exits with an error ends the others, so none leaves before all are done. */
    MPI_Barrier(world->link->ranks);
    MPI_Finalize();
    free(world->link);
    world->link = NULL;
}

static failure *adopt(comm *t, MPI_Comm ranks)
{
    struct comm_link *link = calloc(1, sizeof *link);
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

failure *comm_join(comm *t, int communicator)
{
    if (!comm_has_started() || MPI_Comm_f2c(communicator) == MPI_COMM_NULL)
        return failure_new(WALRAS_BAD_INPUT,
                           "a communicator needs MPI_Init first, and cannot be null");
    MPI_Comm copy;
    MPI_Comm_dup(MPI_Comm_f2c(communicator), &copy);
    return adopt(t, copy);
}

failure *comm_form(comm *t, const comm *whole, const int *ranks, int count)
{
    *t = COMM_SELF;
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

void comm_leave(comm *t)
{
    int ended = 0;
    if (t->link && MPI_Finalized(&ended) == MPI_SUCCESS && !ended)
        MPI_Comm_free(&t->link->ranks);
    free(t->link);
    *t = COMM_SELF;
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

failure *comm_broadcast(const comm *t, int from, record *message)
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

void comm_send(const comm *t, int to, const record *message)
{
    uint64_t size = message->count;
    EXCHANGE(t, sizeof size, false, MPI_Send(&size, 1, MPI_UINT64_T, to, RECORDS, t->link->ranks));
    for (size_t done = 0; done < size; done += PIECE)
        EXCHANGE(t, piece_size(size, done), false,
                 MPI_Send(message->at + done, piece_size(size, done), MPI_BYTE, to, RECORDS,
                          t->link->ranks));
}

failure *comm_receive(const comm *t, int from, record *message)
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

int comm_await(const comm *t, double seconds)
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

failure *comm_agree(const comm *t, failure *own)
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

static void combine(const comm *t, MPI_Op operation, double *values, size_t count)
{
    for (size_t done = 0; t->size > 1 && done < count; done += PIECE)
        EXCHANGE(t, sizeof *values * (size_t)piece_size(count, done), true,
                 MPI_Allreduce(MPI_IN_PLACE, values + done, piece_size(count, done), MPI_DOUBLE,
                               operation, t->link->ranks));
}

void comm_sum(const comm *t, double *values, size_t count)
{
    combine(t, MPI_SUM, values, count);
}

void comm_max(const comm *t, double *values, size_t count)
{
    combine(t, MPI_MAX, values, count);
}

bool comm_any(const comm *t, bool own)
{
    double flag = own;
    comm_max(t, &flag, 1);
    return flag > 0;
}

void comm_sum_to(const comm *t, int to, double *values, size_t count)
{
    for (size_t done = 0; t->size > 1 && done < count; done += PIECE)
        EXCHANGE(t, sizeof *values * (size_t)piece_size(count, done), t->rank == to,
                 MPI_Reduce(t->rank == to ? MPI_IN_PLACE : values + done,
                            t->rank == to ? values + done : NULL, piece_size(count, done),
                            MPI_DOUBLE, MPI_SUM, to, t->link->ranks));
}

void comm_copy(const comm *t, int from, double *values, size_t count)
{
    for (size_t done = 0; t->size > 1 && done < count; done += PIECE)
        EXCHANGE(
            t, sizeof *values * (size_t)piece_size(count, done), t->rank != from,
            MPI_Bcast(values + done, piece_size(count, done), MPI_DOUBLE, from, t->link->ranks));
}

void comm_move(const comm *t, int from, int to, double *values, size_t count)
{
    for (size_t done = 0; from != to && done < count; done += PIECE) {
        int size = piece_size(count, done);
        EXCHANGE(t, sizeof *values * (size_t)size, t->rank == to,
                 t->rank == from
                     ? MPI_Send(values + done, size, MPI_DOUBLE, to, VALUES, t->link->ranks)
                     : MPI_Recv(values + done, size, MPI_DOUBLE, from, VALUES, t->link->ranks,
                                MPI_STATUS_IGNORE));
    }
}

int Csys2blacs_handle(MPI_Comm ranks);

int comm_blacs_handle(const comm *t)
{
    return Csys2blacs_handle(t->link->ranks);
}

int comm_fortran_handle(const comm *t)
{
    return (int)MPI_Comm_c2f(t->link->ranks);
}
