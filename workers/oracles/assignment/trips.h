/* The trips of one class of traveller, and what they pay besides the links' prices. */
#ifndef WALRAS_TRIPS_H
#define WALRAS_TRIPS_H

#include "workers/solvers/paths/demand.h"

typedef struct trip_class {
    demand demand;           /* all classes have the same origins, with or without pairs */
    const double *surcharge; /* by link, and infinite where it is closed; NULL for none */
    /* With a positive elasticity E, a pair of volume q0 and reference cost c0 makes
     * q0 exp(-E (c / c0 - 1)) trips at cost c. */
    double elasticity;
    const double *reference_cost; /* by `given_pair` */
    double *made;                 /* by pair: the trips that are made; NULL if all are */
} trip_class;

static inline const double *trips_made(const trip_class *c)
{
    return c->made ? c->made : c->demand.volume;
}

static inline double surcharge_on(const trip_class *c, const int *links, int count)
{
    double sum = 0;
    for (int i = 0; c->surcharge && i < count; i++)
        sum += c->surcharge[links[i]];
    return sum;
}

#endif
