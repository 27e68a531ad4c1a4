/* An iteration perturbs w = (x, y) by a projected gradient step to (xi, eta), and then moves w
 * along the gradients of L at (x, eta) and at (xi, y). The gap  E = L(x, eta) - L(xi, y)  says how
 * far: a direction d with  d . (w* - w) >= E  nears every saddle point w* for steps up to 2 E /
 * |d|^2.
 *
 * The paper takes out of d what the bounds at w block. Here it is what the bounds at the perturbed
 * point block, as in He's contraction method, so a variable about to reach one does not shorten the
 * step. E then becomes  |w - (xi, eta)|^2  less what L bulges above its tangent from x to xi.
 *
 * Curvature is tamed as by Nesterov, and by Chen, Lan and Ouyang for saddle points. With an inertia
 * b, an iteration sees each curved function c as  b c(mean + (x - mean) / b) - (b - 1) c(mean),
 * which bends b times less, and whose values at the perturbed points average to c(mean). */
#include "workers/saddle/step.h"

#include "common/base/dot.h"
#include "workers/saddle/exchange.h"

/* RELAXATION is the paper's gamma. GOLDSTEIN is its omega, the share of the gain that curvature
 * must leave. */
static const double RELAXATION = 1.8, GOLDSTEIN = 0.05;
enum { MOST_HALVINGS = 100 };

/* The multiplier after a step that would be `step_size` times g if the row's bounds were 0. */
static inline double raised(double y, double step_size, double g, double lower, double upper)
{
    return larger(y + step_size * (g - upper), 0) + smaller(y + step_size * (g - lower), 0);
}

FOR_EACH_PROCESSOR static void add_to(double *restrict to, double times,
                                      const double *restrict from, int count)
{
    for (int k = 0; k < count; k++)
        to[k] += times * from[k];
}

FOR_EACH_PROCESSOR static double dot(const double *left, const double *right, int count)
{
    return dot_by_quads(left, right, count);
}

/* to = from, moved along the slope by `step` times the step sizes. */
FOR_EACH_PROCESSOR static void descend(const member *m, const double *restrict from, double step,
                                       const double *restrict slope, double *restrict to)
{
    const double *step_size = m->vector[STEP_SIZE], *lower = m->vector[LOWER],
                 *upper = m->vector[UPPER];
    for (int j = 0, n = m->n; j < n; j++)
        to[j] = clamped(from[j] - step * step_size[j] * slope[j], lower[j], upper[j]);
    for (int k = m->n, length = m->length; k < length; k++)
        to[k] = raised(from[k], step * step_size[k], slope[k], lower[k], upper[k]);
}

/* Sets PERTURBED, and SPARE to the move there. Adds its squares for x and for y to the sums. */
FOR_EACH_PROCESSOR static void perturb(member *m)
{
    double *from = m->vector[POINT], *to = m->vector[PERTURBED], *moves = m->vector[SPARE];
    double *weight = m->vector[WEIGHT];
    descend(m, from, 1, m->vector[SLOPE], to);
    for (int half = 0, k = 0; half < 2; half++) {
        quad square = {0};
        for (int end = half ? m->length : m->n; k < end; k += QUAD) {
            quad move = QUAD_AT(moves + k) = QUAD_AT(to + k) - QUAD_AT(from + k);
            square += move * move * QUAD_AT(weight + k);
        }
        m->sums[half] = quad_total(&square);
    }
}

/* to = from + share (towards - from) */
FOR_EACH_PROCESSOR static void blend(double *to, const double *from, double share,
                                     const double *towards, int count)
{
    for (int k = 0; k < count; k += QUAD) {
        quad start = *(const quad *)(from + k);
        QUAD_AT(to + k) = start + share * (*(const quad *)(towards + k) - start);
    }
}

static const double *mixed(member *m, vector_name at, double inertia)
{
    if (inertia == 1)
        return m->vector[at];
    blend(m->vector[MIXED], m->vector[MEAN], 1 / inertia, m->vector[at], m->n);
    return m->vector[MIXED];
}

static void unmix_rows(const member *m, double *row, double inertia)
{
    if (inertia != 1)
        blend(row, m->vector[MEAN_ROWS] + m->n, inertia, row, m->length - m->n);
}

static bool evaluate(saddle *s, vector_name at, double inertia)
{
    double outside = 0;
    FOR_MEMBERS (m, s) {
        const saddle_part *p = m->part;
        double *w = m->vector[at], *slope = m->vector[SLOPE];
        if (p->move_to) {
            m->sums[0] = !p->move_to(p->context, mixed(m, at, inertia),
                                     inertia == 1 ? &m->objective : NULL, slope + m->n);
            unmix_rows(m, slope + m->n, inertia);
        } else {
            p->multiply(p->context, VIEW_ENTRIES, w, slope + m->n);
        }
        p->multiply_transposed(p->context, VIEW_ENTRIES, w + m->n, slope);
        add_to(slope, 1, p->gradient, p->variables);
    }
    exchange_vector(s, SLOPE, 1, &outside);
    return outside == 0;
}

bool saddle_evaluate(saddle *s, vector_name at)
{
    return evaluate(s, at, 1);
}

bool saddle_evaluate_mixed(saddle *s, vector_name at)
{
    return evaluate(s, at, saddle_inertia(s));
}

double saddle_error(saddle *s, vector_name at)
{
    double square = 0;
    FOR_MEMBERS (m, s) {
        const double *w = m->vector[at], *slope = m->vector[SLOPE],
                     *step_size = m->vector[FIRST_STEP_SIZE];
        const double *lower = m->vector[LOWER], *upper = m->vector[UPPER];
        for (int j = m->part->borrowed; j < m->part->variables; j++)
            m->sums[0] +=
                pow(clamped(w[j] - step_size[j] * slope[j], lower[j], upper[j]) - w[j], 2) /
                step_size[j];
        for (int k = m->n; k < m->n + m->part->rows; k++)
            m->sums[0] += pow(raised(w[k], step_size[k], slope[k], lower[k], upper[k]) - w[k], 2) /
                          step_size[k];
    }
    exchange_sums(s, 1, &square);
    return sqrt(square);
}

enum { PRIMAL_SQUARE, DUAL_SQUARE, NONLINEARITY, OUTSIDE, TRIAL_SUMS };

/* Sets CHANGE, and sets OTHER_SPARE to the change in a curved part's gradient. The nonlinearity is
 * estimated from that change, since a difference of values would be lost in rounding near the
 * end. */
static void try_perturbation(member *m, double inertia)
{
    const saddle_part *p = m->part;
    double *move = m->vector[SPARE], *change = m->vector[CHANGE], *turn = m->vector[OTHER_SPARE];
    perturb(m);
    p->multiply_transposed(p->context, VIEW_ENTRIES, move + m->n, change);
    if (!p->look_at) {
        p->multiply(p->context, VIEW_ENTRIES, move, change + m->n);
        return;
    }
    m->sums[OUTSIDE] = !p->look_at(p->context, mixed(m, PERTURBED, inertia),
                                   m->vector[POINT] + m->n, change + m->n, turn);
    unmix_rows(m, change + m->n, inertia);
    add_to(change + m->n, -1, m->vector[SLOPE] + m->n, p->rows);
    m->sums[NONLINEARITY] = dot(turn, move, m->n) / 2;
}

/* Halves the step sizes of the variables that fail the test by themselves. At least one variable
 * does. */
static void slow_down(saddle *s, bool outside)
{
    FOR_MEMBERS (m, s)
        for (int j = 0; j < m->part->variables; j++) {
            bool bent = m->part->look_at && m->part->bent[j];
            m->vector[OTHER_SPARE][j] = !bent ? 0 : outside ? 1 : m->vector[OTHER_SPARE][j];
        }
    exchange_vector(s, OTHER_SPARE, 0, NULL);
    FOR_MEMBERS (m, s)
        for (int j = 0; j < m->part->variables; j++) {
            double turn = m->vector[OTHER_SPARE][j], move = m->vector[SPARE][j];
            if (outside ? turn != 0 : turn * move * m->vector[STEP_SIZE][j] > move * move) {
                m->vector[STEP_SIZE][j] /= 2;
                m->vector[MOST_STEP_SIZE][j] = m->vector[STEP_SIZE][j] / saddle_inertia(s);
                m->vector[WEIGHT][j] *= 2;
            }
        }
}

/* Leaves the slope at the perturbed point in CHANGE, and adds |d|^2 to the sums. */
FOR_EACH_PROCESSOR static void find_direction(member *m)
{
    double *move = m->vector[SPARE], *change = m->vector[CHANGE], *slope = m->vector[SLOPE];
    double *step_size = m->vector[STEP_SIZE], *weight = m->vector[WEIGHT];
    quad square = {0};
    for (int k = 0, n = m->n, length = m->length; k < length; k += QUAD) {
        quad d =
            QUAD_AT(move + k) + (k < n ? -1.0 : 1.0) * QUAD_AT(step_size + k) * QUAD_AT(change + k);
        square += d * d * QUAD_AT(weight + k);
        QUAD_AT(change + k) += QUAD_AT(slope + k);
    }
    m->sums[0] = quad_total(&square);
}

static void swap_vectors(saddle *s, vector_name one, vector_name other)
{
    FOR_MEMBERS (m, s) {
        double *former = m->vector[one];
        m->vector[one] = m->vector[other];
        m->vector[other] = former;
    }
}

/* Returns the gap E, or 0 if no perturbation passes Goldstein's test. */
static double find_gap(saddle *s)
{
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        double sum[TRIAL_SUMS];
        FOR_MEMBERS (m, s)
            try_perturbation(m, saddle_inertia(s));
        exchange_vector(s, CHANGE, TRIAL_SUMS, sum);
        if (sum[OUTSIDE] == 0 && sum[NONLINEARITY] <= (1 - GOLDSTEIN) * sum[PRIMAL_SQUARE])
            return sum[PRIMAL_SQUARE] + sum[DUAL_SQUARE] - sum[NONLINEARITY];
        slow_down(s, sum[OUTSIDE] > 0);
    }
    return 0;
}

bool saddle_step(saddle *s)
{
    double gap = find_gap(s), square = 0;
    FOR_MEMBERS (m, s)
        find_direction(m);
    exchange_sums(s, 1, &square);
    double step = RELAXATION * gap / square;
    if (!(step > 0 && isfinite(step)))
        return false;
    FOR_MEMBERS (m, s) {
        double share = 1 / saddle_inertia(s), *rows = m->vector[MEAN_ROWS] + m->n;
        blend(m->vector[MEAN], m->vector[MEAN], share, m->vector[PERTURBED], m->length);
        if (m->part->move_to)
            blend(rows, rows, share, m->vector[CHANGE] + m->n, m->length - m->n);
    }
    s->progress.iterations++;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, step /= 2) {
        FOR_MEMBERS (m, s)
            descend(m, m->vector[POINT], step, m->vector[CHANGE], m->vector[SPARE]);
        if (saddle_evaluate_mixed(s, SPARE)) {
            swap_vectors(s, POINT, SPARE);
            return true;
        }
    }
    return false;
}
