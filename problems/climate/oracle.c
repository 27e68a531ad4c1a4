/* A group answers with its regions' part in each balance, and the derivatives of that part.
 *
 *     variable            balance
 *     emissions e         E - e, where E is what the regions emit
 *     carbon price p      p + J^T D - the limits' share; with permits, E - permits
 *     price of goods      consumption - what is for sale
 *     price of a limit    the limited quantity - the limit
 *
 * J is the derivative of the temperatures by e, and D that of the regions' values by the
 * temperatures. The first group adds the terms that belong to no region. */
#include "problems/climate/oracle.h"

#include "common/base/sum.h"

#include <cblas.h>
#include <math.h>

/* A region's own carbon price hardly changes the damage from which it follows, so a few
 * fixed-point passes find it. */
enum { MOST_NASH_PASSES = 50 };
static const double NASH_TOLERANCE = 1e-3; /* of the smoothing */

/* to += factor op(left) right,  with nodes as the inner dimension. */
static void multiply(const markets *m, enum CBLAS_TRANSPOSE op, int rows, int columns,
                     double factor, const double *left, int left_stride, const double *right,
                     int right_stride, double *to, int stride)
{
    cblas_dgemm(CblasRowMajor, op, CblasNoTrans, rows, columns, m->world->time.count, factor, left,
                left_stride, right, right_stride, 1, to, stride);
}

/* to += factor J^T by_temperature */
static void add_by_emissions(const markets *m, double factor, const double *by_temperature,
                             double *to)
{
    int n = m->world->time.count;
    cblas_dgemv(CblasRowMajor, CblasTrans, n, n, factor, m->world->air.slopes, n, by_temperature, 1,
                1, to, 1);
}

static failure *solve_region(markets *m, int r)
{
    climate_model *w = m->world;
    if (growth_solve(&m->grower, &w->region[r], &w->plan[world_cell(w, r, 0)]))
        return NULL;
    return failure_new(WALRAS_STALLED, "no best plan was found for the region %s",
                       csv_rows_text(&w->in.regions, r, REGION_NAME));
}

static void take_own_gradient(markets *m)
{
    ZERO(m->own_gradient, growth_signals(&m->grower));
    growth_add_gradient(&m->grower, m->own_gradient);
}

static failure *find_own_price(markets *m, int r)
{
    int n = m->world->time.count;
    double *own = m->own_price + world_cell(m->world, r, 0);
    for (int pass = 0; pass < MOST_NASH_PASSES; pass++) {
        bool settled = true;
        TRY(solve_region(m, r));
        take_own_gradient(m);
        ZERO(m->by_node, n);
        add_by_emissions(m, -1, m->own_gradient + n, m->by_node);
        for (int k = 0; k < n; k++)
            settled &= fabs(m->by_node[k] - own[k]) <=
                       fmax(NASH_TOLERANCE * m->grower.smoothing, 1e-10) * fabs(m->by_node[k]);
        if (settled)
            break;
        COPY(own, m->by_node, n);
    }
    return NULL;
}

/* Adds a region under the Nash policy. Its own price, -J^T D, depends on e. The slight
 * dependence of D on that price is left out. */
static failure *add_nash_region(markets *m, int r)
{
    climate_model *w = m->world;
    int n = w->time.count, width = 2 * n;
    TRY(find_own_price(m, r));
    ZERO(m->own_hessian, (size_t)width * (size_t)width);
    growth_add_hessian(&m->grower, m->own_hessian);
    growth_add_gradient(&m->grower, m->gradient);
    ZERO(m->product, (size_t)width * (size_t)n);
    multiply(m, CblasNoTrans, width, n, 1, m->own_hessian + n, width, w->air.slopes, n, m->product,
             n);
    ZERO(m->square, n * n);
    multiply(m, CblasTrans, n, n, 1, w->air.slopes, n, m->product + (size_t)n * (size_t)n, n,
             m->square, n);
    atmosphere_add_curvature(&w->air, m->own_gradient + n, m->square, n);
    multiply(m, CblasNoTrans, n, n, 1, m->own_hessian, width, m->square, n, m->jacobian, n);
    cblas_daxpy(n * n, -1, m->product, 1, m->jacobian, 1);
    return NULL;
}

/* Adds a region that trades. It maximises its wealth and spends all of it, and what it consumes
 * is subtracted from the goods for sale. */
static failure *add_trading_region(markets *m, int r)
{
    const climate_model *w = m->world;
    int n = w->time.count, width = SIGNALS * n, first = GOODS_PRICE * n;
    double *gain = m->own_gradient, *consumption = m->by_node, elasticity = w->region[r].elasticity;
    TRY(solve_region(m, r));
    growth_add_gradient(&m->grower, m->gradient);
    growth_add_hessian(&m->grower, m->hessian);
    take_own_gradient(m);
    cblas_daxpy(n, 1, w->permits + world_cell(w, r, 0), 1, gain, 1);
    cblas_daxpy(n, -1, w->permits + world_cell(w, r, 0), 1, m->excess + m->carbon, 1);
    double wealth = sum_of_products(gain, m->grower.signal[CARBON_PRICE], n) +
                    sum_of_products(gain + first, m->goods_price, n);
    markets_demand(m, r, wealth, consumption);
    cblas_daxpy(n, 1 / elasticity - 1, consumption, 1, gain + first, 1);
    double *rows = m->hessian + (size_t)first * (size_t)width;
    cblas_dger(CblasRowMajor, n, width, -1 / wealth, consumption, 1, gain, 1, rows, width);
    for (int k = 0; k < n; k++) {
        m->gradient[first + k] -= consumption[k];
        rows[(size_t)k * (size_t)width + (size_t)(first + k)] +=
            consumption[k] / (elasticity * m->goods_price[k]);
    }
    return NULL;
}

static failure *add_region(markets *m, int r)
{
    const climate_model *w = m->world;
    m->answered[r] = true;
    if (m->goods == m->carbon)
        m->grower.signal[CARBON_PRICE] = m->own_price + world_cell(w, r, 0);
    if (w->policy == NASH || w->policy == TRADE)
        return (w->policy == NASH ? add_nash_region : add_trading_region)(m, r);
    TRY(solve_region(m, r));
    growth_add_gradient(&m->grower, m->gradient);
    growth_add_hessian(&m->grower, m->hessian);
    return NULL;
}

/* Takes the regions' derivatives by one kind of signal off these balances. */
static void subtract_rows(markets *m, int kind, double *excess, double *rows)
{
    int n = m->world->time.count, width = growth_signals(&m->grower);
    const double *own = m->hessian + (size_t)(kind * n) * (size_t)width;
    cblas_daxpy(n, -1, m->gradient + (size_t)kind * (size_t)n, 1, excess, 1);
    multiply(m, CblasNoTrans, n, n, -1, own + n, width, m->world->air.slopes, n, rows, m->count);
    for (int i = 0; i < n; i++, own += width, rows += m->count) {
        cblas_daxpy(m->goods - m->carbon, -1, own, 1, rows + m->carbon, 1);
        for (int k = 0; k < m->limits - m->goods; k++)
            rows[m->goods + k] -= own[GOODS_PRICE * n + k] * m->goods_price[k];
    }
}

static double *rows_from(const markets *m, int price)
{
    return m->jacobian + (size_t)price * (size_t)m->count;
}

static void add_damage(markets *m)
{
    int n = m->world->time.count, width = 2 * n;
    atmosphere *air = &m->world->air;
    const double *own = m->hessian + (size_t)n * (size_t)width;
    double *rows = rows_from(m, m->carbon);
    add_by_emissions(m, 1, m->gradient + n, m->excess + m->carbon);
    multiply(m, CblasTrans, n, n, 1, air->slopes, n, own, width, rows + m->carbon, m->count);
    ZERO(m->square, n * n);
    multiply(m, CblasNoTrans, n, n, 1, own + n, width, air->slopes, n, m->square, n);
    multiply(m, CblasTrans, n, n, 1, air->slopes, n, m->square, n, rows, m->count);
    atmosphere_add_curvature(air, m->gradient + n, rows, m->count);
}

/* Call this before add_damage, which then counts a limit on temperature as one more damage. */
static void add_world(markets *m, const double *price)
{
    const climate_model *w = m->world;
    int n = w->time.count;
    for (int k = 0; k < (world_cooperates(w) ? 2 * n : n); k++) {
        m->excess[k] += k < n ? -price[k] : price[k];
        rows_from(m, k)[k] += k < n ? -1 : 1;
    }
    for (int at = m->limits; at < m->count; at++) {
        limit_row row = m->limit_rows[at - m->limits];
        double *slopes = rows_from(m, at);
        m->excess[at] = world_limited(w, row.kind, row.node, price, slopes) - w->limit[row.kind];
        cblas_daxpy(n, -1, slopes, 1, rows_from(m, m->carbon) + at, m->count);
        if (row.kind == WARMING)
            m->gradient[n + row.node] -= price[at];
        else
            cblas_daxpy(n, -price[at], slopes, 1, m->excess + m->carbon, 1);
    }
}

static failure *prepare(void *problem, const query *call, bool exact)
{
    (void)exact;
    markets *m = problem;
    m->grower.smoothing = call->accuracy;
    markets_set_prices(m, call->price);
    return NULL;
}

static failure *evaluate(void *state, const query *call, answer *out)
{
    const block_run *group = state;
    markets *m = group->problem;
    size_t signals = (size_t)growth_signals(&m->grower), count = (size_t)m->count;
    ZERO(m->gradient, signals);
    ZERO(m->hessian, signals * signals);
    ZERO(m->excess, count);
    ZERO(m->jacobian, count * count);
    for (int r = group->blocks.first; r < group->blocks.first + group->blocks.count; r++)
        TRY(add_region(m, r));
    subtract_rows(m, CARBON_PRICE, m->excess, m->jacobian);
    if (m->world->policy == TRADE) {
        subtract_rows(m, CARBON_PRICE, m->excess + m->carbon, rows_from(m, m->carbon));
        subtract_rows(m, GOODS_PRICE, m->excess + m->goods, rows_from(m, m->goods));
    }
    if (out->group == 0)
        add_world(m, call->price);
    if (world_cooperates(m->world))
        add_damage(m);
    for (int row = -1; row < m->count; row++)
        TRY(cuts_add_dense(out->cuts, (cut){.group = out->group},
                           row < 0 ? m->excess : rows_from(m, row), m->count));
    return NULL;
}

enum { PER_PLAN = sizeof(growth_plan) / sizeof(double) };

static failure *save(void *state, record *to)
{
    const block_run *group = state;
    const markets *m = group->problem;
    size_t first = world_cell(m->world, group->blocks.first, 0);
    size_t cells = world_cell(m->world, group->blocks.count, 0);
    RECORD_PUT(to, "plans", (const double *)&m->world->plan[first], cells * PER_PLAN);
    RECORD_PUT(to, "own_prices", m->own_price + first, cells);
    return NULL;
}

static failure *load(void *state, const record *from)
{
    const block_run *group = state;
    markets *m = group->problem;
    size_t first = world_cell(m->world, group->blocks.first, 0);
    size_t cells = world_cell(m->world, group->blocks.count, 0);
    memset(m->answered + group->blocks.first, true, (size_t)group->blocks.count);
    RECORD_GET(from, "plans", (double *)&m->world->plan[first], cells * PER_PLAN);
    RECORD_GET(from, "own_prices", m->own_price + first, cells);
    return NULL;
}

const oracle CLIMATE_ORACLE = {.open = block_run_open,
                               .close = free,
                               .prepare = prepare,
                               .evaluate = evaluate,
                               .save = save,
                               .load = load};
