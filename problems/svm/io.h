/* Reads a job's samples, and writes the trained model and its predictions. */
#ifndef WALRAS_SVM_IO_H
#define WALRAS_SVM_IO_H

#include "problems/family/job.h"
#include "problems/svm/model.h"

#define SVM_MODEL_FILE "model.txt"

typedef struct svm_inputs {
    svm_model model;
    samples test;      /* on rank 0 only */
    double_list start; /* the weights of --warm-start, or empty */
} svm_inputs;

/* Collective. Free the inputs after a failure too. */
failure *svm_read(job *j, svm_inputs *in);
void svm_inputs_free(svm_inputs *in);

/* Reads the job's input of this name on the calling rank. Training samples are read with `classes`:
 * they must have two labels, which are stored there with the greater first, and they get their
 * columns. Other samples need samples_use_columns next. Free the samples after a failure too. */
failure *samples_read(job *j, const char *name, samples *s, double *classes);

failure *svm_write(const svm_inputs *in, const double *weights, const double *multipliers,
                   stored_result *to);

#endif
