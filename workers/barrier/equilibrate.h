/* Chooses the scales of a standard form. */
#ifndef WALRAS_BARRIER_EQUILIBRATE_H
#define WALRAS_BARRIER_EQUILIBRATE_H

#include "workers/barrier/form.h"

/* Brings the entries near 1, and likewise a typical side and a typical cost. The scales are powers
 * of two, so nothing is rounded. */
failure *form_equilibrate(standard_form *f);

#endif
