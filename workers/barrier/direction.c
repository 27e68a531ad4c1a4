/* Mehrotra's predictor and corrector, and then centrality correctors. Each corrector is added with
 * the weight that gives the longest step (Colombo and Gondzio, 2008). In a linear program the
 * primal and the dual side have their own weights and steps. */
#include "workers/barrier/direction.h"

#include "workers/barrier/blocking.h"
#include "workers/barrier/newton.h"
#include "workers/barrier/residuals.h"

/* The target is Mehrotra's share of the mean product, but within these. Where the predictor's step
 * is short, the correctors lengthen it more cheaply than a higher target would. */
static const double LEAST_TARGET = 1e-6, MOST_TARGET = 0.3;
/* A centrality corrector aims at this many times the step, plus the second ... */
static const double TRIAL_GROWTH = 1.5, TRIAL_GAIN = 0.4;
/* ... and at products between these multiples of the target. */
static const double BAND_LOW = 0.2, BAND_HIGH = 3;
/* Correctors end once both steps are this long, or when one lengthens them by less than this
 * factor. */
static const double LONG_STEP = 0.9, LEAST_GROWTH = 1.08;
enum { MOST_CORRECTORS = 5, MOST_REFINEMENTS = 4 };
/* The direction's error may be this share of the residual that it is to remove ... */
static const double SHARE_OF_RESIDUAL = 0.3;
/* ... or of the tolerance. Far from the gap it may be more, up to the last times, since later steps
 * remove it. */
static const double SHARE_OF_TOLERANCE = 0.1, MOST_LENIENCE = 1e4;
/* A step goes this share of the way to the bounds: the first if it is short, the second if whole.
 */
static const double SHORT_SHARE = 0.9, WHOLE_SHARE = 0.999;

typedef struct search {
    barrier *barrier;
    double step[SIDES];    /* the longest that the direction allows, up to 1 */
    double target;         /* for the products s z */
    double trial[SIDES];   /* the steps at which a centrality corrector looks at the products */
    double pending[SIDES]; /* the weights with which the last corrector is yet to be added */
    double weight[SIDES][WEIGHTS];
    /* By weight: the largest share by which an s, or a z, falls in a whole step. */
    double fall[SIDES][WEIGHTS];
} search;

static void read_falls(block *b, void *context)
{
    search *s = context;
    blocking_find(b->direction.s, b->corrector.s, b->shape.bounds, s->weight[PRIMAL],
                  s->fall[PRIMAL]);
    blocking_find(b->direction.z, b->corrector.z, b->shape.bounds, s->weight[DUAL], s->fall[DUAL]);
}

static void try_weights(search *s, double least, double most)
{
    for (int side = PRIMAL; side < SIDES; side++)
        for (int w = 0; w < WEIGHTS; w++) {
            s->weight[side][w] = least + (most - least) * w / (WEIGHTS - 1);
            s->fall[side][w] = 1;
        }
}

/* Of equal steps, that with more of the corrector is taken. */
static void choose_weights(search *s, double weight[SIDES], double step[SIDES])
{
    comm_max(s->barrier->comm, s->fall[0], sizeof s->fall / sizeof(double));
    for (int w = 0; w < WEIGHTS && s->barrier->quadratic; w++)
        s->fall[PRIMAL][w] = s->fall[DUAL][w] = larger(s->fall[PRIMAL][w], s->fall[DUAL][w]);
    for (int side = PRIMAL; side < SIDES; side++) {
        int best = 0;
        for (int w = 1; w < WEIGHTS; w++)
            best = s->fall[side][w] <= s->fall[side][best] ? w : best;
        weight[side] = s->weight[side][best];
        step[side] = 1 / s->fall[side][best];
    }
}

FOR_EACH_PROCESSOR static void add_scaled(double *restrict to, double weight,
                                          const double *restrict from, int count)
{
    for (int k = 0; k < count && weight != 0; k++)
        to[k] += weight * from[k];
}

static void add_nodes(const block *b, double *to, const double weight[SIDES], const double *from)
{
    for (int i = 0; i < b->shape.nodes; i++)
        to[i] += weight[b->data.negative[i] ? PRIMAL : DUAL] * from[i];
}

static void add_corrector(block *b, const double weight[SIDES])
{
    add_scaled(b->direction.x, weight[PRIMAL], b->corrector.x, b->shape.columns);
    add_scaled(b->direction.s, weight[PRIMAL], b->corrector.s, b->shape.bounds);
    add_scaled(b->direction.z, weight[DUAL], b->corrector.z, b->shape.bounds);
    add_nodes(b, b->direction.v, weight, b->corrector.v);
}

static void add_correctors(barrier *b, const double weight[SIDES])
{
    FOR_BLOCKS (own, b)
        add_corrector(own, weight);
}

static void set_affine_targets(block *b, const void *context)
{
    (void)context;
    for (int k = 0; k < b->shape.bounds; k++)
        b->corrector.z[k] = -1;
}

enum { WITH_PRIMAL, WITH_BOTH }; /* the sums of z ds, and of ds dz */

/* Makes the solution the direction, and sums what the products after a step depend on. */
FOR_EACH_PROCESSOR static void read_predictor(block *b, void *context)
{
    search *s = context;
    block_vectors found = b->corrector;
    b->corrector = b->direction;
    b->direction = found;
    double *sums = s->barrier->sums[block_number(s->barrier, b)];
    quad total[2] = {0};
    int k = 0;
    for (; k + QUAD <= b->shape.bounds; k += QUAD) {
        quad primal = QUAD_AT(b->point.s + k) * QUAD_AT(b->point.z + k) * QUAD_AT(found.s + k);
        total[0] += primal;
        total[1] += primal * QUAD_AT(found.z + k);
    }
    for (; k < b->shape.bounds; k++) {
        double primal = b->point.s[k] * b->point.z[k] * found.s[k];
        total[0][0] += primal;
        total[1][0] += primal * found.z[k];
    }
    sums[WITH_PRIMAL] = quad_total(&total[0]);
    sums[WITH_BOTH] = quad_total(&total[1]);
    blocking_find(found.s, found.s, b->shape.bounds, s->weight[PRIMAL], s->fall[PRIMAL]);
    blocking_find(found.z, found.z, b->shape.bounds, s->weight[DUAL], s->fall[DUAL]);
}

/* The further that the predictor alone would bring the products down, the lower the target. */
static void predict(search *s)
{
    barrier *b = s->barrier;
    double total[MOST_SUMS], unused[SIDES], now = b->now.complementarity;
    try_weights(s, 0, 0);
    barrier_solve_newton(b, (newton_task){WITH_RESIDUALS, set_affine_targets, read_predictor, s});
    choose_weights(s, unused, s->step);
    barrier_total(b, total);
    double after = now + s->step[PRIMAL] * total[WITH_PRIMAL] -
                   s->step[DUAL] * (now + total[WITH_PRIMAL]) +
                   s->step[PRIMAL] * s->step[DUAL] * total[WITH_BOTH];
    double share = now > 0 ? pow(fmax(0, after / now), 3) : 0;
    s->target = mean_complementarity(b) * clamped(share, LEAST_TARGET, MOST_TARGET);
}

FOR_EACH_PROCESSOR static void set_mehrotra_targets(block *b, const void *context)
{
    const search *s = context;
    const block_vectors at = b->point, along = b->direction;
    double *restrict targets = b->corrector.z, target = s->target;
    for (int k = 0; k < b->shape.bounds; k++)
        targets[k] = target / (at.s[k] * at.z[k]) - along.s[k] * along.z[k];
}

/* Brings the products at the trial point into a band round the target. */
FOR_EACH_PROCESSOR static void set_centrality_targets(block *b, const void *context)
{
    const search *s = context;
    add_corrector(b, s->pending);
    const block_vectors at = b->point, along = b->direction;
    double *restrict targets = b->corrector.z;
    double low = BAND_LOW * s->target, high = BAND_HIGH * s->target;
    double primal = s->trial[PRIMAL], dual = s->trial[DUAL];
    for (int k = 0; k < b->shape.bounds; k++) {
        double now = at.s[k] * at.z[k],
               then = now * (1 + primal * along.s[k]) * (1 + dual * along.z[k]);
        double up = low - then, down = high - then;
        down = down < -high ? -high : down;
        targets[k] = (up > 0 ? up : down < 0 ? down : 0) / now;
    }
}

static void correct_second_order(search *s)
{
    try_weights(s, s->step[PRIMAL] * s->step[DUAL], 1);
    barrier_solve_newton(s->barrier,
                         (newton_task){TARGETS_ONLY, set_mehrotra_targets, read_falls, s});
    choose_weights(s, s->pending, s->step);
}

/* Returns whether another one is worth trying. */
static bool correct_centrality(search *s)
{
    double step[SIDES], before = s->step[PRIMAL] + s->step[DUAL];
    for (int side = PRIMAL; side < SIDES; side++)
        s->trial[side] = fmin(1, TRIAL_GROWTH * s->step[side] + TRIAL_GAIN);
    try_weights(s, 0, 1);
    barrier_solve_newton(s->barrier,
                         (newton_task){TARGETS_ONLY, set_centrality_targets, read_falls, s});
    choose_weights(s, s->pending, step);
    for (int side = PRIMAL; side < SIDES; side++)
        if (step[side] > s->step[side])
            s->step[side] = step[side];
        else
            s->pending[side] = 0;
    return s->step[PRIMAL] + s->step[DUAL] > LEAST_GROWTH * before;
}

/* Returns how many times too large the direction's error is, and leaves the error in `right`. */
static double excess_error(barrier *b)
{
    double errors[SIDES], residuals[] = {b->now.primal_error, b->now.dual_error}, excess = 0;
    double far = SHARE_OF_TOLERANCE * relative_cost(b, b->now.complementarity) / b->goal.gap;
    double floor = SHARE_OF_TOLERANCE * b->goal.tolerance * fmax(1, fmin(far, MOST_LENIENCE));
    residuals_of_direction(b, errors);
    for (int side = PRIMAL; side < SIDES; side++)
        excess = fmax(excess, errors[side] / fmax(floor, SHARE_OF_RESIDUAL * residuals[side]));
    return excess;
}

/* Iterative refinement, for as long as it halves the error. A round that raises it is taken back.
 */
static void refine(search *s)
{
    double excess = excess_error(s->barrier), before = INFINITY;
    for (int round = 0; round < MOST_REFINEMENTS && excess > 1 && 2 * excess <= before; round++) {
        double step[SIDES], whole[SIDES];
        try_weights(s, 1, 1);
        barrier_solve_newton(s->barrier, (newton_task){WITH_RIGHT, NULL, read_falls, s});
        choose_weights(s, whole, step);
        add_correctors(s->barrier, whole);
        before = excess;
        excess = excess_error(s->barrier);
        if (excess < before)
            COPY(s->step, step, SIDES);
        else
            add_correctors(s->barrier, (double[]){-1, -1});
    }
}

FOR_EACH_PROCESSOR static void move(block *b, const void *context)
{
    const double *step = context, primal = step[PRIMAL], dual = step[DUAL];
    const block_vectors at = b->point, along = b->direction;
    add_scaled(at.x, primal, along.x, b->shape.columns);
    add_nodes(b, at.v, step, along.v);
    for (int k = 0; k < b->shape.bounds; k++) {
        at.s[k] *= 1 + primal * along.s[k];
        at.z[k] *= 1 + dual * along.z[k];
    }
}

double direction_step(barrier *b)
{
    search s = {.barrier = b};
    predict(&s);
    correct_second_order(&s);
    for (int k = 0; k < MOST_CORRECTORS && fmin(s.step[PRIMAL], s.step[DUAL]) < LONG_STEP; k++)
        if (!correct_centrality(&s))
            break;
    add_correctors(b, s.pending);
    refine(&s);
    for (int side = PRIMAL; side < SIDES; side++)
        s.step[side] *= SHORT_SHARE + (WHOLE_SHARE - SHORT_SHARE) * s.step[side];
    residuals_measure(b, move, s.step);
    return fmin(s.step[PRIMAL], s.step[DUAL]);
}
