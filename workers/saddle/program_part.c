#include "workers/saddle/program_part.h"

#include "common/base/sum.h"
#include "workers/saddle/sliced.h"

typedef struct program_part {
    const smooth_program *program;
    sliced plain, transposed; /* the linear entries */
    int *curved_rows, curved_count;
    double *gradient, *bends, *other_bends; /* the last two: what curvature adds to the Jacobian */
} program_part;

static void multiply(void *context, matrix_view view, const double *x, double *by_row)
{
    const program_part *own = context;
    const smooth_program *p = own->program;
    sliced_multiply(&own->plain, view, x, by_row);
    for (const int *i = own->curved_rows; i < own->curved_rows + own->curved_count; i++)
        for (int e = p->first[*i]; e < p->first[*i + 1]; e++)
            by_row[*i] += viewed(view, own->bends[e]) * x[p->column[e]];
}

static void multiply_transposed(void *context, matrix_view view, const double *y,
                                double *by_variable)
{
    const program_part *own = context;
    const smooth_program *p = own->program;
    sliced_multiply(&own->transposed, view, y, by_variable);
    for (const int *i = own->curved_rows; i < own->curved_rows + own->curved_count; i++)
        for (int e = p->first[*i]; e < p->first[*i + 1]; e++)
            by_variable[p->column[e]] += viewed(view, own->bends[e]) * y[*i];
}

static bool evaluate(const program_part *own, smooth_point *at)
{
    const smooth_program *p = own->program;
    sliced_multiply(&own->plain, VIEW_ENTRIES, at->x, at->row);
    COPY(at->gradient, p->cost, p->variables);
    for (const int *i = own->curved_rows; i < own->curved_rows + own->curved_count; i++)
        ZERO(at->jacobian + p->first[*i], p->first[*i + 1] - p->first[*i]);
    return p->add_curved(p->context, at) == NO_ROW;
}

/* NOLINTBEGIN(readability-non-const-parameter): these are written through the point. */
static bool move_to(void *context, const double *x, double *objective, double *row)
{
    const program_part *own = context;
    const smooth_program *p = own->program;
    smooth_point at = {(double *)x, p->constant, row, own->gradient, own->bends};
    bool inside = evaluate(own, &at);
    if (objective)
        *objective = at.objective + sum_of_products(p->cost, x, p->variables);
    return inside;
}

static bool look_at(void *context, const double *x, const double *y, double *row, double *turn)
{
    const program_part *own = context;
    const smooth_program *p = own->program;
    if (!evaluate(own, &(smooth_point){(double *)x, 0, row, turn, own->other_bends}))
        return false;
    for (int j = 0; j < p->variables; j++)
        turn[j] -= own->gradient[j];
    for (const int *i = own->curved_rows; i < own->curved_rows + own->curved_count; i++)
        for (int e = p->first[*i]; e < p->first[*i + 1]; e++)
            turn[p->column[e]] += (own->other_bends[e] - own->bends[e]) * y[*i];
    return true;
}
/* NOLINTEND(readability-non-const-parameter) */

failure *program_part_create(saddle_part *part, arena *owner, const smooth_program *p)
{
    program_part *own = NULL;
    NEW(owner, own, 1);
    own->program = p;
    TRY(sliced_create(&own->plain, &own->transposed, owner,
                      (sparse_rows){p->rows, p->variables, p->first, p->column, p->linear}));
    NEW(owner, own->curved_rows, p->rows);
    for (int i = 0; i < p->rows; i++)
        if (p->curved[i])
            own->curved_rows[own->curved_count++] = i;
    *part = (saddle_part){p->variables,
                          p->rows,
                          p->lower,
                          p->upper,
                          p->start,
                          p->cost,
                          p->constant,
                          .multiply = multiply,
                          .multiply_transposed = multiply_transposed,
                          .context = own};
    if (!p->add_curved)
        return NULL;
    NEW(owner, own->gradient, p->variables);
    NEW(owner, own->bends, own->curved_count ? p->first[p->rows] : 0);
    NEW(owner, own->other_bends, own->curved_count ? p->first[p->rows] : 0);
    part->gradient = own->gradient;
    part->move_to = move_to;
    part->look_at = look_at;
    return NULL;
}
