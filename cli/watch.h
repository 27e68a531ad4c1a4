/* A thread that stands by while a job runs. It asks the job to stop on a signal, before the
 * allocation ends, or when a file appears. A job that is deep in a long pass cannot answer, so
 * after a few seconds the thread ends the process, unless files are being saved. */
#ifndef WALRAS_WATCH_H
#define WALRAS_WATCH_H

#include "runner/run.h"

/* The flag that asks the jobs of this process to stop. */
extern volatile sig_atomic_t watch_stop;

/* Catches the signals, and starts the thread. */
failure *watch_start(void);
/* For a command that has nothing to save. */
void watch_leave_signals_alone(void);
/* Whether the whole process was asked to stop, and not only a job. */
bool watch_signalled(void);

/* Rank 0 of a job calls these before and after its run. `opening` describes the job, and is
 * stored in place of a checkpoint if `folder` has none when the job is abandoned. Both arguments
 * must outlive the run. */
void watch_job(const char *folder, const record *opening, bool as_json);
void watch_job_ended(void);

/* Leaves an exit code other than 0 in the file that WALRAS_EXIT_FILE names. A launcher that kills
 * the other ranks when one exits may report their code, and not this one. */
void watch_note_exit(int code);

/* The `saving` callback of a run_context. */
void watch_saving(bool begins);

/* Stops the present job if this file appears. NULL ends the watch, and readies the process for
 * the next job. */
void watch_for_file(const char *path);

#endif
