/* The two kinds of Newton step, in step_strict.c and step_loose.c. Each tells whether the centre is
 * reached. */
#ifndef WALRAS_CENTRE_STEPS_H
#define WALRAS_CENTRE_STEPS_H

#include "master/centre/centring.h"

failure *strict_step(centring *c, bool *arrived);
failure *loose_step(centring *c, bool *arrived);

#endif
