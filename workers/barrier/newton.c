/* With W = Z / S and t the targets, the step solves
 *
 *     A dx = b - A x,    (Q + G'WG) dx - A'dy = G'g - dual_residual,    g = Z t + W bound_residual,
 *
 * and then  ds = G dx - bound_residual  and  dz / z = t - ds / s.
 *
 * An eliminated column has one entry 1 / theta on the diagonal of Q + G'WG, and one beside it, at
 * its kept column u. If u moves by one, the column follows by `coupling`, and each slack by
 * `follow`. That is slope + coupling, but the two nearly cancel where the bound is active, so it
 * has a formula of its own. */
#include "workers/barrier/newton.h"

/* A row's diagonal entry grows by this share, which is about its rounding error. Pivots then stay
 * positive where rows depend on one another, as they do without the linking columns. */
static const double ROUNDING_SHARE = 2e-15;

/* Returns what the column adds to the diagonal at its kept column. */
static double weigh_column(block *b, int j, regularisation added)
{
    const block_shape shape = b->shape;
    const double *s = b->point.s, *z = b->point.z, *slope = b->data.slope;
    if (j >= shape.bounded) {
        double x = b->point.x[j];
        b->theta[j] = 1 / (b->data.curvature[j] + added.primal + added.free / (1 + x * x));
        return 0;
    }
    int k = shape.bounded + j;
    bool two_sided = j < shape.two_sided;
    double own = b->data.curvature[j] + added.primal;
    double lower = z[j] / s[j], upper = two_sided ? z[k] / s[k] : 0;
    double lower_slope = slope[j], upper_slope = two_sided ? slope[k] : 0;
    double theta = b->theta[j] = 1 / (own + lower + upper), widening = lower_slope + upper_slope;
    double upper_follow = theta * (upper_slope * own + lower * widening);
    b->coupling[j] = theta * (upper * upper_slope - lower * lower_slope);
    b->follow[j] = theta * (lower_slope * own + upper * widening);
    if (two_sided)
        b->follow[k] = upper_follow;
    return -(lower * lower_slope * b->follow[j] + upper * upper_slope * upper_follow);
}

void newton_assemble(block *b, regularisation added, double *values)
{
    const block_shape shape = b->shape;
    const block_data d = b->data;
    const int *slot = b->slots;
    ZERO(values, shape.nodes + b->edges.count);
    for (int j = 0; j < shape.columns; j++) {
        double at_kept = weigh_column(b, j, added);
        for (int e = d.first[j]; e < d.first[j + 1]; e++) {
            double weighted = b->theta[j] * d.value[e];
            values[d.node[e]] += weighted * d.value[e];
            for (int g = d.first[j]; g < e; g++)
                values[*slot++] += weighted * d.value[g];
        }
        if (d.last[j] == shape.nodes)
            continue;
        values[d.last[j]] += at_kept;
        for (int e = d.first[j]; e < d.first[j + 1]; e++)
            values[*slot++] += b->coupling[j] * d.value[e];
    }
    for (int k = shape.columns; k < shape.elements; k++)
        values[*slot++] += d.value[d.first[k]];
    for (int k = first_node_bound(shape); k < shape.bounds; k++)
        values[d.bound_node[k - first_node_bound(shape)]] -= b->point.z[k] / b->point.s[k];
    for (int i = 0; i < shape.nodes; i++)
        if (d.negative[i])
            values[i] -= d.owned[i] ? added.primal + d.node_curvature[i] : 0;
        else
            values[i] += ROUNDING_SHARE * values[i] + (d.owned[i] ? added.dual : 0);
}

/* Eliminates the bounds and the columns from the right-hand side. `corrector.x` gets each column's
 * move if no node moves. */
INLINE void reduce(block *b, bool residuals)
{
    const block_shape shape = b->shape;
    const block_data d = b->data;
    const double *s = b->point.s, *z = b->point.z, *target = b->corrector.z;
    double *right = b->right;
#define PULL(k) (z[k] * (residuals ? target[k] + b->bound_residual[k] / s[k] : target[k]))
    for (int j = 0, e = 0; j < shape.columns; j++) {
        double force = residuals ? -b->dual_residual[j] : 0;
        double on_kept = residuals ? b->coupling[j] * force : 0;
        if (j < shape.bounded) {
            force += PULL(j);
            on_kept += b->follow[j] * PULL(j);
        }
        if (j < shape.two_sided) {
            force -= PULL(shape.bounded + j);
            on_kept += b->follow[shape.bounded + j] * PULL(shape.bounded + j);
        }
        double move = b->corrector.x[j] = b->theta[j] * force;
        right[d.last[j]] -= on_kept;
        for (; e < d.first[j + 1]; e++)
            right[d.node[e]] -= d.value[e] * move;
    }
    for (int k = first_node_bound(shape); k < shape.bounds; k++)
        right[d.bound_node[k - first_node_bound(shape)]] -= d.slope[k] * PULL(k);
#undef PULL
}

/* From the nodes' moves to those of the columns and the bounds. */
INLINE void expand(block *b, bool residuals)
{
    const block_shape shape = b->shape;
    const block_data d = b->data;
    const block_vectors out = b->corrector;
    COPY(out.v, b->right, shape.nodes);
    for (int j = 0, e = 0; j < shape.columns; j++) {
        double priced = 0, kept = out.v[d.last[j]];
        for (; e < d.first[j + 1]; e++)
            priced += d.value[e] * out.v[d.node[e]];
        double move = out.x[j] + b->theta[j] * priced;
        out.x[j] = move + b->coupling[j] * kept;
        if (j < shape.bounded)
            out.s[j] = b->follow[j] * kept + move;
        if (j < shape.two_sided)
            out.s[shape.bounded + j] = b->follow[shape.bounded + j] * kept - move;
    }
    for (int k = first_node_bound(shape); k < shape.bounds; k++)
        out.s[k] = d.slope[k] * out.v[d.bound_node[k - first_node_bound(shape)]];
    for (int k = 0; k < shape.bounds; k++) {
        out.s[k] = (residuals ? out.s[k] - b->bound_residual[k] : out.s[k]) / b->point.s[k];
        out.z[k] -= out.s[k];
    }
}

FOR_EACH_PROCESSOR static void reduce_block(block *b, bool residuals)
{
    residuals ? reduce(b, true) : reduce(b, false);
}

FOR_EACH_PROCESSOR static void expand_block(block *b, bool residuals)
{
    residuals ? expand(b, true) : expand(b, false);
}

void barrier_solve_newton(barrier *b, newton_task task)
{
    FOR_BLOCKS (own, b) {
        if (task.kind == WITH_RESIDUALS)
            COPY(own->right, own->node_residual, own->shape.nodes);
        else if (task.kind == TARGETS_ONLY)
            ZERO(own->right, own->shape.nodes);
        if (task.set_targets)
            task.set_targets(own, task.context);
        else
            ZERO(own->corrector.z, own->shape.bounds);
        reduce_block(own, task.kind == WITH_RESIDUALS);
    }
    b->backend->solve(b);
    FOR_BLOCKS (own, b) {
        expand_block(own, task.kind == WITH_RESIDUALS);
        if (task.read)
            task.read(own, task.context);
    }
}
