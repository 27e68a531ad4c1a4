/* Dynamic scaling. With a = |J|, Kallio and Rosa measure each row by the quantities that pass
 * through it and each column by the values, and take harmonic means of what those imply for x and
 * y:
 *
 *     quantity = a |x|,                 reference x_j = mean over i of  quantity_i / a_ij,
 *     value = a' |y| + |gradient|,      reference y_i = mean over j of  value_j / a_ij.
 *
 * A step size is then a reference over the value or quantity that the references give. That bounds
 * the norm of the scaled Jacobian by 1, as in Pock and Chambolle's scaling. */
#include "workers/saddle/scaling.h"

#include "workers/saddle/exchange.h"

enum { EQUILIBRATING_PASSES = 40 };

/* No entry of w counts as less than this share of the usual, so one at zero can still move. */
static const double FLOOR = 0.1;
/* The references and the balance move these shares of the way to their new values, in logarithms.
 * The first is the paper's beta. At a restart, a level falls by at most LARGEST_JUMP, and the
 * balance's new value is at most that factor away. */
static const double SMOOTHING = 0.8, BALANCE_SMOOTHING = 0.3, LARGEST_JUMP = 1e4;
/* Step sizes are stretched by this factor. The bound on the norm is rarely tight, and a step is
 * safe whatever the step sizes. */
static const double STEP_STRETCH = 1.5;
/* This limit keeps a step size that only grows from overflowing. */
static const double FASTEST = 1e100;
/* Where curvature holds x back, x has further to go than y however the balance is set. */
static const double WIDEST_BALANCE = 1e6, WIDEST_CURVED_BALANCE = 3;

static int first_of(const member *m, int half)
{
    return half ? m->n : 0;
}

static int end_of(const member *m, int half)
{
    return half ? m->n + m->part->rows : m->part->variables;
}

/* Over the entries that are not padding: x for half 0, and y for half 1. */
#define FOR_ENTRIES(k, m, half) for (int k = first_of(m, half); (k) < end_of(m, half); (k)++)
#define FOR_HALVES(half) for (int half = 0; (half) < 2; (half)++)
#define FOR_ALL_ENTRIES(k, m, half, s) \
    FOR_MEMBERS (m, s)                 \
        FOR_HALVES (half)              \
            FOR_ENTRIES (k, m, half)

/* Tells whether the entry counts in a sum over all parts. */
static bool counts(const member *m, int k)
{
    return k >= m->part->borrowed;
}

/* Sinkhorn's iteration, damped: it brings the mean scaled entry of each row and column to 1. */
static void equilibrate(saddle *s)
{
    FOR_MEMBERS (m, s)
        for (int k = 0; k < m->length; k++) {
            m->vector[UNIT][k] = 1;
            m->vector[MOST_STEP_SIZE][k] = INFINITY;
        }
    exchange_products(s, VIEW_PATTERN, UNIT, OTHER_SPARE);
    for (int pass = 0; pass < EQUILIBRATING_PASSES; pass++) {
        exchange_products(s, VIEW_SIZES, UNIT, SPARE);
        FOR_ALL_ENTRIES (k, m, half, s)
            if (m->vector[SPARE][k] > 0)
                m->vector[UNIT][k] =
                    sqrt(m->vector[UNIT][k] * m->vector[OTHER_SPARE][k] / m->vector[SPARE][k]);
    }
}

/* Leaves |gradient| of the whole objective in CHANGE. */
static void find_costs(saddle *s)
{
    FOR_MEMBERS (m, s)
        COPY(m->vector[CHANGE], m->part->gradient, m->part->variables);
    exchange_vector(s, CHANGE, 0, NULL);
    FOR_MEMBERS (m, s)
        FOR_ENTRIES (j, m, 0)
            m->vector[CHANGE][j] = fabs(m->vector[CHANGE][j]);
}

void scaling_set_weights(saddle *s)
{
    FOR_ALL_ENTRIES (k, m, half, s)
        m->vector[WEIGHT][k] = counts(m, k) ? 1 / m->vector[STEP_SIZE][k] : 0;
}

/* The variables come first, since the rows can take up what curvature does not let them use. */
void scaling_set_step_sizes(saddle *s)
{
    const saddle_progress *c = &s->progress;
    exchange_products(s, VIEW_SIZES, REFERENCE, SPARE);
    FOR_MEMBERS (m, s)
        FOR_ENTRIES (j, m, 0) {
            double value = m->vector[SPARE][j],
                   most = m->vector[MOST_STEP_SIZE][j] * saddle_inertia(s),
                   reference = m->vector[REFERENCE][j];
            /* A variable that is in no row is limited only by curvature. */
            double alone = isfinite(most) ? most : smaller(2 * m->vector[STEP_SIZE][j], FASTEST);
            m->vector[STEP_SIZE][j] =
                value > 0 ? smaller(c->balance * reference / value, most) : alone;
            m->vector[SPARE][j] = m->vector[STEP_SIZE][j] * value;
        }
    FOR_MEMBERS (m, s) {
        double *quantity = m->vector[SPARE];
        m->part->multiply(m->part->context, VIEW_SIZES, quantity, quantity + m->n);
        FOR_ENTRIES (k, m, 1)
            m->vector[STEP_SIZE][k] =
                STEP_STRETCH * m->vector[REFERENCE][k] /
                (quantity[k] > 0 ? quantity[k] : c->level[0] / m->vector[UNIT][k]);
    }
    scaling_set_weights(s);
}

/* A bound that says something of the row's size, if there is one. */
static double side_of(double lower, double upper)
{
    return lower != 0 && isfinite(lower) ? lower : upper;
}

/* x is expected to be as large as the rows' bounds ask, and y as large as the costs. */
void scaling_begin(saddle *s)
{
    double sum[4];
    equilibrate(s);
    find_costs(s);
    FOR_ALL_ENTRIES (k, m, half, s) {
        double size =
            half ? side_of(m->vector[LOWER][k], m->vector[UPPER][k]) : m->vector[CHANGE][k];
        if (size != 0 && isfinite(size) && counts(m, k)) {
            m->sums[!half] += log(fabs(size) * m->vector[UNIT][k]);
            m->sums[2 + !half]++;
        }
    }
    exchange_sums(s, 4, sum);
    FOR_HALVES (half)
        s->progress.level[half] = s->progress.first_level[half] =
            exp(sum[half] / fmax(sum[2 + half], 1));
    FOR_ALL_ENTRIES (k, m, half, s) {
        m->vector[REFERENCE][k] = s->progress.level[half] * m->vector[UNIT][k];
        m->vector[STEP_SIZE][k] = 1;
    }
    s->progress.balance = 1;
    scaling_set_step_sizes(s);
}

/* A mean of roots, which neither zeros nor a few large entries can sway. */
static void find_levels(saddle *s)
{
    double sum[4];
    FOR_ALL_ENTRIES (k, m, half, s)
        if (counts(m, k)) {
            m->sums[half] += sqrt(fabs(m->vector[POINT][k]) / m->vector[UNIT][k]);
            m->sums[2 + half]++;
        }
    exchange_sums(s, 4, sum);
    FOR_HALVES (half)
        if (sum[half] > 0)
            s->progress.level[half] =
                fmax(pow(sum[half] / sum[2 + half], 2), s->progress.level[half] / LARGEST_JUMP);
}

static void follow_iterate(saddle *s)
{
    find_costs(s);
    FOR_ALL_ENTRIES (k, m, half, s)
        m->vector[PERTURBED][k] =
            fabs(m->vector[POINT][k]) + FLOOR * s->progress.level[half] * m->vector[UNIT][k];
    exchange_products(s, VIEW_SIZES, PERTURBED, SPARE);
    FOR_ALL_ENTRIES (k, m, half, s) {
        double through = m->vector[SPARE][k] + (half ? 0 : m->vector[CHANGE][k]);
        m->vector[SPARE][k] = through > 0 ? 1 / through : 0;
        m->vector[CHANGE][k] = 1;
    }
    exchange_products(s, VIEW_SIZES, SPARE, OTHER_SPARE);
    exchange_products(s, VIEW_PATTERN, CHANGE, SPARE);
    FOR_ALL_ENTRIES (k, m, half, s) {
        double reciprocals = m->vector[OTHER_SPARE][k], *reference = &m->vector[REFERENCE][k];
        double wanted =
            reciprocals > 0 ? m->vector[SPARE][k] / reciprocals : m->vector[PERTURBED][k];
        *reference *= pow(wanted / *reference, SMOOTHING);
    }
}

/* As in PDLP, x and y should have come equally far since the last restart. */
static void rebalance(saddle *s)
{
    double square[2];
    exchange_products(s, VIEW_SIZES, REFERENCE, SPARE);
    FOR_ALL_ENTRIES (k, m, half, s)
        if (counts(m, k))
            m->sums[half] += pow(m->vector[POINT][k] - m->vector[RESTART_POINT][k], 2) *
                             m->vector[SPARE][k] / m->vector[REFERENCE][k];
    exchange_sums(s, 2, square);
    if (!(square[0] > 0 && square[1] > 0))
        return;
    double *balance = &s->progress.balance, aim = sqrt(square[0] / square[1]) / *balance;
    double widest = s->curved && !s->goal.fixed_scaling ? WIDEST_CURVED_BALANCE : WIDEST_BALANCE;
    *balance *= pow(clamped(aim, 1 / LARGEST_JUMP, LARGEST_JUMP), BALANCE_SMOOTHING);
    *balance = clamped(*balance, 1 / widest, widest);
}

void scaling_update(saddle *s)
{
    find_levels(s);
    /* The curvature that slowed a variable down may be gone. */
    FOR_MEMBERS (m, s)
        FOR_ENTRIES (j, m, 0)
            m->vector[MOST_STEP_SIZE][j] *= 2;
    if (!s->goal.fixed_scaling)
        follow_iterate(s);
    rebalance(s);
    scaling_set_step_sizes(s);
}
