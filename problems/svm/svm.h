/* A linear support vector machine: the weights w that minimise
 *
 *     |w|^2 / 2  +  C sum_i max(0, 1 - y_i w . x_i). */
#ifndef WALRAS_SVM_H
#define WALRAS_SVM_H

#include "formats/libsvm/libsvm.h"
#include "problems/family/job.h"

#include <stdio.h>

extern const family SVM;

#define SVM_MODEL_FILE "model.txt"

/* Reads the job's input of this name, in LIBSVM's format. With `classes`, it is for training: it
 * must have two labels, which are stored there with the greater first, and it gets its columns.
 * Without, samples_use_columns comes next. Free the samples after a failure too. */
failure *samples_read(job *j, const char *name, samples *s, double *classes);

/* features.c. Both turn `index` from the file's numbers into columns. The second drops the
 * features that have none. */
failure *samples_choose_columns(job *j, samples *s);
void samples_use_columns(samples *s, const samples *training);
int samples_feature(const samples *s, int column);
/* -1 if it has none. */
int samples_column(const samples *s, int feature);

/* weights.c. `w` is by column of the training samples, with the bias's last. The first two are for
 * the model file below its header. */
void weights_print(FILE *file, const samples *s, const double *w, double bias);
failure *weights_read(scanner *text, const samples *s, double *w, double bias);
failure *weights_store(record *solution, const samples *s, const double *w);
failure *weights_load(const record *solution, const samples *s, double *w);

/* w . x_i. The weight after the `features` is the bias's; features beyond them count for nothing.
 */
double samples_score(const samples *s, int i, const double *w, int features, double bias);

/* w += amount x_i */
void samples_add(const samples *s, int i, double amount, double *w, double bias);

#endif
