/* Units for the rows and columns of a program, in which its numbers are near 1. They are powers of
 * two, so the scaled program is the given one to the last bit. */
#ifndef WALRAS_LINEAR_SCALING_H
#define WALRAS_LINEAR_SCALING_H

#include "common/data/linear_program.h"

/* A scaled entry is  row_i a_ij column_j.  The given program's x_j is column_j times the scaled
 * one's, and its price is row_i times the scaled one's. The objective stays as it is. */
typedef struct linear_scaling {
    double *row, *column;
} linear_scaling;

/* Minimises the squares of the logarithms of the entries, the sides and the bounds (after Curtis
 * and Reid, 1972). An integer column keeps its unit. */
failure *scaling_find(linear_scaling *s, arena *owner, const linear_program *p);
/* Does the same, but leaves a program alone if its units are sensible as they are. */
failure *scaling_choose(linear_scaling *s, arena *owner, const linear_program *p);
/* Sets all units to 1. */
failure *scaling_none(linear_scaling *s, arena *owner, const linear_program *p);

void scaling_apply(linear_scaling s, linear_program *p);

#endif
