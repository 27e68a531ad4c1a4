/* A link's costs for `verify`, straight from the formulas in the manual: derivatives come from a
 * complex step, integrals from quadrature, and the conjugate from bisection. */
#ifndef WALRAS_TRAFFIC_VERIFY_FORMULAS_H
#define WALRAS_TRAFFIC_VERIFY_FORMULAS_H

#include "formats/road/road_network.h"

double formula_time(const road_link *link, double flow);

/* The link's term in the objective, and its derivative. */
long double formula_objective(const road_link *link, double flow, bool system);
double formula_price(const road_link *link, double flow, bool system);

/* Whether the price is the same at any flow. */
bool formula_is_constant(const road_link *link);
/* The flow at which the time is infinite. */
double formula_pole(const road_link *link);

/* The most that  price * flow - objective  can be, for flows up to `limit`. */
long double formula_conjugate(const road_link *link, double price, double limit, bool system);

#endif
