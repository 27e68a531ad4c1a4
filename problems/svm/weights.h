/* The weights as they are stored, by the user's own numbers for the features. In memory, `w`
 * goes by the columns of the training samples, and the weight of the bias is last. */
#ifndef WALRAS_SVM_WEIGHTS_H
#define WALRAS_SVM_WEIGHTS_H

#include "common/data/record.h"
#include "common/io/scanner.h"
#include "problems/svm/model.h"

#include <stdio.h>

/* These two write and read the part of the model file below its header. */
void weights_print(FILE *file, const samples *s, const double *w, double bias);
failure *weights_read(scanner *text, const samples *s, double *w, double bias);

failure *weights_store(record *solution, const samples *s, const double *w);
failure *weights_load(const record *solution, const samples *s, double *w);

#endif
