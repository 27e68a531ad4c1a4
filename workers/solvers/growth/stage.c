#include "workers/solvers/growth/stage.h"

#include <math.h>

enum {
    BY_PRICE = FIRST_SIGNAL + CARBON_PRICE,
    BY_TEMPERATURE = FIRST_SIGNAL + TEMPERATURE,
    BY_GOODS = FIRST_SIGNAL + GOODS_PRICE
};

static void add_pair(stage *s, int a, int b, double value)
{
    s->hessian[a][b] += value;
    s->hessian[b][a] += value;
}

void stage_expand(stage *s, const growth_solver *g, const growth_region *r, int node,
                  const double *rate)
{
    const economy *e = &s->now;
    double saved = rate[SAVINGS], control = fmax(rate[CONTROL], 1e-100), years = g->time->years;
    double price = g->signal[CARBON_PRICE][node], intensity = r->nodes[node].intensity;
    double yield = r->share / e->capital, abating = r->exponent * e->abated / control;
    double output[VARIABLES] = {[CONTROL] = -e->gross * abating,
                                [CAPITAL] = yield * e->output,
                                [BY_TEMPERATURE] = e->gross * e->spared[1]};
    double emissions[VARIABLES] = {[CONTROL] = -intensity * e->gross,
                                   [CAPITAL] = yield * intensity * e->gross * (1 - control)};
    double spent[VARIABLES], bend = g->sells ? 0 : -r->elasticity * s->marginal / e->spent;
    for (int a = 0; a < VARIABLES; a++) {
        spent[a] = a == SAVINGS ? -e->output : (1 - saved) * output[a];
        s->growth[a] = years * (a == SAVINGS ? e->output : saved * output[a]);
        s->growth[a] += a == CAPITAL ? r->survival : 0;
        s->gradient[a] = s->marginal * spent[a] + s->costate * s->growth[a] - price * emissions[a];
    }
    s->gradient[BY_PRICE] = -e->emissions;
    s->gradient[BY_GOODS] = e->spent;

    for (int a = 0; a < VARIABLES; a++)
        for (int b = 0; b < VARIABLES; b++)
            s->hessian[a][b] =
                bend * spent[a] * spent[b] + s->curvature * s->growth[a] * s->growth[b];
    for (int a = 0; a < FIRST_SIGNAL + GOODS_PRICE; a++) {
        add_pair(s, SAVINGS, a, (years * s->costate - s->marginal) * output[a]);
        add_pair(s, BY_PRICE, a, -emissions[a]);
        add_pair(s, BY_GOODS, a, spent[a]);
    }
    double worth = s->marginal * (1 - saved) + years * s->costate * saved; /* of output */
    s->hessian[CAPITAL][CAPITAL] +=
        (r->share - 1) / e->capital * (worth * output[CAPITAL] - price * emissions[CAPITAL]);
    add_pair(s, CAPITAL, CONTROL, yield * (worth * output[CONTROL] - price * emissions[CONTROL]));
    add_pair(s, CAPITAL, BY_TEMPERATURE, yield * worth * output[BY_TEMPERATURE]);
    s->hessian[CONTROL][CONTROL] += worth * output[CONTROL] * (r->exponent - 1) / control;
    s->hessian[BY_TEMPERATURE][BY_TEMPERATURE] += worth * e->gross * e->spared[2];
}
