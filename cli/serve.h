/* walras serve DIR. Rank 0 hands out the jobs of a queue, each to as many free ranks as it asks
 * for. With no other ranks, it solves them itself. */
#ifndef WALRAS_SERVE_H
#define WALRAS_SERVE_H

#include "cli/cli.h"
#include "cli/queue.h"

/* Solves a claimed job on these ranks, and notes its end. `paused` is set if it was interrupted and
 * has not ended. A failure is one of the queue itself. */
failure *serve_lead_job(const comm *ranks, const char *queue, const job_name *id, bool *paused);

/* An order has "queue", "id" and "ranks"; an empty one ends the service. The first of the ranks
 * answers when the job is over, with "paused" or "failure" or neither. */
void serve_follow(const comm *world);

#endif
