/* Trains a model. The weights are the prices, a block is a sample, and a group is a shard of the
 * data, whose cut sums the samples inside the margin. The cuts' weights give each sample's
 * multiplier, and those prove the lower bound.
 *
 * Call svm_solver_create, svm_prepare, master_solve and svm_conclude, in that order. The
 * outcome's prices are then the weights. */
#ifndef WALRAS_SVM_SOLVE_H
#define WALRAS_SVM_SOLVE_H

#include "master/master.h"
#include "problems/svm/model.h"

typedef struct svm_solver {
    const svm_model *model;
    double *slope;      /* scratch, by weight */
    double *multiplier; /* by sample, once svm_conclude has run */
    arena memory;
} svm_solver;

/* The model must outlive the solver. Free the solver after a failure too. */
failure *svm_solver_create(svm_solver *t, const svm_model *m, decomposition *d);
void svm_solver_free(svm_solver *t);

/* Gives the decomposition the form that the chosen master needs. */
void svm_prepare(const settings *s, decomposition *d);
/* Collective: gives every rank the multipliers. */
void svm_conclude(svm_solver *t, const comm *all);

#endif
