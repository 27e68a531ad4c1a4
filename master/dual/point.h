/* A point is the argument of the smooth term: the prices, or the quantities that give them. */
#ifndef WALRAS_DUAL_POINT_H
#define WALRAS_DUAL_POINT_H

#include "master/driver/run.h"

#include <math.h>

static inline double point_lower(const decomposition *d, int i)
{
    return d->lower ? d->lower[i] : -INFINITY;
}

static inline double point_upper(const decomposition *d, int i)
{
    return d->upper ? d->upper[i] : INFINITY;
}

/* Price i, or `margin` inside its bound if it is on or beyond that. */
double point_inside_bounds(const decomposition *d, int i, double price, double margin);
void point_clamp(const decomposition *d, double *point);
/* Whether the point is on the equalities and in the ball. */
bool point_is_admissible(const decomposition *d, const double *point);

/* Sets the first point, which is the outcome's best too. Returns the first trust radius. */
double point_start(master_run *run, double *point);

/* Writes the prices at the point into the workers' query. Returns h there. */
double point_write_prices(master_run *run, const smooth_term *smooth, const double *point);
/* Fails if that value of h is no number. */
failure *point_check_smooth(const master_run *run, double value);

#endif
