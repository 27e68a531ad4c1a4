/* Completes a starting basis for a program. */
#ifndef WALRAS_BASIS_H
#define WALRAS_BASIS_H

#include "common/contract/lp_backend.h"

/* Sets the places of all columns and rows from a basis, or for a cold start if it does not fit. */
void basis_fill(unsigned char *place, const linear_basis *basis, const linear_program *p);

#endif
