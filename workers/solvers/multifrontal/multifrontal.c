#include "workers/solvers/multifrontal/multifrontal.h"

#include "workers/solvers/multifrontal/substitution.h"

#include <math.h>

failure *multifrontal_allocate(multifrontal *m, arena *owner, double *factor)
{
    m->factor = factor;
    NEW(owner, m->diagonal, m->interior);
    NEW(owner, m->permuted, m->nodes);
    NEW(owner, m->vector, m->nodes + 2 * QUAD);
    NEW(owner, m->waiting, m->tree.count);
    return NULL;
}

void multifrontal_factor(multifrontal *m, const double *values, double *workspace, double *schur)
{
    double *panel = m->factor, *diagonal = m->diagonal;
    const int *place = m->place, *source = m->source, *target = m->target;
    child_update *top = m->waiting;
    for (int k = 0; k < m->interior; k++)
        diagonal[k] = fabs(values[m->tree.order[k]]);
    for (int f = 0; f < m->tree.count; f++) {
        front own = m->tree.fronts[f];
        double *update = f + 1 == m->tree.count ? schur : workspace + m->update_at[f];
        ZERO(panel, front_panel_size(own));
        for (int e = 0; e < m->entries[f]; e++)
            panel[*target++] = values[*source++];
        top -= m->children[f];
        for (int c = 0; c < m->children[f]; c++)
            front_add_to_panel(own, panel, top[c]);
        front_factor(own, panel, diagonal, update);
        for (int c = 0; c < m->children[f]; c++)
            front_add_to_update(own, update, top[c]);
        *top++ = (child_update){update, place, own.rest};
        panel += front_panel_size(own);
        diagonal += own.pivots;
        place += own.rest;
    }
    for (int e = 0; e < m->entries[m->tree.count]; e++)
        schur[*target++] += values[*source++];
}

static front_run run_of(const multifrontal *m)
{
    return (front_run){m->tree.fronts, m->tree.count, m->interior,    m->factor, m->diagonal,
                       m->rest,        m->rest_size,  m->factor_size, m->vector};
}

void multifrontal_forward(multifrontal *m, double *x)
{
    for (int k = 0; k < m->nodes; k++)
        m->permuted[k] = x[m->tree.order[k]];
    fronts_forward(run_of(m), m->permuted);
    COPY(x + m->interior, m->permuted + m->interior, m->nodes - m->interior);
}

void multifrontal_backward(multifrontal *m, double *x)
{
    COPY(m->permuted + m->interior, x + m->interior, m->nodes - m->interior);
    fronts_backward(run_of(m), m->permuted);
    for (int k = 0; k < m->interior; k++)
        x[m->tree.order[k]] = m->permuted[k];
}
