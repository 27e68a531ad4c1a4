#include "workers/barrier/spread_root.h"

#include "workers/solvers/multifrontal/front.h"

#include <math.h>

/* After a failure the diagonal grows by the first share, and then by the second times more. */
static const double FIRST_RAISE = 1e-14, RAISE_GROWTH = 100;
enum { MOST_RAISES = 8 };

static failure *allocate(spread_root *r, arena *owner, int order)
{
    NEW(owner, r->panel, (size_t)order * SYMMETRIC_BLOCK);
    NEW(owner, r->vector, order);
    return NULL;
}

failure *spread_root_create(spread_root *r, arena *owner, const comm *t, int order)
{
    TRY(comm_agree(t, allocate(r, owner, order)));
    return comm_agree(t, symmetric_create(&r->matrix, owner, t, order, true));
}

static void fill_panel(spread_root *r, const double *update, int first, double raise)
{
    int order = r->matrix.order,
        end = first + block_cyclic_size(&r->matrix, first / SYMMETRIC_BLOCK);
    const double *sizes = update + front_update_size((front){.rest = order});
    double *to = r->panel;
    for (int j = first; j < end; j++, to += order - first) {
        const double *column = update + (size_t)j * whole_quads(order);
        for (int i = first; i < order; i++)
            to[i - first] = i < j ? 0 : -column[i];
        to[j - first] += raise * fmax(sizes[j], fabs(column[j]));
    }
}

void spread_root_factor(spread_root *r, const double *update)
{
    for (int raises = 0; r->matrix.order && raises <= MOST_RAISES; raises++) {
        for (int first = 0; first < r->matrix.order; first += SYMMETRIC_BLOCK) {
            if (r->matrix.comm->rank == 0)
                fill_panel(r, update, first,
                           raises ? FIRST_RAISE * pow(RAISE_GROWTH, raises - 1) : 0);
            symmetric_set_panel(&r->matrix, first, r->panel);
        }
        if (symmetric_factor(&r->matrix))
            break;
    }
}

void spread_root_solve(spread_root *r, double *x)
{
    int order = r->matrix.order;
    if (!order)
        return;
    bool leads = r->matrix.comm->rank == 0;
    for (int i = 0; leads && i < order; i++)
        r->vector[i] = -x[i];
    comm_copy(r->matrix.comm, 0, r->vector, (size_t)order);
    symmetric_solve(&r->matrix, r->vector);
    if (leads)
        COPY(x, r->vector, order);
}

void spread_root_close(spread_root *r)
{
    symmetric_close(&r->matrix);
}
