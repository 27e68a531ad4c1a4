/* The Newton direction of a centring. */
#ifndef WALRAS_CENTRE_DIRECTION_H
#define WALRAS_CENTRE_DIRECTION_H

#include "master/centre/centring.h"

failure *linearise(centring *c);
/* The Newton direction towards s * multiplier = target, with the proximal term weighted by mu. */
void find_direction(centring *c, double mu, direction *d);
void aim_at(centring *c, double mu, direction *d);
/* Leaves in `step` the direction to a new mu, and returns the factor on the old one. */
double follow_epigraph_cut(centring *c);
/* The largest share of itself that any value loses, but at least TO_BOUNDARY. */
double steepest_fall(const double *value, const double *change, int count);

#endif
