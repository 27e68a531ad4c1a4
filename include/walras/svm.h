/* A linear support vector machine on arrays. It predicts the label 1 where
 * weights . x + intercept  is above 0. The options c and bias are as for the command.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's weights, if there are as many features. With
 * several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "weights"       by feature
 *     "intercept"     one number: the option bias times its weight
 *     "multipliers"   by sample; they prove the lower bound */
#ifndef WALRAS_SVM_PUBLIC_H
#define WALRAS_SVM_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_svm_create(void);

/* Sample i has the entries from row_start[i] to before row_start[i + 1], with features that count
 * from 0. Its label is 1 or -1, and both must occur. */
walras_status walras_svm_set_samples(walras_model *m, int count, int features, const int *row_start,
                                     const int *feature, const double *value, const int *label);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
