/* What is behind the public handles. The library turns a user's problem into a decomposition: the
 * variables are the prices, and for a minimum all signs are reversed. */
#ifndef WALRAS_HANDLE_H
#define WALRAS_HANDLE_H

#include "common/base/marks.h"
#include "common/io/options.h"
#include "master/driver/checkpoint.h"
#include "master/master.h"

typedef enum { START, LOWER, UPPER, LINEAR, BALL_CENTRE, WEIGHTS, WORK, VECTORS } vector_name;

struct walras_answer {
    walras *owner;
    int block;
    cut_list cuts; /* in the engine's terms, each with its primal solution */
    int best;      /* the optimality cut that gives the value; -1 for none */
    double value;
    bool exact, infeasible;
    failure *refusal; /* of the first cut that was wrong */
};

/* The smooth and linear terms at the last point asked about. */
typedef struct smooth_cache {
    double value, *gradient, *hessian;
    int valued_at; /* the index that reports the whole value */
    bool failed;
} smooth_cache;

struct walras {
    int variables, blocks;
    options options;
    double *vectors[VECTORS];
    cut_list equalities;
    comm comm;

    walras_oracle *oracle;
    walras_smooth *smooth;
    walras_progress *progress;
    walras_saver *save;
    walras_loader *load;
    void *oracle_context, *smooth_context, *progress_context, *state_context;

    /* From the start of a run. */
    double sign; /* -1 to minimise */
    decomposition problem;
    oracle operations;
    settings settings;
    checkpoint resumed;
    record description;
    smooth_cache cache;
    const double *point;
    double accuracy;
    walras_answer *answers; /* one per block when stepping, and otherwise one for all */
    int answer_count;
    struct master *stepper;
    bool asked; /* a point is out, and its answers are not yet told */
    volatile sig_atomic_t interrupt;
    double *dense;
    int *index;
    marks touched;
    cut_list parts; /* the best cuts of a group's blocks */
    arena run_memory;

    outcome result;
    progress latest;
    stop_reason stop;
    char message[MESSAGE_SIZE];
    arena memory;
};

/* Notes the failure's message in the handle, frees it, and returns its status. */
walras_status handle_report(walras *w, failure *failed);

/* Frees all that belongs to the last run. */
void handle_clear_run(walras *w);

/* answers.c */
failure *answers_connect(walras *w, bool stepping);
void answer_reset(walras_answer *a, int block);

/* smooth.c */
failure *smooth_connect(walras *w);

#endif
