/* Primal-dual Newton steps on the decisions, with a barrier on their bounds. Riccati's recursion
 * over the nodes makes a step cost no more than a few simulations. */
#include "workers/solvers/growth/growth.h"
#include "workers/solvers/growth/stage.h"

#include <math.h>

enum { MOST_STEPS = 200, MOST_HALVINGS = 30 };
static const double TO_BOUNDARY = 0.995;
/* A step below this share of the way to a bound leaves an error of about its square. */
static const double SMALL_STEP = 1e-5, ROUNDING = 1e-13;

failure *growth_create(growth_solver *g, const timeline *time, bool sells)
{
    *g = (growth_solver){time, sells, .stages = NULL};
    NEW(&g->memory, g->stages, time->count);
    NEW(&g->memory, g->trial, time->count);
    NEW(&g->memory, g->pull, (size_t)time->count * (size_t)growth_signals(g));
    NEW(&g->memory, g->shift, (size_t)(time->count + 1) * (size_t)growth_signals(g));
    return NULL;
}

static bool is_free(const growth_node *n, int decision)
{
    return n->least[decision] < n->most[decision];
}

/* Returns the objective with its barrier, and sets the sum of its terms' sizes. */
static double simulate(growth_solver *g, const growth_region *r, const growth_plan *plan,
                       double *size)
{
    double total = *size = 0;
    for (int i = 0; i < g->time->count; i++) {
        const growth_node *n = &r->nodes[i];
        const double *rate = plan[i].rate;
        stage *s = &g->stages[i];
        s->now.capital = i ? g->stages[g->time->parent[i]].now.next_capital : r->first_capital;
        economy_run(&s->now, r, i, rate, g->time->years);
        if (!(s->now.spent > 0))
            return -INFINITY;
        double worth = g->sells
                           ? s->now.spent * g->signal[GOODS_PRICE][i]
                           : n->utility * utility_of(s->now.spent, r->elasticity, &s->marginal);
        s->marginal = g->sells ? g->signal[GOODS_PRICE][i] : n->utility * s->marginal;
        total += worth - g->signal[CARBON_PRICE][i] * s->now.emissions;
        *size += fabs(worth) + fabs(g->signal[CARBON_PRICE][i]) * n->intensity * s->now.gross;
        for (int d = 0; d < DECISIONS; d++)
            if (is_free(n, d))
                total += g->smoothing * n->stake[d] *
                         log((rate[d] - n->least[d]) * (n->most[d] - rate[d]));
    }
    return total;
}

/* Where the decisions' block is not negative definite, its diagonal's size stands in for it. */
static void invert(stage *s, const growth_node *n, const double *stiffness)
{
    double own[DECISIONS], across = -s->hessian[SAVINGS][CONTROL];
    for (int d = 0; d < DECISIONS; d++)
        own[d] = fabs(s->hessian[d][d]) + stiffness[d];
    if (!is_free(n, SAVINGS) || !is_free(n, CONTROL) || across * across > 0.9 * own[0] * own[1])
        across = 0;
    for (int d = 0; d < DECISIONS; d++)
        s->give[d][d] =
            is_free(n, d) ? 1 / (own[d] - (across != 0 ? across * across / own[!d] : 0)) : 0;
    s->give[0][1] = s->give[1][0] = across != 0 ? -across / own[0] * s->give[1][1] : 0;
}

static void look_back(growth_solver *g, const growth_region *r, const growth_plan *plan)
{
    for (stage *s = g->stages; s < g->stages + g->time->count; s++)
        s->costate = s->lean = s->curvature = 0;
    for (int i = g->time->count - 1; i >= 0; i--) {
        const growth_node *n = &r->nodes[i];
        stage *s = &g->stages[i];
        double pull[FIRST_SIGNAL], stiffness[DECISIONS] = {0};
        stage_expand(s, g, r, i, plan[i].rate);
        for (int a = 0; a < FIRST_SIGNAL; a++)
            pull[a] = s->gradient[a] + (s->lean - s->costate) * s->growth[a];
        for (int d = 0; d < DECISIONS; d++)
            for (int side = 0; is_free(n, d) && side < 2; side++) {
                double from = plan[i].rate[d] - (side ? n->most[d] : n->least[d]);
                pull[d] += g->smoothing * n->stake[d] / from;
                stiffness[d] += plan[i].multiplier[d][side] / fabs(from);
            }
        invert(s, n, stiffness);
        const double *across = s->hessian[CAPITAL];
        for (int d = 0; d < DECISIONS; d++) {
            s->step[d] = s->give[d][0] * pull[0] + s->give[d][1] * pull[1];
            s->feedback[d] = s->give[d][0] * across[0] + s->give[d][1] * across[1];
        }
        if (i == 0)
            return;
        stage *parent = &g->stages[g->time->parent[i]];
        parent->costate += s->gradient[CAPITAL];
        parent->lean += pull[CAPITAL] + across[0] * s->step[0] + across[1] * s->step[1];
        parent->curvature +=
            fmin(0, across[CAPITAL] + across[0] * s->feedback[0] + across[1] * s->feedback[1]);
    }
}

/* Each decision stops short of its own bounds. Returns whether all steps are small. */
static bool look_ahead(growth_solver *g, const growth_region *r, growth_plan *plan)
{
    bool small = true;
    for (int i = 0; i < g->time->count; i++) {
        const growth_node *n = &r->nodes[i];
        stage *s = &g->stages[i];
        double capital = i ? g->stages[g->time->parent[i]].next_step : 0;
        s->next_step = s->growth[CAPITAL] * capital;
        for (int d = 0; d < DECISIONS; d++) {
            double room[] = {plan[i].rate[d] - n->least[d], n->most[d] - plan[i].rate[d]};
            double step = s->step[d] + s->feedback[d] * capital;
            small &= fabs(step) <= SMALL_STEP * fmin(room[0], room[1]) + ROUNDING;
            s->step[d] = fmin(fmax(step, -TO_BOUNDARY * room[0]), TO_BOUNDARY * room[1]);
            s->next_step += s->growth[d] * s->step[d];
            for (int side = 0; is_free(n, d) && side < 2; side++) {
                double *own = &plan[i].multiplier[d][side], nearer = side ? step : -step;
                *own = fmax((g->smoothing * n->stake[d] + *own * nearer) / room[side],
                            (1 - TO_BOUNDARY) * *own);
            }
        }
    }
    return small;
}

/* Searches along the step, and returns the new objective. If no length gains, it keeps the
 * shortest. */
static double advance(growth_solver *g, const growth_region *r, growth_plan *plan, double before)
{
    double after = -INFINITY, size = 0;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (int i = 0; i < g->time->count; i++) {
            g->trial[i] = plan[i];
            for (int d = 0; d < DECISIONS; d++)
                g->trial[i].rate[d] += ldexp(g->stages[i].step[d], -halvings);
        }
        after = simulate(g, r, g->trial, &size);
        if (after >= before - ROUNDING * size)
            break;
    }
    if (isfinite(after))
        COPY(plan, g->trial, g->time->count);
    return after;
}

static void centre_multipliers(const growth_solver *g, const growth_region *r, growth_plan *plan,
                               bool all)
{
    for (int i = 0; i < g->time->count; i++)
        for (int d = 0; d < DECISIONS; d++) {
            const growth_node *n = &r->nodes[i];
            if (!is_free(n, d) || !(all || plan[i].multiplier[d][0] == 0))
                continue;
            plan[i].multiplier[d][0] = g->smoothing * n->stake[d] / (plan[i].rate[d] - n->least[d]);
            plan[i].multiplier[d][1] = g->smoothing * n->stake[d] / (n->most[d] - plan[i].rate[d]);
        }
}

bool growth_solve(growth_solver *g, const growth_region *r, growth_plan *plan)
{
    double size = 0;
    bool small = false;
    for (int i = 0; i < g->time->count; i++)
        economy_warm(&g->stages[i].now, r, i, g->signal[TEMPERATURE][i]);
    centre_multipliers(g, r, plan, false);
    double objective = simulate(g, r, plan, &size);
    for (int steps = 0; steps < MOST_STEPS && !small && isfinite(objective); steps++) {
        look_back(g, r, plan);
        small = look_ahead(g, r, plan);
        objective = advance(g, r, plan, objective);
    }
    centre_multipliers(g, r, plan, true);
    if (!small || !isfinite(objective))
        return false;
    look_back(g, r, plan);
    return true;
}
