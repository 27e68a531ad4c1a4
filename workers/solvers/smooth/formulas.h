/* A smooth program whose curved parts are given as a list of terms. */
#ifndef WALRAS_FORMULAS_H
#define WALRAS_FORMULAS_H

#include "common/data/linear_program.h"
#include "common/data/smooth_program.h"
#include "workers/solvers/smooth/panels.h"
#include "workers/solvers/smooth/tape.h"

typedef struct formulas {
    smooth_program program;
    const term_list *terms;
    tape tape;
    panel_list panels;
    int *place;         /* for each entry of an input in a row, where it is in the Jacobian */
    int *hessian_first; /* by term */
    double *in_input;   /* by variable: scratch, zero between uses */
    arena memory;
} formulas;

/* The terms must outlast the formulas, which must not be moved. No start is set. Free it after a
 * failure too. */
failure *formulas_create(formulas *f, const linear_program *linear, const term_list *curved);
/* Lays out the Hessian, which not every method needs. */
failure *formulas_allow_hessian(formulas *f);
void formulas_free(formulas *f);

#endif
