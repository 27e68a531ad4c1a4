/* Finds how a region's optimum responds to a change in each signal. It runs the recursions of the
 * Newton step once more, for all signals side by side. */
#include "workers/solvers/growth/growth.h"
#include "workers/solvers/growth/stage.h"

#include "common/base/processor.h"

void growth_add_gradient(const growth_solver *g, double *gradient)
{
    for (int at = 0, count = g->time->count; at < growth_signals(g); at++)
        gradient[at] += g->stages[at % count].gradient[FIRST_SIGNAL + at / count];
}

/* A linear function of what changes at a node, once its decisions have followed. */
typedef struct reaction {
    double to_capital, to_pull, to_signal[SIGNALS];
} reaction;

/* `direct` has the function's derivatives by the variables. */
static reaction react(const stage *s, const double *direct)
{
    double given[DECISIONS];
    for (int d = 0; d < DECISIONS; d++)
        given[d] = s->give[d][0] * direct[0] + s->give[d][1] * direct[1];
    double total[VARIABLES];
    for (int a = CAPITAL; a < VARIABLES; a++)
        total[a] = direct[a] + given[0] * s->hessian[0][a] + given[1] * s->hessian[1][a];
    reaction r = {total[CAPITAL], given[0] * s->growth[0] + given[1] * s->growth[1], {0}};
    COPY(r.to_signal, total + FIRST_SIGNAL, SIGNALS);
    return r;
}

FOR_EACH_PROCESSOR static void add_reaction(const growth_solver *g, int node, reaction r,
                                            const double *restrict capital, double *restrict to)
{
    int width = growth_signals(g);
    const double *restrict pull = g->pull + (size_t)node * (size_t)width;
    for (int c = 0; c < width; c++)
        to[c] += r.to_capital * capital[c] + r.to_pull * pull[c];
    for (int c = node; c < width; c += g->time->count)
        to[c] += r.to_signal[c / g->time->count];
}

/* The derivative of H by a variable. The pull is the change in the costate at the same capital. */
static reaction react_through(const stage *s, int variable)
{
    reaction r = react(s, s->hessian[variable]);
    r.to_pull += s->growth[variable];
    return r;
}

void growth_add_hessian(growth_solver *g, double *hessian)
{
    size_t count = (size_t)g->time->count, width = (size_t)growth_signals(g);
    const int *parent = g->time->parent;
    double *shift = g->shift + width; /* of the next capital, after a row of zeros */
    ZERO(g->pull, count * width);
    ZERO(shift, count * width);
    for (int i = (int)count - 1; i > 0; i--)
        add_reaction(g, i, react_through(&g->stages[i], CAPITAL), g->shift,
                     g->pull + (size_t)parent[i] * width);
    for (int i = 0; i < (int)count; i++) {
        const stage *s = &g->stages[i];
        const double *capital = g->shift + (size_t)(parent[i] + 1) * width;
        add_reaction(g, i, react(s, s->growth), capital, shift + (size_t)i * width);
        for (size_t row = (size_t)i; row < width; row += count)
            add_reaction(g, i, react_through(s, FIRST_SIGNAL + (int)(row / count)), capital,
                         hessian + row * width);
    }
}
