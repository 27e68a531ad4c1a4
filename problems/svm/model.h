/* A linear support vector machine: the weights w that minimise
 *
 *     |w|^2 / 2  +  C sum_i max(0, 1 - y_i w . x_i). */
#ifndef WALRAS_SVM_MODEL_H
#define WALRAS_SVM_MODEL_H

#include "formats/libsvm/libsvm.h"

typedef struct svm_model {
    samples training;  /* its `index` holds columns of the weights */
    double classes[2]; /* the labels with y = 1 and y = -1 */
    double c, bias;    /* the bias is a constant feature of every sample; 0 for none */
} svm_model;

/* Turns `index` from the file's feature numbers into the columns of the training samples, and drops
 * the features that have no column. */
void samples_use_columns(samples *s, const samples *training);
/* Returns the file's number for the feature in this column. */
int samples_feature(const samples *s, int column);
/* Returns the column of a feature, or -1 if it has none. */
int samples_column(const samples *s, int feature);

/* Returns w . x_i for sample i of `s`. */
double svm_score(const svm_model *m, const samples *s, int i, const double *w);
/* Returns the label that the weights predict for that sample. */
double svm_predict(const svm_model *m, const samples *s, int i, const double *w);
/* Returns the share of the samples whose label is predicted correctly. */
double svm_accuracy(const svm_model *m, const samples *s, const double *w);

/* w += amount x_i */
void samples_add(const samples *s, int i, double amount, double *w, double bias);

#endif
