#include "workers/barrier/extract.h"

#include <math.h>

typedef struct extractor {
    const block_layout *layout;
    const standard_form *form;
    int number;
    int *local; /* by the form's node */
    block_shape shape;
    block_data data;
    int node_bounds; /* so far */
} extractor;

static int node_at(const extractor *x, int i)
{
    const block_layout *l = x->layout;
    if (i < x->shape.interior)
        return l->interior[l->first_interior[x->number] + i];
    return l
        ->shared[l->boundary.at[l->first_boundary[l->blocks + x->number] + i - x->shape.interior]];
}

static void measure(extractor *x)
{
    const block_layout *l = x->layout;
    const standard_form *f = x->form;
    const int *first = layout_elements(l, x->number);
    int position = l->blocks + x->number;
    block_shape *s = &x->shape;
    s->two_sided = first[TWO_SIDED + 1] - first[0];
    s->bounded = first[ONE_SIDED + 1] - first[0];
    s->columns = first[FREE + 1] - first[0];
    s->elements = first[KINDS] - first[0];
    s->interior = l->first_interior[x->number + 1] - l->first_interior[x->number];
    s->nodes = s->interior + l->end_boundary[position] - l->first_boundary[position];
    s->bounds = first_node_bound(*s);
    for (int at = first[0]; at < first[KINDS]; at++)
        s->entries += f->first[l->element[at] + 1] - f->first[l->element[at]];
    for (int i = 0; i < s->nodes; i++) {
        int node = node_at(x, i);
        x->local[node] = i;
        if (node >= f->rows && l->owner[node] == x->number) {
            linear_column c = f->program->columns.at[f->node_origin[node]];
            s->bounds += isfinite(c.lower) + isfinite(c.upper);
        }
    }
    x->local[f->nodes] = s->nodes;
}

/* The bound  sign x >= sign limit  of a column with this scale. */
static void set_constant_bound(const extractor *x, int k, double sign, double limit, double scale)
{
    x->data.limit[k] = sign * limit / scale;
    x->data.bound_origin[k] = NO_ORIGIN;
}

static void set_bound(const extractor *x, int k, int column, int side)
{
    const standard_form *f = x->form;
    variable_bound b = f->bounds[column][side];
    double sign = side == LOWER ? 1 : -1, scale = f->column_scale[column];
    if (b.own == 0) {
        linear_column c = form_column(f, column);
        set_constant_bound(x, k, sign, side == LOWER ? c.lower : c.upper, scale);
        return;
    }
    linear_row row = f->program->rows.at[b.row];
    double factor = sign / (b.own * scale);
    x->data.limit[k] = factor * (factor > 0 ? row.lower : row.upper);
    x->data.slope[k] = factor * b.linking * f->node_scale[f->last[column]];
    x->data.bound_origin[k] = b.row;
    x->data.bound_scale[k] = factor * f->cost_scale;
}

/* A column that has only an upper bound changes its sign. Returns that sign. */
static double set_column(const extractor *x, int j, int column)
{
    const standard_form *f = x->form;
    linear_column c = form_column(f, column);
    bool turned = j < x->shape.bounded && isinf(c.lower) && f->bounds[column][LOWER].own == 0;
    double scale = (turned ? -1 : 1) * f->column_scale[column];
    int origin = x->data.column_origin[j] = f->origin[column];
    x->data.column_scale[j] = scale;
    x->data.cost[j] = c.cost * scale / f->cost_scale;
    if (origin != NO_ORIGIN)
        x->data.curvature[j] = f->curvature[origin] * scale * scale / f->cost_scale;
    if (j < x->shape.bounded)
        set_bound(x, j, column, turned ? UPPER : LOWER);
    if (j < x->shape.two_sided)
        set_bound(x, x->shape.bounded + j, column, UPPER);
    return turned ? -1 : 1;
}

static void set_elements(const extractor *x)
{
    const standard_form *f = x->form;
    const int *element = x->layout->element + *layout_elements(x->layout, x->number);
    for (int j = 0, used = 0; j < x->shape.elements; j++) {
        int k = element[j];
        double sign = j < x->shape.columns ? set_column(x, j, k) : 1;
        for (int e = f->first[k]; e < f->first[k + 1]; e++) {
            x->data.node[used] = x->local[f->node[e]];
            x->data.value[used++] = sign * f->value[e];
        }
        x->data.first[j + 1] = used;
        x->data.last[j] = x->local[f->last[k]];
    }
}

static void add_node_bound(extractor *x, int i, double sign, double limit, double scale)
{
    if (isinf(limit))
        return;
    int k = first_node_bound(x->shape) + x->node_bounds;
    set_constant_bound(x, k, sign, limit, scale);
    x->data.slope[k] = sign;
    x->data.bound_node[x->node_bounds++] = i;
}

static void set_node(extractor *x, int i)
{
    const standard_form *f = x->form;
    int node = node_at(x, i), origin = f->node_origin[node];
    bool owned = x->layout->owner[node] == x->number, kept = node >= f->rows;
    double scale = f->node_scale[node];
    x->data.negative[i] = (char)kept;
    x->data.owned[i] = (char)owned;
    x->data.node_origin[i] = origin;
    x->data.node_scale[i] = kept ? scale : scale * f->cost_scale;
    x->data.size[i] = INFINITY;
    if (!owned)
        return;
    if (!kept) {
        linear_row row = f->program->rows.at[origin];
        x->data.side[i] = row.lower == row.upper ? scale * row.lower : 0;
        x->data.size[i] = scale * fmax(1, fmin(fabs(row.lower), fabs(row.upper)));
        return;
    }
    linear_column c = f->program->columns.at[origin];
    x->data.side[i] = c.cost * scale / f->cost_scale;
    x->data.size[i] = fmax(1, fabs(x->data.side[i]));
    x->data.node_curvature[i] = f->curvature[origin] * scale * scale / f->cost_scale;
    add_node_bound(x, i, 1, c.lower, scale);
    add_node_bound(x, i, -1, c.upper, scale);
}

failure *extract_block(const block_layout *l, int number, int *local, record *to)
{
    extractor x = {l, l->form, number, .local = local};
    char *bytes = NULL;
    measure(&x);
    size_t size = block_data_place(&x.data, x.shape, NULL);
    RECORD_PUT(to, "shape", (const char *)&x.shape, sizeof x.shape);
    RECORD_ADD(to, "data", bytes, size);
    ZERO(bytes, size);
    block_data_place(&x.data, x.shape, bytes);
    set_elements(&x);
    for (int i = 0; i < x.shape.nodes; i++)
        set_node(&x, i);
    return NULL;
}
