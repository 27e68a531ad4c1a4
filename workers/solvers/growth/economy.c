#include "workers/solvers/growth/economy.h"

#include <math.h>

void economy_warm(economy *e, const growth_region *r, int node, double temperature)
{
    double t = temperature == 0 ? 1e-9 : temperature;
    double power = r->damage_factor * pow(fabs(t), r->damage_exponent);
    double d = r->nodes[node].other_damage + r->damage_linear * t + power;
    double rise = r->damage_linear + r->damage_exponent * power / t;
    double bend = r->damage_exponent * (r->damage_exponent - 1) * power / (t * t);
    /* d / (1 + d^10), and its derivatives by d */
    double cube = d * d * d, ninth = cube * cube * cube, over = 1 / (1 + ninth * d);
    double first = (1 - 9 * ninth * d) * over * over;
    double second = -ninth * over * (90 * over + 20 * first);
    e->spared[0] = 1 - d * over;
    e->spared[1] = -first * rise;
    e->spared[2] = -first * bend - second * rise * rise;
}

void economy_run(economy *e, const growth_region *r, int node, const double *rate, double years)
{
    const growth_node *n = &r->nodes[node];
    e->gross = n->productivity * pow(e->capital, r->share);
    e->emissions = n->intensity * e->gross * (1 - rate[CONTROL]) + n->land;
    e->abated = n->abatement * pow(rate[CONTROL], r->exponent);
    e->output = e->gross * (e->spared[0] - e->abated);
    e->spent = (1 - rate[SAVINGS]) * e->output;
    e->next_capital = r->survival * e->capital + years * rate[SAVINGS] * e->output;
}

double utility_of(double consumption, double elasticity, double *marginal)
{
    *marginal = pow(consumption, -elasticity);
    return elasticity == 1 ? log(consumption) : *marginal * consumption / (1 - elasticity);
}
