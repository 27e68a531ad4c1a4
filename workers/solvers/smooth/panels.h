/* A panel is a run of terms that apply one function each to an affine form in the same variables,
 * such as the outcomes of a scenario or the samples of a regression. Their coefficients are a dense
 * matrix, and a quad of them is evaluated at a time. The tape gives the same, to rounding. */
#ifndef WALRAS_PANELS_H
#define WALRAS_PANELS_H

#include "common/data/terms.h"

/* A panel keeps all its data in two runs of memory, because the speed of memory limits the
 * evaluation of large models. */
typedef struct panel {
    term_step step;
    int row, first_term, terms, variables;
    int *index; /* the variables, and then the places of their slopes */
    /* For each quad of terms: their weights, their offsets, and each variable's coefficients. */
    double *numbers;
} panel;

typedef LIST(panel) panel_list;

/* `place` says where each entry of a term in a row is in the Jacobian. */
failure *panels_find(panel_list *found, arena *owner, const term_list *all, const int *place);
/* Call this after the terms' weights have changed. */
void panels_reweigh(const panel_list *panels, const term_list *all);

/* Returns the weighted sum of the terms, and adds its slopes to the gradient or the Jacobian. If
 * one of those is not finite, it returns NaN and adds nothing. */
double panel_add(const panel *p, const double *x, double *slopes);

#endif
