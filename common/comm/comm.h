/* The ranks of one solve, and the only place that calls MPI. Rank 0 leads.
 *
 * A rank that cannot store an incoming record still takes part in the exchange, and only then
 * reports the failure: nobody is left waiting. */
#ifndef WALRAS_TEAM_H
#define WALRAS_TEAM_H

#include "common/data/record.h"

typedef struct team {
    int rank, size;
    struct team_link *link; /* NULL for a process on its own */
} team;

#define TEAM_OF_ONE ((team){.rank = 0, .size = 1})

/* Whether a launcher's variables are set. They may have been inherited. */
bool team_has_launcher(void);
/* Joins the ranks that a launcher started. Without a launcher, MPI is not started at all. */
failure *team_launch(team *world);
void team_finish(team *world);

/* Collective: a team on a caller's communicator, given by its Fortran handle. It talks on a copy.
 */
failure *team_join(team *t, int communicator);
/* Collective over these ranks of `whole`, in rising order. A single one is a process on its own. */
failure *team_form(team *t, const team *whole, const int *ranks, int count);
void team_leave(team *t); /* after either */

failure *team_broadcast(const team *t, int from, record *message);
void team_send(const team *t, int to, const record *message);
failure *team_receive(const team *t, int from, record *message);
/* Sleeps until some rank has sent a record, and returns that rank; or -1 after so many seconds. */
int team_await(const team *t, double seconds);

/* Collective: every rank gets the failure of the lowest rank that has one. Takes `own`. */
failure *team_agree(const team *t, failure *own);

/* Collective: sums over the ranks, in an order that depends on their number; see tally.h. */
void team_sum(const team *t, double *values, size_t count);
/* Likewise, but only rank `to` gets the sums. */
void team_sum_to(const team *t, int to, double *values, size_t count);
void team_max(const team *t, double *values, size_t count);
bool team_any(const team *t, bool own);
void team_copy(const team *t, int from, double *values, size_t count);

/* This rank's seconds in waiting for others and in moving data, and the bytes that it got. */
typedef struct team_traffic {
    double waiting, moving, bytes;
} team_traffic;

team_traffic team_traffic_so_far(const team *t);

/* The team as BLACS knows it. It needs MPI. */
int team_blacs_handle(const team *t);

#endif
