/* Mehrotra's predictor and corrector, and then centrality correctors. Each corrector is added with
 * the weight that gives the longest step (Colombo and Gondzio, 2008). In a linear program the
 * primal and the dual side have their own weights and steps. */
#include "workers/barrier/direction.h"

#include "common/base/dot.h"
#include "workers/barrier/newton.h"
#include "workers/barrier/residuals.h"

enum { PRIMAL, DUAL, SIDES };
enum { WEIGHTS = 2 * QUAD }; /* that are tried */

typedef struct search {
    barrier *barrier;
    double step[SIDES];   /* the longest that the direction allows, up to 1 */
    double target;        /* for the products s z */
    double trial[SIDES];  /* the steps at which a centrality corrector looks at the products */
    double pending[SIDES]; /* the weights with which the last corrector is yet to be added */
    double weight[SIDES][WEIGHTS];
    double fall[SIDES][WEIGHTS]; /* the largest share by which an s, or a z, falls in a whole step */
} search;

typedef int64_t quad_mask __attribute__((vector_size(QUAD * 8)));

#define QUAD_MAX(a, b) ((quad)((((a) > (b)) & (quad_mask)(a)) | (~((a) > (b)) & (quad_mask)(b))))

/* Most bounds are far from blocking at any weight, and are passed over by the vector. */
FOR_EACH_PROCESSOR static void find_falls(const double *direction, const double *corrector, int count,
                                          const double *weight, double *fall)
{
    double least = fall[0];
    for (int w = 1; w < WEIGHTS; w++)
        least = fall[w] < least ? fall[w] : least;
    for (int k = 0; k < count; k += QUAD) {
        if (k + QUAD <= count) {
            quad a = QUAD_AT(direction + k), c = QUAD_AT(corrector + k);
            quad_mask blocks = (a + c * weight[0] < -least) | (a + c * weight[WEIGHTS - 1] < -least);
            if (!(blocks[0] | blocks[1] | blocks[2] | blocks[3]))
                continue;
        }
        for (int i = k; i < k + QUAD && i < count; i++)
            for (int w = 0; w < WEIGHTS; w += QUAD) {
                quad own = -(direction[i] + QUAD_AT(weight + w) * corrector[i]);
                QUAD_AT(fall + w) = QUAD_MAX(own, QUAD_AT(fall + w));
            }
        least = fall[0];
        for (int w = 1; w < WEIGHTS; w++)
            least = fall[w] < least ? fall[w] : least;
    }
}

static void read_falls(block *b, void *context)
{
    search *s = context;
    find_falls(b->direction.s, b->corrector.s, b->shape.bounds, s->weight[PRIMAL], s->fall[PRIMAL]);
    find_falls(b->direction.z, b->corrector.z, b->shape.bounds, s->weight[DUAL], s->fall[DUAL]);
}

static void try_weights_from(search *s, double least)
{
    for (int side = PRIMAL; side < SIDES; side++)
        for (int w = 0; w < WEIGHTS; w++) {
            s->weight[side][w] = least + (1 - least) * w / (WEIGHTS - 1);
            s->fall[side][w] = 1 / KNOB(OVER, 1.0);
        }
}

/* Of equal steps, that with more of the corrector is taken. */
static void choose_weights(search *s, double weight[SIDES], double step[SIDES])
{
    comm_max(s->barrier->comm, s->fall[0], sizeof s->fall / sizeof(double));
    for (int w = 0; w < WEIGHTS && s->barrier->quadratic; w++)
        s->fall[PRIMAL][w] = s->fall[DUAL][w] = larger_of(s->fall[PRIMAL][w], s->fall[DUAL][w]);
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

static void add_pending(search *s)
{
    FOR_BLOCKS(own, s->barrier)
        add_corrector(own, s->pending);
    s->pending[PRIMAL] = s->pending[DUAL] = 0;
}

static void set_affine_targets(block *b, const void *context)
{
    (void)context;
    for (int k = 0; k < b->shape.bounds; k++)
        b->corrector.z[k] = -1;
}

enum { WITH_PRIMAL, WITH_DUAL, WITH_BOTH };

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
    find_falls(found.s, found.s, b->shape.bounds, s->weight[PRIMAL], s->fall[PRIMAL]);
    find_falls(found.z, found.z, b->shape.bounds, s->weight[DUAL], s->fall[DUAL]);
}

/* The further that the predictor alone would bring the products down, the lower the target. */
static void predict(search *s)
{
    barrier *b = s->barrier;
    double total[MOST_SUMS], unused[SIDES], now = b->now.complementarity;
    try_weights_from(s, 0);
    memset(s->weight, 0, sizeof s->weight);
    barrier_solve_newton(b, (newton_task){WITH_RESIDUALS, set_affine_targets, read_predictor, s});
    choose_weights(s, unused, s->step);
    barrier_total(b, total);
    double after = now + s->step[PRIMAL] * total[WITH_PRIMAL] -
                   s->step[DUAL] * (now + total[WITH_PRIMAL]) +
                   s->step[PRIMAL] * s->step[DUAL] * total[WITH_BOTH];
    double share = now > 0 ? pow(fmax(0, after / now), KNOB(POWER, 3)) : 0;
    s->target = mean_complementarity(b) * fmax(KNOB(MINSIGMA, 1e-6), fmin(KNOB(MAXSIGMA, 1), share));
}

FOR_EACH_PROCESSOR static void set_mehrotra_targets(block *b, const void *context)
{
    const search *s = context;
    const block_vectors at = b->point, along = b->direction;
    double *restrict targets = b->corrector.z, target = s->target;
    double second = KNOB(DAMP, 0) ? pow(s->step[PRIMAL] * s->step[DUAL], KNOB(DAMP, 0)) : 1;
    for (int k = 0; k < b->shape.bounds; k++)
        targets[k] = target / (at.s[k] * at.z[k]) - second * along.s[k] * along.z[k];
}

/* Brings the products at the trial point into a band round the target. */
FOR_EACH_PROCESSOR static void set_centrality_targets(block *b, const void *context)
{
    const search *s = context;
    add_corrector(b, s->pending);
    const block_vectors at = b->point, along = b->direction;
    double *restrict targets = b->corrector.z;
    double low = KNOB(LOW, 0.1) * s->target, high = KNOB(HIGH, 10) * s->target;
    double primal = s->trial[PRIMAL], dual = s->trial[DUAL];
    for (int k = 0; k < b->shape.bounds; k++) {
        double now = at.s[k] * at.z[k], then = now * (1 + primal * along.s[k]) * (1 + dual * along.z[k]);
        double up = low - then, down = high - then;
        down = down < -high ? -high : down;
        targets[k] = (up > 0 ? up : down < 0 ? down : 0) / now;
    }
}

static void correct_second_order(search *s)
{
    try_weights_from(s, fmax(KNOB(MINW, 0), s->step[PRIMAL] * s->step[DUAL]));
    barrier_solve_newton(s->barrier, (newton_task){TARGETS_ONLY, set_mehrotra_targets, read_falls, s});
    choose_weights(s, s->pending, s->step);
}

/* Returns whether another one is worth trying. */
static bool correct_centrality(search *s)
{
    double step[SIDES], before = s->step[PRIMAL] + s->step[DUAL];
    for (int side = PRIMAL; side < SIDES; side++)
        s->trial[side] = fmin(1, KNOB(TRIALM, 1.5) * s->step[side] + KNOB(TRIALA, 0.3));
    try_weights_from(s, fmax(KNOB(MINW2, 0), KNOB(W2P, 1) * s->step[PRIMAL] * s->step[DUAL]));
    barrier_solve_newton(s->barrier, (newton_task){TARGETS_ONLY, set_centrality_targets, read_falls, s});
    choose_weights(s, s->pending, step);
    for (int side = PRIMAL; side < SIDES; side++)
        if (step[side] > s->step[side])
            s->step[side] = step[side];
        else
            s->pending[side] = 0;
    return s->step[PRIMAL] + s->step[DUAL] > KNOB(GAIN, 1.05) * before;
}

static void set_no_targets(block *b, const void *context)
{
    (void)context;
    ZERO(b->corrector.z, b->shape.bounds);
}

static int refinements;
/* Iterative refinement removes the error of rounding and of the regularisation. */
static void refine(search *s)
{
    barrier *b = s->barrier;
    double share = KNOB(REFSHARE, 0.1), floor = KNOB(REFFLOOR, 0.1) * b->goal.tolerance, errors[SIDES], before = INFINITY;
    double allowed[] = {fmax(share * b->now.primal_error, floor), fmax(share * b->now.dual_error, floor)};
    double last_step[SIDES] = {0};
    for (refinements = 0;; refinements++) {
        add_pending(s);
        residuals_of_direction(b, errors);
        double excess = fmax(errors[PRIMAL] / allowed[PRIMAL], errors[DUAL] / allowed[DUAL]);
        if (KNOB(LOG, 0) > 1)
            fprintf(stderr, "    errors %.1e %.1e\n", errors[0], errors[1]);
        if (refinements > 0 && !(excess < before)) {
            s->pending[PRIMAL] = s->pending[DUAL] = -1;
            add_pending(s);
            COPY(s->step, last_step, SIDES);
            return;
        }
        if (excess <= 1 || excess > 0.5 * before || refinements >= KNOB(REFINE, 4))
            return;
        before = excess;
        COPY(last_step, s->step, SIDES);
        try_weights_from(s, 1);
        barrier_solve_newton(b, (newton_task){WITH_RIGHT, set_no_targets, read_falls, s});
        choose_weights(s, s->pending, s->step);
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

void direction_step(barrier *b)
{
    search s = {.barrier = b};
    predict(&s);
    double affine[] = {s.step[0], s.step[1]}, sigma = s.target / mean_complementarity(b);
    correct_second_order(&s);
    double second[] = {s.step[0], s.step[1], s.pending[0], s.pending[1]};
    int k = 0;
    for (bool gains = true; gains && k < KNOB(CORR, 3) && fmin(s.step[PRIMAL], s.step[DUAL]) < KNOB(ENOUGH, 0.9); k++)
        gains = correct_centrality(&s);
    refine(&s);
    for (int side = PRIMAL; side < SIDES; side++) {
        double full = fmin(1, s.step[side]);
        s.step[side] *= KNOB(FRAC0, 0.9) + (KNOB(FRAC1, 0.999) - KNOB(FRAC0, 0.9)) * full;
        s.step[side] = fmin(1, s.step[side]);
    }
    residuals_measure(b, move, s.step);
    if (KNOB(LOG, 0) && b->comm->rank == 0)
        fprintf(stderr, "%3.0f p %.8e d %.8e mu %.1e pe %.1e de %.1e pc %.0e dc %.0e aff %.2f %.2f sg %.2f meh %.2f %.2f w %.1f %.1f c%d r%d st %.2f %.2f lost %d\n", b->iteration,
                b->now.primal * b->cost_scale + b->constant, b->now.dual * b->cost_scale + b->constant, mean_complementarity(b), b->now.primal_error, b->now.dual_error,
                b->now.primal_cost / fabs(b->now.primal), b->now.dual_cost / fabs(b->now.primal), affine[0], affine[1], sigma, second[0], second[1], second[2], second[3], k, refinements, s.step[0], s.step[1], b->lost);
}
