/* Mehrotra's start: the least change of x that meets the rows, and the least multipliers that meet
 * the dual equations. The slacks and the multipliers are then moved well inside their bounds. */
#include "workers/barrier/start.h"

#include "workers/barrier/newton.h"
#include "workers/barrier/residuals.h"

/* With it a free column moves freely, but not without end, and dependent rows do no harm. */
static const regularisation FIRST_REGULARISATION = {.primal = 1e-2, .dual = 1e-8};
/* The first shift is this many times the worst violation of a bound, as Mehrotra has it. */
static const double OVERSHOOT = 1.5;
/* A restart shifts by this many times the largest slack, and the largest multiplier. */
static const double RESTART_GROWTH = 100;

/* The values nearest to zero within the bounds, with the kept columns taken as zero. */
static void set_nearest_zero(block *b)
{
    const block_shape shape = b->shape;
    const double *limit = b->data.limit;
    for (int j = 0; j < shape.bounded; j++)
        b->point.x[j] =
            fmax(limit[j], j < shape.two_sided ? fmin(0, -limit[shape.bounded + j]) : 0);
    for (int k = first_node_bound(shape); k < shape.bounds; k++)
        if (limit[k] > 0)
            b->point.v[b->data.bound_node[k - first_node_bound(shape)]] =
                limit[k] * b->data.slope[k];
    COPY(b->right, b->point.v, shape.nodes);
}

static void take_owners_values(block *b, const void *context)
{
    (void)context;
    COPY(b->point.v, b->right, b->shape.nodes);
}

static void set_unit_weights(block *b)
{
    for (int k = 0; k < b->shape.bounds; k++)
        b->point.s[k] = b->point.z[k] = 1;
}

static void keep_primal_residuals(block *b)
{
    for (int i = 0; i < b->shape.nodes; i++)
        b->right[i] = b->data.negative[i] ? 0 : b->node_residual[i];
}

/* The slacks wait in `direction`, since the second solve needs the unit weights. */
static void take_primal(block *b, void *context)
{
    (void)context;
    for (int j = 0; j < b->shape.columns; j++)
        b->point.x[j] += b->corrector.x[j];
    for (int i = 0; i < b->shape.nodes; i++)
        b->point.v[i] += b->data.negative[i] ? b->corrector.v[i] : 0;
    for (int k = 0; k < b->shape.bounds; k++)
        b->direction.s[k] = b->corrector.s[k] - b->bound_residual[k];
}

static void keep_dual_residuals(block *b)
{
    ZERO(b->bound_residual, b->shape.bounds);
    for (int i = 0; i < b->shape.nodes; i++)
        b->node_residual[i] *= b->data.negative[i];
}

static void take_dual(block *b, void *context)
{
    (void)context;
    for (int i = 0; i < b->shape.nodes; i++)
        b->point.v[i] += b->data.negative[i] ? 0 : b->corrector.v[i];
    COPY(b->point.s, b->direction.s, b->shape.bounds);
    COPY(b->point.z, b->corrector.z, b->shape.bounds);
}

static void shift(barrier *b, double of_s, double of_z)
{
    FOR_BLOCKS (own, b)
        for (int k = 0; k < own->shape.bounds; k++) {
            own->point.s[k] += of_s;
            own->point.z[k] += of_z;
        }
}

static void move_inside(barrier *b)
{
    enum { PRODUCTS, SLACKS, MULTIPLIERS };
    double most[2] = {0}, total[MOST_SUMS];
    FOR_BLOCKS (own, b)
        for (int k = 0; k < own->shape.bounds; k++) {
            most[0] = larger(most[0], -own->point.s[k]);
            most[1] = larger(most[1], -own->point.z[k]);
        }
    comm_max(b->comm, most, COUNT_OF(most));
    shift(b, 1 + OVERSHOOT * most[0], 1 + OVERSHOOT * most[1]);
    FOR_BLOCKS (own, b)
        for (int k = 0; k < own->shape.bounds; k++) {
            double *sums = b->sums[block_number(b, own)];
            sums[PRODUCTS] += own->point.s[k] * own->point.z[k];
            sums[SLACKS] += own->point.s[k];
            sums[MULTIPLIERS] += own->point.z[k];
        }
    barrier_total(b, total);
    shift(b, total[PRODUCTS] / total[MULTIPLIERS] / 2, total[PRODUCTS] / total[SLACKS] / 2);
}

failure *start_find(barrier *b)
{
    FOR_BLOCKS (own, b)
        set_nearest_zero(own);
    barrier_sweep(b, separator_tree_sum);
    residuals_measure(b, take_owners_values, NULL);
    FOR_BLOCKS (own, b)
        set_unit_weights(own);
    b->added = FIRST_REGULARISATION;
    TRY(b->backend->factor(b));
    FOR_BLOCKS (own, b)
        keep_primal_residuals(own);
    barrier_solve_newton(b, (newton_task){WITH_RIGHT, .read = take_primal});
    FOR_BLOCKS (own, b)
        keep_dual_residuals(own);
    barrier_solve_newton(b, (newton_task){WITH_RESIDUALS, .read = take_dual});
    move_inside(b);
    residuals_measure(b, NULL, NULL);
    return NULL;
}

void start_again(barrier *b)
{
    double most[] = {1, 1};
    FOR_BLOCKS (own, b)
        for (int k = 0; k < own->shape.bounds; k++) {
            most[0] = larger(most[0], own->point.s[k]);
            most[1] = larger(most[1], own->point.z[k]);
        }
    comm_max(b->comm, most, COUNT_OF(most));
    shift(b, RESTART_GROWTH * most[0], RESTART_GROWTH * most[1]);
    residuals_measure(b, NULL, NULL);
}
