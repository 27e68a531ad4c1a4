/* Finds one region's best plan in the growth model of economy.h, and how it responds to the
 * signals. */
#ifndef WALRAS_GROWTH_H
#define WALRAS_GROWTH_H

#include "workers/solvers/growth/state.h"

failure *growth_create(growth_solver *g, const timeline *time, bool sells);
static inline int growth_signals(const growth_solver *g)
{
    return g->time->count * (g->sells ? SIGNALS : GOODS_PRICE);
}

/* Improves the plan, which lies strictly within its bounds, to a local optimum. Returns false if it
 * found none. */
bool growth_solve(growth_solver *g, const growth_region *r, growth_plan *plan);
/* After growth_solve, these add the derivatives of the optimum by the signals, one kind of signal
 * after another. The first derivatives are minus the emissions, the marginal damage, and the goods
 * for sale. */
void growth_add_gradient(const growth_solver *g, double *gradient);
void growth_add_hessian(growth_solver *g, double *hessian);

#endif
