/* Sets up a job, and describes it. The description is a record of the command, the options and
 * the inputs' hashes. It goes to the other ranks, into checkpoints and into results. */
#ifndef WALRAS_RUNNER_JOB_SETUP_H
#define WALRAS_RUNNER_JOB_SETUP_H

#include "problems/family/job.h"

/* The options that every family has. */
extern const option_spec COMMON_OPTIONS[];

/* Sets the job's family, and declares its options. */
failure *job_choose(job *j, const family *f);
failure *job_check_inputs_given(const job *j);
void job_free(job *j);

failure *job_describe(const job *j, record *description);

/* Whether the job has read this file, or an option names it. */
bool job_has_input(const job *j, const char *path);
/* Fails if the earlier run read an input that this one has not read. */
failure *job_check_all_read(const job *j);

#endif
