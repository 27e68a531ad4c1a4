/* The ranks of one solve, and the only place that calls MPI. Rank 0 leads.
 *
 * A rank that cannot store an incoming record still takes part in the exchange, and only then
 * reports the failure: nobody is left waiting. */
#ifndef WALRAS_COMM_H
#define WALRAS_COMM_H

#include "common/data/record.h"

typedef struct comm {
    int rank, size;
    struct comm_link *link; /* NULL for a process on its own */
} comm;

#define COMM_SELF ((comm){.rank = 0, .size = 1})

/* Whether a launcher's variables are set. They may have been inherited. */
bool comm_has_launcher(void);
bool comm_has_started(void); /* MPI, by anyone; it may have ended since */
/* Joins the ranks that a launcher started. Without a launcher, MPI is not started at all. */
failure *comm_launch(comm *world);
void comm_finish(comm *world);

/* Collective: a communicator on a caller's communicator, given by its Fortran handle. It talks on a
 * copy.
 */
failure *comm_join(comm *t, int communicator);
/* Collective over these ranks of `whole`, in rising order. A single one is a process on its own. */
failure *comm_form(comm *t, const comm *whole, const int *ranks, int count);
void comm_leave(comm *t); /* after either */

failure *comm_broadcast(const comm *t, int from, record *message);
void comm_send(const comm *t, int to, const record *message);
failure *comm_receive(const comm *t, int from, record *message);
/* Sleeps until some rank has sent a record, and returns that rank; or -1 after so many seconds. */
int comm_await(const comm *t, double seconds);

/* Collective: every rank gets the failure of the lowest rank that has one. Takes `own`. */
failure *comm_agree(const comm *t, failure *own);

/* Collective: sums over the ranks, in an order that depends on their number; see
 * reproducible_sum.h. */
void comm_sum(const comm *t, double *values, size_t count);
/* Likewise, but only rank `to` gets the sums. */
void comm_sum_to(const comm *t, int to, double *values, size_t count);
void comm_max(const comm *t, double *values, size_t count);
bool comm_any(const comm *t, bool own);
void comm_copy(const comm *t, int from, double *values, size_t count);
/* Only these two ranks call it. They may be the same. */
void comm_move(const comm *t, int from, int to, double *values, size_t count);

/* This rank's seconds in waiting for others and in moving data, and the bytes that it got. */
typedef struct comm_traffic {
    double waiting, moving, bytes;
} comm_traffic;

comm_traffic comm_traffic_so_far(const comm *t);

/* The communicator as BLACS knows it, and as Fortran does. They need MPI. */
int comm_blacs_handle(const comm *t);
int comm_fortran_handle(const comm *t);

#endif
