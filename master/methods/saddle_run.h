/* The saddle-point method as a run with history, limits and checkpoints. */
#ifndef WALRAS_SADDLE_RUN_H
#define WALRAS_SADDLE_RUN_H

#include "master/driver/settings.h"
#include "workers/saddle/saddle.h"

typedef struct saddle_run {
    saddle *solver; /* opened by the caller */
    saddle_answer answer;
    /* Optional and collective: judges an optimal answer. It may ask the solver for more, and then
     * sets the status to WALRAS_OK. */
    failure *(*review)(void *context, progress *row, walras_status *status);
    void *context;
} saddle_run;

/* This rank's share of so many parts. The caller adds the parts themselves. */
failure *saddle_run_layout(const comm *t, int parts, arena *owner, saddle_layout *layout);
/* Collective. */
failure *saddle_run_solve(const comm *t, saddle_run *run, int parts, const settings *s,
                          outcome *result);

#endif
