/* Holds new answers against the cuts so far. A cut lies above its concave function everywhere, so
 * none may pass below an exact value: not an old cut at the new prices, nor a new cut at the best
 * prices. */
#ifndef WALRAS_DUAL_CONSISTENCY_H
#define WALRAS_DUAL_CONSISTENCY_H

#include "master/dual/dual.h"

/* Before the answers go into the pool. Fails, or repairs the cuts, as the settings say. */
failure *consistency_check(dual *d);
/* After that, and collective over the holders. */
failure *consistency_lower_centre_value(dual *d);

#endif
