/* The state of the family's table of operations, which a caller on arrays loads itself. */
#ifndef WALRAS_SVM_STATE_H
#define WALRAS_SVM_STATE_H

#include "problems/svm/io.h"
#include "problems/svm/solve.h"

typedef struct svm_state {
    svm_inputs inputs;
    svm_solver solver;
} svm_state;

#endif
