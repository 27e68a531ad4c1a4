/* A problem family reads its files, builds a model, solves it, and writes and checks the
 * solution. To add one, fill in this table and list it in runner/families.c. */
#ifndef WALRAS_FAMILY_H
#define WALRAS_FAMILY_H

#include "common/io/options.h"
#include "master/master.h"
#include "problems/family/result.h"

typedef struct job job;

typedef struct family {
    const char *name, *purpose;
    const option_spec *options; /* its own, with the inputs first */
    bool job_file;              /* the command takes a job file, which names the inputs */
    bool gap_is_relative;       /* see `settings` */
    bool integer; /* the master solves a relaxation, so its upper bound is not the problem's */

    /* Optional: the sections of the job file that it reads itself, from the path in option "job".
     */
    bool (*owns_section)(const char *section);

    size_t state_size; /* of the family's own state, which starts as zeros */

    /* Collective, and fails on all ranks alike. Only rank 0 may open files. `release` follows,
     * after a failure too. */
    failure *(*load)(job *j, void *state, decomposition *d);
    /* Optional and collective: adjusts the settings and, unless the run is `resumed`, finds better
     * prices to start from. */
    failure *(*prepare)(const job *j, void *state, bool resumed, settings *s, decomposition *d);
    /* Optional and collective: in place of master_solve, for a family with other methods too. */
    failure *(*solve)(const job *j, void *state, const decomposition *d, const settings *s,
                      outcome *result);
    /* Optional and collective: runs after the solve. It takes the solve's failure as `verdict`, and
     * returns the failure that stands. */
    failure *(*conclude)(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict);
    void (*release)(void *state);

    /* On rank 0: adds the family's own keys to the summary, with a solution or without. */
    void (*summarise)(const void *state, const outcome *result, json_t *summary);
    /* On rank 0: fills the stored solution, and writes the tables into its folder. */
    failure *(*write)(const void *state, const outcome *result, stored_result *to);

    /* Fails if the result does not hold for the job's inputs. Adds what it computed to `findings`.
     */
    failure *(*verify)(job *j, const stored_result *result, json_t *findings);

    /* Optional: the name of a table of time paths by region, which the report draws. The report
     * also draws the solution's arrays whose names start with map_; see problems/traffic/map.c. */
    const char *report_table;

    const option_spec *generator_options;
    failure *(*generate)(const options *o, const char *folder, const notifier *written);
} family;

#endif
