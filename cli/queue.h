/* A folder of jobs. Each change of a job's state is one rename.
 *
 *     NAME.ini             queued; a name that starts with a dot is passed over
 *     NAME.cancelled       cancelled while it was queued
 *     ID.job               claimed, under its name or, if that was used before, NAME-2, NAME-3, ...
 *     results/ID/          its log.txt, and its results unless it names another folder
 *     results/ID/cancel    asks it to stop
 *     results/ID/ended     its exit code and a line of text; until then it counts as running
 */
#ifndef WALRAS_QUEUE_H
#define WALRAS_QUEUE_H

#include "common/base/memory.h"
#include "common/io/files.h"

#define QUEUED ".ini"
#define CLAIMED ".job"
#define WITHDRAWN ".cancelled"

enum { JOB_NAME_SIZE = 256, CANCELLED_CODE = 130 };

typedef struct job_name {
    char text[JOB_NAME_SIZE];
} job_name;

typedef struct queue_entry {
    job_name name;
    double changed; /* seconds since 1970 */
} queue_entry;

typedef LIST(queue_entry) queue_listing;

/* Appends the files with this ending, the oldest first. */
failure *queue_list(const char *queue, const char *ending, queue_listing *to);

failure *queue_file(file_path *path, const char *queue, const job_name *name, const char *ending);
/* The job's folder of results or, with a `file`, that file in it. */
failure *queue_result(file_path *path, const char *queue, const job_name *id, const char *file);

/* Whether a queued file is whole, as far as can be told. */
bool queue_is_ready(const char *queue, const job_name *name);
/* Turns `name` into the job's id. `claimed` is false if the file has gone. */
failure *queue_claim(const char *queue, job_name *name, bool *claimed);
/* Moves a file of the folder into the queue, under `name` or the first such that is free. */
failure *queue_enter(const char *queue, const char *path, job_name *name);

typedef struct job_ending {
    int code;
    char text[MESSAGE_SIZE];
} job_ending;

failure *queue_end(const char *queue, const job_name *id, const job_ending *ending);
/* False if it has not ended. */
bool queue_read_ending(const char *queue, const job_name *id, job_ending *ending);

#endif
