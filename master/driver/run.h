/* The state of a run that the driver shares with its method. All else is private to one of them. */
#ifndef WALRAS_DRIVER_RUN_H
#define WALRAS_DRIVER_RUN_H

#include "master/driver/outcome.h"
#include "master/driver/settings.h"
#include "workers/dispatch/worker_pool.h"

typedef struct master_run {
    const comm *comm;
    const master_method *method;
    const decomposition *problem; /* NULL for a method that calls no prices */
    const settings *settings;
    /* The method writes the best prices and the solution into it, and the driver the rest. */
    outcome *result;
    /* The method writes the query, and reads the answers. */
    worker_pool workers;
    /* The driver counts the iterations and the seconds, and the method writes the other columns. */
    progress now;
    /* The last iteration that made clear progress, and the gap when it last fell markedly. */
    struct {
        double iteration, gap;
    } last_progress;
} master_run;

/* Sends the workers a request, and times them. */
failure *run_ask(master_run *run, const request *r);

/* Which of two bounds is the value of the user's solution. */
double run_objective(const master_run *run, double lower, double upper);
/* The distance between two bounds, relative to the user's objective. */
double run_gap_between(const master_run *run, double lower, double upper);
/* The gap that is held against the one asked for. It may rest on an estimate. */
double run_stopping_gap(const master_run *run);

/* For `absorb`: the iteration under way counts as progress, even if the gap does not fall. */
void run_note_progress(master_run *run);
/* For `next_point`: the gap so far was too hopeful, and later gaps are not compared with it. */
void run_forget_gap(master_run *run);
/* The iterations since the last one that made clear progress. */
double run_idle_iterations(const master_run *run);

/* Ends an iteration: adds its row to the history, and reports that row. */
failure *run_append_history(master_run *run, double seconds);

#endif
