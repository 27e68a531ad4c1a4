/* Solves one job of a queue, on the ranks that were given it. */
#ifndef WALRAS_CLI_SERVE_JOB_H
#define WALRAS_CLI_SERVE_JOB_H

#include "cli/cli.h"
#include "cli/queue.h"

/* Solves a claimed job on these ranks, and notes its end. `paused` is set if it was interrupted and
 * has not ended. A failure is one of the queue itself. */
failure *serve_lead_job(const comm *ranks, const char *queue, const job_name *id, bool *paused);

/* The loop of the ranks other than 0. They wait for a request with "queue", "id" and "ranks",
 * and an empty request ends the service. When the job is over, its first rank answers with
 * "paused", with "failure", or with neither. */
void serve_follow(const comm *world);

#endif
