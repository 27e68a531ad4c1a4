#include "workers/solvers/multifrontal/multifrontal.h"

#include <math.h>

failure *multifrontal_allocate(multifrontal *m, arena *owner)
{
    NEW(owner, m->factor, m->factor_size + QUAD);
    NEW(owner, m->diagonal, m->interior);
    NEW(owner, m->permuted, m->nodes);
    NEW(owner, m->vector, m->nodes + 2 * QUAD);
    NEW(owner, m->waiting, m->tree.count);
    return NULL;
}

int multifrontal_factor(multifrontal *m, const double *values, double *workspace, double *schur)
{
    double *panel = m->factor, *diagonal = m->diagonal;
    const int *place = m->place, *source = m->source, *target = m->target;
    child_update *top = m->waiting;
    int lost = 0;
    for (int k = 0; k < m->interior; k++)
        diagonal[k] = fabs(values[m->tree.order[k]]);
    for (int f = 0; f < m->tree.count; f++) {
        front own = m->tree.fronts[f];
        bool last = f + 1 == m->tree.count;
        double *update = last ? schur : workspace + m->update_at[f], *first = last ? schur : panel;
        ZERO(first, last ? front_update_size(own) : front_panel_size(own));
        for (int e = 0; e < m->entries[f]; e++)
            first[*target++] = values[*source++];
        top -= m->children[f];
        for (int c = 0; c < m->children[f]; c++)
            front_add_to_panel(own, panel, top[c]);
        lost += last ? 0 : front_factor(own, panel, diagonal, update);
        for (int c = 0; c < m->children[f]; c++)
            front_add_to_update(own, update, top[c]);
        *top++ = (child_update){update, place, own.rest};
        panel += front_panel_size(own);
        diagonal += own.pivots;
        place += own.rest;
    }
    return lost;
}

void multifrontal_forward(multifrontal *m, double *x)
{
    double *all = m->permuted, *vector = m->vector;
    const double *panel = m->factor;
    const int *rest = m->rest;
    for (int k = 0; k < m->nodes; k++)
        all[k] = x[m->tree.order[k]];
    for (int f = 0, first = 0; f + 1 < m->tree.count; f++) {
        front own = m->tree.fronts[f];
        for (int p = 0; p < own.pivots; p++)
            vector[p] = all[first + p];
        for (int i = 0; i < own.rest; i++)
            vector[own.pivots + i] = all[rest[i]];
        front_forward(own, panel, m->diagonal + first, vector);
        for (int p = 0; p < own.pivots; p++)
            all[first + p] = vector[p];
        for (int i = 0; i < own.rest; i++)
            all[rest[i]] = vector[own.pivots + i];
        panel += front_panel_size(own);
        first += own.pivots;
        rest += own.rest;
    }
    COPY(x + m->interior, all + m->interior, m->nodes - m->interior);
}

void multifrontal_backward(multifrontal *m, double *x)
{
    double *all = m->permuted, *vector = m->vector;
    const double *panel = m->factor + m->factor_size;
    const int *rest = m->rest + m->rest_size - (m->nodes - m->interior);
    COPY(all + m->interior, x + m->interior, m->nodes - m->interior);
    for (int f = m->tree.count - 2, first = m->interior; f >= 0; f--) {
        front own = m->tree.fronts[f];
        panel -= front_panel_size(own);
        first -= own.pivots;
        rest -= own.rest;
        for (int p = 0; p < own.pivots; p++)
            vector[p] = all[first + p];
        for (int i = 0; i < own.rest; i++)
            vector[own.pivots + i] = all[rest[i]];
        QUAD_AT(vector + own.pivots + own.rest) = (quad){0};
        front_backward(own, panel, m->diagonal + first, vector);
        for (int p = 0; p < own.pivots; p++)
            all[first + p] = vector[p];
    }
    for (int k = 0; k < m->interior; k++)
        x[m->tree.order[k]] = all[k];
}
