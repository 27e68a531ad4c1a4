/* An order of the prices that suits many small bundles. Prices that share a bundle come close
 * together (Cuthill and McKee), so the Newton matrix in price space is a band. Those that most
 * bundles share come last, as a dense border, and those in none are left out. */
#ifndef WALRAS_BAND_H
#define WALRAS_BAND_H

#include "master/centre/model.h"

typedef struct band {
    int length, width, border; /* the width counts the diagonal; with no length, all is border */
    int *place;                /* by price; -1 for one that is left out */
} band;

failure *band_find(band *b, arena *owner, const model *m);
/* To factor it, in operations at the speed of a dense factorisation. */
double band_work(const band *b);

#endif
