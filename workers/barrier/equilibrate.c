/* Passes of geometric scaling, in which each row and column is divided by the geometric mean of its
 * largest and its smallest entry, and then one in which it is divided by the largest. */
#include "workers/barrier/equilibrate.h"

#include <math.h>

enum { GEOMETRIC_PASSES = 3 };

/* An entry below this share of its line's largest counts as that share. */
static const double NEGLIGIBLE = 1e-3;

typedef struct extent {
    double least, most;
} extent;

static const extent NO_EXTENT = {INFINITY, 0};

static void extend(extent *e, double value)
{
    value = fabs(value);
    e->least = value < e->least ? value : e->least;
    e->most = value > e->most ? value : e->most;
}

static double power_of_two_near(double value)
{
    uint64_t bits = 0;
    value *= M_SQRT2;
    memcpy(&bits, &value, sizeof bits);
    bits &= UINT64_C(0x7ff) << 52;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

static double scale_for(extent e, bool geometric)
{
    return e.most == 0
               ? 1
               : 1 / (geometric ? sqrt(fmax(e.least, NEGLIGIBLE * e.most) * e.most) : e.most);
}

static void scale_rows(standard_form *f, extent *of_node, bool geometric)
{
    for (int i = 0; i < f->rows; i++)
        of_node[i] = NO_EXTENT;
    for (int k = 0; k < f->elements; k++) {
        bool slack = k < f->columns && f->origin[k] == NO_ORIGIN;
        double scale = k < f->columns ? f->column_scale[k] : f->node_scale[f->last[k]];
        for (int e = f->first[k]; e < f->first[k + 1] && !slack; e++)
            extend(&of_node[f->node[e]], f->value[e] * scale);
    }
    for (int i = 0; i < f->rows; i++)
        f->node_scale[i] = power_of_two_near(scale_for(of_node[i], geometric));
}

/* A capacity's entries in the bounds vary with the weather, so only its largest one counts. */
static void scale_columns(standard_form *f, extent *of_node, bool geometric)
{
    for (int i = f->rows; i < f->nodes; i++)
        of_node[i] = NO_EXTENT;
    for (int k = 0; k < f->columns; k++) {
        extent own = NO_EXTENT;
        for (int e = f->first[k]; e < f->first[k + 1]; e++)
            extend(&own, f->value[e] * f->node_scale[f->node[e]]);
        f->column_scale[k] = power_of_two_near(scale_for(own, geometric));
        for (int side = LOWER; side <= UPPER && f->last[k] < f->nodes; side++) {
            variable_bound b = f->bounds[k][side];
            double slope = b.own != 0 ? fabs(b.linking / (b.own * f->column_scale[k])) : 0;
            of_node[f->last[k]].most = fmax(of_node[f->last[k]].most, slope);
        }
    }
    for (int i = f->rows; i < f->nodes; i++)
        of_node[i].least = of_node[i].most > 0 ? of_node[i].most : INFINITY;
    for (int k = f->columns; k < f->elements; k++) {
        int e = f->first[k];
        if (f->node[e] < f->rows)
            extend(&of_node[f->last[k]], f->value[e] * f->node_scale[f->node[e]]);
    }
    for (int i = f->rows; i < f->nodes; i++)
        f->node_scale[i] = power_of_two_near(scale_for(of_node[i], geometric));
}

/* The geometric mean of the values that are finite and not zero, to within a factor of two. */
typedef struct typical {
    double exponents, count;
} typical;

static void note(typical *t, double value)
{
    if (value != 0 && isfinite(value)) {
        t->exponents += ilogb(value);
        t->count++;
    }
}

static double typical_size(typical t)
{
    return t.count > 0 ? ldexp(1, (int)lround(t.exponents / t.count)) : 1;
}

/* A column's bound is often a large number that stands for none, so bounds count only if no row has
 * a side. */
static void scale_sides(standard_form *f)
{
    typical side = {0};
    for (int i = 0; i < f->rows; i++) {
        linear_row row = f->program->rows.at[f->node_origin[i]];
        note(&side, f->node_scale[i] * (isfinite(row.lower) ? row.lower : row.upper));
    }
    for (int k = 0, columns = side.count > 0 ? 0 : f->columns; k < columns; k++) {
        note(&side, form_column(f, k).lower / f->column_scale[k]);
        note(&side, form_column(f, k).upper / f->column_scale[k]);
    }
    double size = typical_size(side);
    for (int i = 0; i < f->nodes; i++)
        f->node_scale[i] *= i < f->rows ? 1 / size : size;
    for (int k = 0; k < f->columns; k++)
        f->column_scale[k] *= size;
}

static void note_cost(const standard_form *f, typical *cost, int j, double scale)
{
    note(cost, (fabs(f->program->columns.at[j].cost) + f->curvature[j] * scale) * scale);
}

static void scale_costs(standard_form *f)
{
    typical cost = {0};
    for (int k = 0; k < f->columns; k++)
        if (f->origin[k] != NO_ORIGIN)
            note_cost(f, &cost, f->origin[k], f->column_scale[k]);
    for (int i = f->rows; i < f->nodes; i++)
        note_cost(f, &cost, f->node_origin[i], f->node_scale[i]);
    f->cost_scale = typical_size(cost);
}

failure *form_equilibrate(standard_form *f)
{
    extent *of_node = NULL;
    NEW(&f->memory, of_node, f->nodes);
    NEW(&f->memory, f->node_scale, f->nodes);
    NEW(&f->memory, f->column_scale, f->columns);
    for (int i = 0; i < f->nodes; i++)
        f->node_scale[i] = 1;
    for (int k = 0; k < f->columns; k++)
        f->column_scale[k] = 1;
    for (int pass = 0; pass <= GEOMETRIC_PASSES; pass++) {
        scale_rows(f, of_node, pass < GEOMETRIC_PASSES);
        scale_columns(f, of_node, pass < GEOMETRIC_PASSES);
    }
    scale_sides(f);
    scale_costs(f);
    for (int k = 0; k < f->elements; k++) {
        double scale = k < f->columns ? f->column_scale[k] : f->node_scale[f->last[k]];
        for (int e = f->first[k]; e < f->first[k + 1]; e++)
            f->value[e] *=
                scale * f->node_scale[f->node[e]] / (f->node[e] < f->rows ? 1 : f->cost_scale);
    }
    return NULL;
}
