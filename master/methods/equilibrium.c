/* Newton's method on the balance F(u) = 0, where F is the sum of the groups' slopes and the groups
 * give their curvature. A price on its lower bound may have F < 0.
 *
 * All is in units of the typical prices and quantities. As at an analytic centre, a bounded price
 * keeps  (u - lower) (-F) = smoothing,  and the groups' own bounds do likewise. The smoothing falls
 * with the imbalance. */
#include "common/base/sum.h"
#include "master/driver/method.h"
#include "master/dual/point.h"

#include <cblas.h>

void dgetrf_(const int *rows, const int *columns, double *matrix, const int *stride, int *pivots,
             int *info);
void dgetrs_(const char *transposed, const int *order, const int *sides, const double *matrix,
             const int *stride, const int *pivots, double *x, const int *x_stride, int *info,
             size_t);

/* The smoothing is SMOOTHING_SHARE times the largest imbalance to the power 1.5, but one step
 * lowers it by no more than the factor STEEPEST_FALL. */
static const double FIRST_SMOOTHING = 1e-2, SMOOTHING_SHARE = 0.03, STEEPEST_FALL = 100;
/* A step moves no price by more than this, plus a multiple of its own size. */
static const double LONGEST_STEP = 0.5, MOST_GROWTH = 3;
/* A step is halved if the imbalance grows by this factor. */
static const double WORSE = 5;
enum { MOST_INNER_STEPS = 50, MOST_HALVINGS = 30, PATIENCE = 40 };

typedef struct equilibrium {
    master_run *run;
    double *price, *next_price;
    double *accepted_price, accepted_imbalance; /* where the last Newton step began */
    double smoothing;
    double first_radius; /* only stored, as the format has it */
    arena memory;
} equilibrium;

typedef struct balance {
    int count;
    double smoothing;
    double *room; /* from each price down to its bound: infinite without one, NaN if it is fixed */
    double *excess, *jacobian;
    double *step, *trial, *change, *residual, *lean, *matrix;
    int *pivots;
    arena memory;
} balance;

static failure *gather(balance *b, const equilibrium *e)
{
    const decomposition *d = e->run->problem;
    const cut_list *cuts = &e->run->workers.answers.cuts;
    int n = b->count = d->price_count;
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
        b->room[i] = d->lower[i] == d->upper[i] ? NAN : e->price[i] - d->lower[i];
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

static void take_step(equilibrium *e, balance *b)
{
    const double *typical = e->run->problem->curvature.price;
    double share = 1;
    find_step(b);
    for (int i = 0; i < b->count; i++) {
        double longest = LONGEST_STEP + MOST_GROWTH * fabs(e->price[i]) / typical[i];
        share = fmin(share, longest / fabs(b->step[i]));
    }
    COPY(e->accepted_price, e->price, b->count);
    for (int i = 0; i < b->count; i++)
        e->next_price[i] = e->price[i] + share * b->step[i] * typical[i];
}

static void step_or_retreat(equilibrium *e, balance *b)
{
    master_run *run = e->run;
    double finest = run->settings->gap / 10, largest = b->smoothing = e->smoothing;
    double size = measure(b, b->step);
    for (int i = 0; i < b->count; i++)
        largest = fabs(b->residual[i]) <= largest ? largest : fabs(b->residual[i]);
    run->now.gap = INFINITY;
    run->now.relative_gap = isnan(size) ? INFINITY : largest;
    COPY(run->result->price, e->price, b->count);
    if (run->now.iteration > 0 && !(size < WORSE * e->accepted_imbalance)) {
        for (int i = 0; i < b->count; i++)
            e->next_price[i] = (e->accepted_price[i] + e->price[i]) / 2;
        e->accepted_imbalance *= WORSE;
        return;
    }
    double wanted = fmax(SMOOTHING_SHARE * pow(largest, 1.5), e->smoothing / STEEPEST_FALL);
    b->smoothing = fmin(e->smoothing, fmax(wanted, finest));
    /* Less smoothing changes the groups' answers even at the same prices, so the next imbalance may
     * be that much larger. */
    e->accepted_imbalance = size + (b->smoothing < e->smoothing ? cbrt(e->smoothing) : 0);
    e->smoothing = b->smoothing;
    run->now.newton_steps++;
    take_step(e, b);
}

static bool claims(const decomposition *d)
{
    return d->curvature.price;
}

static failure *create(void *state, master_run *run)
{
    equilibrium *e = state;
    *e = (equilibrium){.run = run, .accepted_imbalance = NAN, .smoothing = FIRST_SMOOTHING};
    NEW(&e->memory, e->price, run->problem->price_count);
    NEW(&e->memory, e->next_price, run->problem->price_count);
    NEW(&e->memory, e->accepted_price, run->problem->price_count);
    return NULL;
}

static void destroy(void *state)
{
    arena_free(&((equilibrium *)state)->memory);
}

static failure *start(void *state)
{
    equilibrium *e = state;
    e->first_radius = point_start(e->run, e->price);
    return NULL;
}

static failure *next_point(void *state)
{
    equilibrium *e = state;
    COPY(e->price, e->next_price, e->run->problem->price_count);
    point_clamp(e->run->problem, e->price);
    return NULL;
}

static failure *write_query(void *state, request *evaluation)
{
    (void)evaluation;
    equilibrium *e = state;
    e->run->workers.query.accuracy = e->smoothing;
    return point_check_smooth(e->run,
                              point_write_prices(e->run, &e->run->problem->smooth, e->price));
}

static failure *absorb(void *state)
{
    balance b = {0};
    failure *failed = gather(&b, state);
    if (!failed)
        step_or_retreat(state, &b);
    arena_free(&b.memory);
    return failed;
}

static method_standing standing(const void *state)
{
    (void)state;
    return (method_standing){.patience = PATIENCE};
}

static failure *save_or_load(void *state, stored_state *stored)
{
    equilibrium *e = state;
    size_t count = (size_t)e->run->problem->price_count;
    TRY(stored_array(stored, "argument", e->price, count));
    TRY(stored_array(stored, "quantity", e->next_price, count));
    TRY(stored_array(stored, "anchor", e->accepted_price, count));
    TRY(stored_number(stored, "height", &e->accepted_imbalance));
    TRY(stored_number(stored, "reach", &e->first_radius));
    return stored_number(stored, "barrier", &e->smoothing);
}

const master_method equilibrium_method = {.name = "newton",
                                          .state_size = sizeof(equilibrium),
                                          .claims = claims,
                                          .create = create,
                                          .destroy = destroy,
                                          .start = start,
                                          .next_point = next_point,
                                          .write_query = write_query,
                                          .absorb = absorb,
                                          .standing = standing,
                                          .save_or_load = save_or_load};
