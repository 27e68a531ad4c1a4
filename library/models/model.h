/* What is behind a walras_model: a job that the runner solves as it does the command line's, but
 * whose family loads from the caller's arrays, and whose result stays in memory. */
#ifndef WALRAS_LIBRARY_MODEL_H
#define WALRAS_LIBRARY_MODEL_H

#include "include/walras/common.h"
#include "problems/family/job.h"

/* How a family is called on arrays. `data` holds what the caller has set, and starts as zeros. */
typedef struct model_kind {
    const family *family;
    size_t data_size;
    /* Optional: options about files, separated by |. Those that take a path need not be named. */
    const char *file_options;

    /* Collective, in place of the family's `load`. */
    failure *(*load)(void *data, job *j, void *state, decomposition *d);
    /* Collective, after a run that has a summary. Rank 0 puts the result into `arrays`, which all
     * ranks then get. To keep the family's state, set *state to NULL; then release and free it. */
    failure *(*collect)(void *data, const job *j, void **state, const outcome *result,
                        record *arrays);
    void (*release)(void *data);
} model_kind;

struct walras_model {
    const model_kind *kind;
    void *data;
    family family; /* that of `kind`, with the other `load` */
    job job;
    comm comm;
    bool started_mpi;

    walras_model_progress *progress;
    void *progress_context;
    volatile sig_atomic_t interrupt;

    record result; /* the arrays, and the summary as text */
    json_t *summary;
    char message[MESSAGE_SIZE];
};

#define SUMMARY_FIELD "summary"

/* NULL if memory is out. */
walras_model *model_new(const model_kind *kind);
/* Notes the failure's message in the model, frees it, and returns its status. */
walras_status model_report(walras_model *m, failure *failed);
/* Fails unless there is a model, and it is of this kind. */
failure *model_check_kind(const walras_model *m, const model_kind *kind);

#endif
