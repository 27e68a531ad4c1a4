/* A linear support vector machine: the weights w that minimise
 *
 *     |w|^2 / 2  +  C sum_i max(0, 1 - y_i w . x_i). */
#ifndef WALRAS_SVM_H
#define WALRAS_SVM_H

#include "problems/job.h"

extern const family SVM;

#define SVM_MODEL_FILE "model.txt"

/* Row i has entries first[i] .. first[i + 1] - 1. */
typedef struct samples {
    int feature_count; /* the highest index, without the bias */
    double_list label, value;
    int_list index;
    LIST(int64_t) first;
} samples;

static inline int samples_count(const samples *s)
{
    return (int)s->label.count;
}

/* Reads the job's input of this name, in LIBSVM's format. With `classes`, it must have two labels,
 * which are stored there with the greater first. Free the samples after a failure too. */
failure *samples_read(job *j, const char *name, samples *s, double *classes);
void samples_free(samples *s);

/* w . x_i. The weight after the `features` is the bias's; features beyond them count for nothing.
 */
double samples_score(const samples *s, int i, const double *w, int features, double bias);

/* w += amount x_i */
void samples_add(const samples *s, int i, double amount, double *w, double bias);

failure *svm_verify(job *j, const stored_result *result, json_t *findings);

extern const option_spec CLOUDS_OPTIONS[];
failure *clouds_generate(const options *o, const char *folder, const notifier *written);

#endif
