/* The next prices, where the groups give their curvature: Newton's method on the balance F(u) = 0,
 * for F the sum of their slopes. A price on its lower bound may have F < 0.
 *
 * All is in units of the typical prices and quantities. As at an analytic centre, a bounded price
 * keeps  (u - lower) (-F) = smoothing,  and the groups' own bounds do likewise. The smoothing falls
 * with the imbalance. It is kept in `barrier`, the last accepted prices in `anchor`, the size of
 * their imbalance in `height`, and the next prices in `quantity`. */
#include "master/state.h"

#include "common/base/sum.h"

#include <cblas.h>
#include <math.h>

void dgetrf_(const int *rows, const int *columns, double *matrix, const int *stride, int *pivots,
             int *info);
void dgetrs_(const char *transposed, const int *order, const int *sides, const double *matrix,
             const int *stride, const int *pivots, double *x, const int *x_stride, int *info,
             size_t);

/* The smoothing follows this share of the imbalance to the power 1.5, but falls at most so fast. */
static const double FIRST_SMOOTHING = 1e-2, SMOOTHING_SHARE = 0.03, STEEPEST_FALL = 100;
/* A step moves no price by more than this, plus a multiple of its own size. */
static const double LONGEST_STEP = 0.5, MOST_GROWTH = 3;
/* A step is halved if the imbalance grows by this factor. */
static const double WORSE = 5;
enum { MOST_INNER_STEPS = 50, MOST_HALVINGS = 30 };

typedef struct balance {
    int count;
    double smoothing;
    double *room; /* from each price down to its bound: infinite without one, NaN if it is fixed */
    double *excess, *jacobian;
    double *step, *trial, *change, *residual, *lean, *matrix;
    int *pivots;
    arena memory;
} balance;

static failure *gather(balance *b, master *m)
{
    const decomposition *d = m->problem;
    const cut_list *cuts = &m->workers.answers.cuts;
    int n = b->count = m->price_count;
    double **by_price[] = {&b->room,   &b->excess,   &b->step, &b->trial,
                           &b->change, &b->residual, &b->lean};
    for (size_t a = 0; a < COUNT_OF(by_price); a++)
        NEW(&b->memory, *by_price[a], n);
    NEW(&b->memory, b->jacobian, (size_t)n * (size_t)n);
    NEW(&b->memory, b->matrix, (size_t)n * (size_t)n);
    NEW(&b->memory, b->pivots, n);
    for (int j = 0; j < cuts_count(cuts); j++) {
        int row = j % (n + 1) - 1;
        cut_add_to(cuts, j, 1, row < 0 ? b->excess : b->jacobian + (size_t)row * (size_t)n);
    }
    for (int i = 0; i < n; i++) {
        b->room[i] = d->lower[i] == d->upper[i] ? NAN : m->argument[i] - d->lower[i];
        b->room[i] /= d->curvature.price[i];
        b->excess[i] /= d->curvature.quantity[i];
        for (int k = 0; k < n; k++)
            b->jacobian[(size_t)i * (size_t)n + (size_t)k] *=
                d->curvature.price[k] / d->curvature.quantity[i];
    }
    return NULL;
}

/* The conditions after this step, with F taken as linear, in Chen and Harker's smooth form. Their
 * derivative is  lean  by the price, and  1 - lean  by -F. Returns their size. */
static double measure(balance *b, const double *step)
{
    int n = b->count;
    COPY(b->residual, b->excess, n);
    cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n, -1, b->jacobian, n, step, 1, -1, b->residual, 1);
    for (int i = 0; i < n; i++) {
        double room = b->room[i] + step[i], slack = b->residual[i];
        double root = hypot(room - slack, 2 * sqrt(b->smoothing));
        b->lean[i] = isnan(room) ? 1 : isinf(room) ? 0 : (1 - (room - slack) / root) / 2;
        if (!isinf(room))
            b->residual[i] = isnan(room) ? step[i] : (room + slack - root) / 2;
    }
    return sqrt(sum_of_products(b->residual, b->residual, n));
}

static bool find_change(balance *b)
{
    int n = b->count, one = 1, singular = 0;
    for (size_t i = 0, at = 0; i < (size_t)n; i++) {
        for (size_t k = 0; k < (size_t)n; k++, at++)
            b->matrix[at] = (b->lean[i] - 1) * b->jacobian[at] + (i == k ? b->lean[i] : 0);
        b->change[i] = -b->residual[i];
    }
    dgetrf_(&n, &n, b->matrix, &n, b->pivots, &singular);
    if (!singular)
        dgetrs_("T", &n, &one, b->matrix, &n, b->pivots, b->change, &n, &singular, 1);
    return !singular;
}

static void find_step(balance *b)
{
    double size = measure(b, b->step), enough = 1e-4 * fmin(size, b->smoothing);
    for (int inner = 0; inner < MOST_INNER_STEPS && size > enough && find_change(b); inner++) {
        double after = INFINITY;
        for (int halvings = 0; !(after < size); halvings++) {
            if (halvings == MOST_HALVINGS)
                return;
            for (int i = 0; i < b->count; i++)
                b->trial[i] = b->step[i] + ldexp(b->change[i], -halvings);
            after = measure(b, b->trial);
        }
        COPY(b->step, b->trial, b->count);
        size = after;
    }
}

static void take_step(master *m, balance *b)
{
    const decomposition *d = m->problem;
    double share = 1;
    find_step(b);
    for (int i = 0; i < b->count; i++) {
        double longest = LONGEST_STEP + MOST_GROWTH * fabs(m->argument[i]) / d->curvature.price[i];
        share = fmin(share, longest / fabs(b->step[i]));
    }
    if (0)
        fprintf(stderr, "   inner left %.2e share %.2e at %d\n", measure(b, b->step), share,
                (int)cblas_idamax(b->count, b->step, 1));
    COPY(m->anchor, m->argument, b->count);
    for (int i = 0; i < b->count; i++)
        m->quantity[i] = m->argument[i] + share * b->step[i] * d->curvature.price[i];
}

static void judge(master *m, balance *b)
{
    memory_of_run *run = &m->run;
    double finest = m->settings->gap / 10, largest = b->smoothing = run->barrier;
    double size = measure(b, b->step);
    for (int i = 0; i < b->count; i++)
        largest = fabs(b->residual[i]) <= largest ? largest : fabs(b->residual[i]);
    run->now.gap = INFINITY;
    run->now.relative_gap = isnan(size) ? INFINITY : largest;
    COPY(m->result->price, m->argument, b->count);
    if (0)
        fprintf(stderr, "it %g smooth %.1e size %.2e largest %.2e at %d\n", run->now.iteration,
                run->barrier, size, largest, (int)cblas_idamax(b->count, b->residual, 1));
    if (run->now.iteration > 0 && !(size < WORSE * run->height)) {
        for (int i = 0; i < b->count; i++)
            m->quantity[i] = (m->anchor[i] + m->argument[i]) / 2;
        run->height *= WORSE;
        return;
    }
    double wanted = fmax(SMOOTHING_SHARE * pow(largest, 1.5), run->barrier / STEEPEST_FALL);
    b->smoothing = fmin(run->barrier, fmax(wanted, finest));
    /* The groups' answers move with the smoothing too. */
    run->height = size + (b->smoothing < run->barrier ? cbrt(run->barrier) : 0);
    run->barrier = b->smoothing;
    run->now.newton_steps++;
    take_step(m, b);
}

failure *equilibrium_pass(master *m)
{
    balance b = {0};
    m->workers.query.accuracy = m->run.barrier = fmin(m->run.barrier, FIRST_SMOOTHING);
    TRY(master_ask(m, &(request){.kind = REQUEST_EVALUATE}));
    failure *failed = gather(&b, m);
    if (!failed)
        judge(m, &b);
    arena_free(&b.memory);
    return failed;
}

void equilibrium_next(master *m)
{
    COPY(m->argument, m->quantity, m->price_count);
    region_clamp(m);
}
