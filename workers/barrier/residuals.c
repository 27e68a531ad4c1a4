#include "workers/barrier/residuals.h"

#include "common/base/dot.h"

enum { LINEAR, CURVED, PRICED, COMPLEMENTARITY, PRIMAL_COST, DUAL_COST };

/* A bound that is missed moves the column, and so its rows, when the solution is read. */
static double bound_error(const block *b, int k, int j)
{
    double missed = b->bound_residual[k] - b->point.s[k];
    return missed > 0 ? missed / larger(fabs(1 / b->data.column_scale[j]), fabs(b->data.limit[k]))
                      : 0;
}

FOR_EACH_PROCESSOR static void measure_columns(block *b, double *sums, double *errors)
{
    const block_shape shape = b->shape;
    const block_data d = b->data;
    const block_vectors at = b->point;
    double curved = 0, dual_cost = 0, primal_error = errors[PRIMAL], dual_error = errors[DUAL];
    ZERO(b->terms, shape.nodes);
    for (int j = 0, e = 0; j < shape.columns; j++) {
        double x = at.x[j], kept = at.v[d.last[j]], reduced = d.cost[j] + d.curvature[j] * x;
        for (; e < d.first[j + 1]; e++) {
            reduced -= d.value[e] * at.v[d.node[e]];
            b->terms[d.node[e]] += fabs(d.value[e] * x);
        }
        if (j < shape.bounded) {
            reduced -= at.z[j];
            b->bound_residual[j] = d.limit[j] + at.s[j] - (x + d.slope[j] * kept);
            primal_error = larger(primal_error, bound_error(b, j, j));
        }
        if (j < shape.two_sided) {
            int k = shape.bounded + j;
            reduced += at.z[k];
            b->bound_residual[k] = d.limit[k] + at.s[k] - (d.slope[k] * kept - x);
            primal_error = larger(primal_error, bound_error(b, k, j));
        }
        b->dual_residual[j] = reduced;
        curved += d.curvature[j] * x * x;
        dual_cost += fabs(reduced * x);
        if (fabs(reduced) > dual_error)
            dual_error = larger(dual_error, fabs(reduced) / larger(1, fabs(d.cost[j])));
    }
    for (int k = first_node_bound(shape); k < shape.bounds; k++)
        b->bound_residual[k] =
            d.limit[k] + at.s[k] - d.slope[k] * at.v[d.bound_node[k - first_node_bound(shape)]];
    quad costs = {0};
    int k = 0;
    for (; k + QUAD <= shape.bounds; k += QUAD)
        costs += (quad)((quad_bits)(QUAD_AT(b->bound_residual + k) * QUAD_AT(at.z + k)) << 1 >> 1);
    for (; k < shape.bounds; k++)
        costs[0] += fabs(b->bound_residual[k] * at.z[k]);
    sums[LINEAR] = dot_by_quads(d.cost, at.x, shape.columns);
    sums[CURVED] = curved;
    sums[PRICED] = dot_by_quads(d.limit, at.z, shape.bounds);
    sums[COMPLEMENTARITY] = dot_by_quads(at.s, at.z, shape.bounds);
    sums[PRIMAL_COST] = quad_total(&costs);
    sums[DUAL_COST] = dual_cost;
    errors[PRIMAL] = primal_error;
    errors[DUAL] = dual_error;
}

static void note_node_errors(const block *b, double *errors)
{
    for (int i = 0; i < b->shape.nodes; i++) {
        double *error = &errors[b->data.negative[i] ? DUAL : PRIMAL];
        double size = larger(b->data.size[i], SHARE_OF_TERMS * b->terms[i]);
        if (fabs(b->right[i]) > *error * size)
            *error = larger(*error, fabs(b->right[i]) / size);
    }
}

/* `right` has the nodes' whole residuals. */
static void measure_nodes(const block *b, double *sums)
{
    const block_data d = b->data;
    const double *v = b->point.v;
    double terms[2] = {0}, costs[2] = {0};
    for (int i = 0; i < b->shape.nodes; i++) {
        terms[!!d.negative[i]] += d.side[i] * v[i];
        costs[!!d.negative[i]] += d.owned[i] ? fabs(b->right[i] * v[i]) : 0;
        if (d.negative[i])
            sums[CURVED] += d.node_curvature[i] * v[i] * v[i];
    }
    for (int k = b->shape.columns; k < b->shape.elements; k++) {
        int e = d.first[k];
        if (d.negative[d.node[e]])
            sums[CURVED] -= 2 * d.value[e] * v[d.node[e]] * v[d.last[k]];
    }
    sums[PRICED] += terms[PRIMAL];
    sums[LINEAR] += terms[DUAL];
    sums[PRIMAL_COST] += costs[PRIMAL];
    sums[DUAL_COST] += costs[DUAL];
}

void residuals_measure(barrier *b, block_mover *move, const void *context)
{
    double errors[SIDES] = {0}, total[MOST_SUMS];
    FOR_BLOCKS (own, b) {
        if (move)
            move(own, context);
        measure_columns(own, b->sums[block_number(b, own)], errors);
        COPY(own->node_residual, own->data.side, own->shape.nodes);
        block_subtract_product(own, &own->point, NULL, own->node_residual);
        COPY(own->right, own->node_residual, own->shape.nodes);
    }
    barrier_sweep(b, separator_tree_sum);
    FOR_BLOCKS (own, b) {
        measure_nodes(own, b->sums[block_number(b, own)]);
        note_node_errors(own, errors);
    }
    barrier_total(b, total);
    comm_max(b->comm, errors, COUNT_OF(errors));
    b->now = (measures){.primal = total[LINEAR] + total[CURVED] / 2,
                        .dual = total[PRICED] - total[CURVED] / 2,
                        .complementarity = total[COMPLEMENTARITY],
                        .primal_cost = total[PRIMAL_COST],
                        .dual_cost = total[DUAL_COST],
                        .primal_error = errors[PRIMAL],
                        .dual_error = errors[DUAL]};
}

void residuals_of_direction(barrier *b, double errors[SIDES])
{
    FOR_BLOCKS (own, b) {
        COPY(own->right, own->node_residual, own->shape.nodes);
        block_subtract_product(own, &own->direction, own->point.z, own->right);
    }
    barrier_sweep(b, separator_tree_sum);
    errors[PRIMAL] = errors[DUAL] = 0;
    FOR_BLOCKS (own, b) {
        note_node_errors(own, errors);
        for (int i = own->shape.interior; i < own->shape.nodes; i++)
            own->right[i] *= own->data.owned[i];
    }
    comm_max(b->comm, errors, SIDES);
}
