/* The command line. Commands run on rank 0; the other ranks wait for a job, or to hear of none. */
#ifndef WALRAS_CLI_H
#define WALRAS_CLI_H

#include "common/io/lock.h"
#include "runner/job_setup.h"
#include "runner/run.h"

typedef struct invocation {
    char **words; /* those after the command, up to a NULL */
    job job;
    run_context context;
    checkpoint checkpoint; /* the checkpoint to resume from, if it has a path */
    folder_claim lock;
    bool awaited;         /* the other ranks have yet to hear their role */
    bool continuing;      /* it found its run unfinished in --out */
    bool solved;          /* the other ranks have been given the job */
    bool no_summary;      /* no summary is to be printed */
    walras_status status; /* if there is no failure */
} invocation;

/* invocation.c */
invocation invocation_on(const comm *ranks, char **words);
void invocation_free(invocation *in);
/* Locks an existing folder for this run. */
failure *invocation_lock(invocation *in, const char *folder);
/* Whether the command has this process to itself, as a job of a service has not. */
bool invocation_is_alone(const invocation *in);
typedef enum role { ROLE_NONE, ROLE_JOB, ROLE_SERVICE } role;
void announce_role(invocation *in, role given);
int exit_code(walras_status status);

typedef struct command {
    const char *name, *operand, *purpose;
    failure *(*run)(invocation *in, const char *operand);
    const option_spec *options; /* NULL for a job's */
} command;

failure *command_solve(invocation *in, const family *f);
/* The file need not name its command if that is `wanted`, which may be NULL. */
failure *read_job_file(invocation *in, const char *path, const family *wanted);
failure *command_run(invocation *in, const char *job_file);
failure *command_resume(invocation *in, const char *folder);
failure *command_verify(invocation *in, const char *folder);
failure *command_report(invocation *in, const char *folder);
failure *command_generate(invocation *in, const char *kind);
failure *command_serve(invocation *in, const char *folder);
failure *command_submit(invocation *in, const char *queue);
failure *command_status(invocation *in, const char *queue);
failure *command_cancel(invocation *in, const char *queue);

/* Whether the words are those of a call to an AMPL solver: [-s] STUB [-AMPL] [KEY=VALUE]... */
bool ampl_is_call(char **words, const command *commands);
failure *command_ampl(invocation *in);

/* unfinished.c */
/* Makes the job go on from the invocation's checkpoint. */
failure *adopt_checkpoint(invocation *in);
/* Locks the job's --out, and takes up the run there if that is unfinished. */
failure *claim_folder(invocation *in);
/* Adds the advice to use --restart to a failure that refuses to continue a run. */
failure *offer_restart(failure *failed);

/* Solves the job as it stands, and prints progress and summary. */
failure *solve_and_print(invocation *in);
failure *solve_as_launched(invocation *in); /* with the command line's options on top */

/* The files of cli/report, which the build embeds. Ends with one that has no name. */
typedef struct page_source {
    const char *name, *text;
} page_source;

extern const page_source PAGE_SOURCES[];

/* arguments.c */
failure *arguments_apply(options *o, char **words);
/* Removes the first word that is neither an option nor an option's value. NULL if there is none. */
const char *arguments_take_operand(char **words);
bool arguments_have(char **words, const char *flag);

/* help.c */
void help_overview(FILE *to, const command *commands);
void help_for_family(const family *f);
void help_for_command(const command *c, const char *operand);
extern const option_spec GENERATE_OPTIONS[], VERIFY_OPTIONS[], REPORT_OPTIONS[], SERVE_OPTIONS[],
    SUBMIT_OPTIONS[], STATUS_OPTIONS[];

/* console.c */
typedef struct progress_table {
    bool relative_gap, terminal;
    int rows;
    double last_kept; /* when a row was last left standing on the terminal */
    bool row_open;
} progress_table;

void console_progress(void *table, const progress *row);
void console_end_table(progress_table *table);
void console_warning(void *table, const char *message);
void console_summary(json_t *summary, bool as_json);

#endif
