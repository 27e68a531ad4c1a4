/* Three reservoirs of carbon and two of heat, as in Nordhaus's models. The carbon is linear in the
 * emissions, the forcing is its logarithm, and the temperature is linear in the forcing. */
#ifndef WALRAS_ATMOSPHERE_H
#define WALRAS_ATMOSPHERE_H

#include "common/base/memory.h"
#include "workers/solvers/growth/timeline.h"

static const double CO2_PER_CARBON = 3.666, CARBON_PER_PPM = 2.13;

/* Carbon is in GtC, and rates are per period. A second value is NaN unless it is prescribed. */
typedef struct physics {
    double carbon, upper_carbon, deep_carbon, second_carbon, preindustrial_carbon;
    double air_to_upper, upper_to_air, upper_to_deep, deep_to_upper;
    double doubling_forcing, forcing_lead; /* the share of the next period's carbon in it */
    double temperature, ocean_temperature, second_temperature;
    double sensitivity, warming_speed, heat_exchange, ocean_speed;
} physics;

/* For each node, a linear map has a constant and a row of factors on the nodes' inputs. */
typedef struct linear_map {
    double *constant, *rows;
} linear_map;

typedef struct atmosphere {
    const timeline *time;
    const physics *physics;
    const double *other_forcing, *sensitivity; /* by node */
    linear_map to_carbon, to_felt, to_temperature;
    double *carbon, *felt, *forcing, *temperature; /* `felt` is the carbon in the forcing */
    double *slopes, *scaled;                       /* the first: of temperatures by emissions */
    arena memory;
} atmosphere;

/* The caller sets the first four members beforehand. */
failure *atmosphere_create(atmosphere *a);
/* Computes this node from the emissions up to it, in GtCO2 a year. Call it for the nodes in
 * turn. */
void atmosphere_advance(atmosphere *a, const double *emissions, int node);
/* Computes all nodes, and the slopes. */
void atmosphere_run(atmosphere *a, const double *emissions);
/* After atmosphere_run, this adds the Hessian of  weight . temperature  to a matrix with this
 * stride. */
void atmosphere_add_curvature(atmosphere *a, const double *weight, double *matrix, int stride);

#endif
