/* The master's variables, for each node: the world's emissions, from which every rank computes
 * the temperatures; a price on carbon, unless each region decides alone; a price on goods, if
 * they are traded; and a price on each limit. Their typical sizes come from the first plans. */
#include "problems/climate/markets.h"

#include <cblas.h>
#include <math.h>

/* The first carbon price, as a share of the cost of abating the last tonne. */
static const double FIRST_PRICE = 0.4, FIRST_LIMITED_PRICE = 0.8;
/* A budget has one price for all time, however cheap abatement becomes. That is at least this share
 * of the first period's typical one. */
static const double BUDGET_PRICE = 0.1;
/* A control's stake is at least this share of what the unabated emissions would pay. Traders'
 * savings swing with the least change in prices, and get a heavier barrier. */
static const double LEAST_STAKE = 1e-4, TRADERS_STAKE = 10;
/* Each group sends a whole matrix, so more groups would cost more in messages than they save in
 * work. */
enum { GROUPS = 12 };

static failure *lay_out(markets *m)
{
    const climate_model *w = m->world;
    int nodes = w->time.count;
    m->carbon = nodes;
    m->goods = m->carbon + (world_cooperates(w) || w->policy == TRADE ? nodes : 0);
    m->count = m->limits = m->goods + (w->policy == TRADE ? nodes : 0);
    NEW(&m->memory, m->limit_rows, LIMIT_KINDS * nodes);
    NEW(&m->memory, m->by_node, nodes);
    for (limit_kind kind = 0; kind < LIMIT_KINDS; kind++)
        for (int node = 0; !isnan(w->limit[kind]) && node < nodes; node++) {
            bool responds = false;
            world_limited(w, kind, node, w->emissions, m->by_node);
            for (int k = 0; k < nodes; k++)
                responds |= m->by_node[k] > 0;
            if (responds && (kind != BUDGET || w->may_peak[node]))
                m->limit_rows[m->count++ - m->limits] = (limit_row){kind, node};
        }
    return NULL;
}

static failure *allocate(markets *m)
{
    const climate_model *w = m->world;
    size_t nodes = (size_t)w->time.count, signals = (size_t)growth_signals(&m->grower);
    double **by_price[] = {&m->lower, &m->upper, &m->start, &m->typical_price, &m->typical_quantity,
                           &m->excess};
    for (size_t a = 0; a < COUNT_OF(by_price); a++)
        NEW(&m->memory, *by_price[a], m->count);
    NEW(&m->memory, m->jacobian, (size_t)m->count * (size_t)m->count);
    NEW(&m->memory, m->typical_goods_price, nodes);
    NEW(&m->memory, m->goods_price, nodes);
    NEW(&m->memory, m->gradient, signals);
    NEW(&m->memory, m->own_gradient, signals);
    NEW(&m->memory, m->hessian, signals * signals);
    NEW(&m->memory, m->own_hessian, signals * signals);
    NEW(&m->memory, m->product, signals * nodes);
    NEW(&m->memory, m->square, nodes * nodes);
    NEW(&m->memory, m->own_price, world_cell(w, w->regions, 0));
    NEW(&m->memory, m->answered, w->regions);
    return NULL;
}

static double marginal_utility(const climate_model *w, int r, int node)
{
    return w->region[r].nodes[node].utility *
           pow(w->economy[world_cell(w, r, node)].spent, -w->region[r].elasticity);
}

/* Leaves the node's marginal damage in `by_node`. */
static void size_node(markets *m, int node)
{
    climate_model *w = m->world;
    double output = 0, unabated = 0, backstop = 0, goods = 0;
    for (int r = 0; r < w->regions; r++) {
        double gross = w->economy[world_cell(w, r, node)].gross;
        goods += gross * log(marginal_utility(w, r, node) / marginal_utility(w, r, 0));
        output += gross;
    }
    m->typical_goods_price[node] = exp(goods / output);
    m->by_node[node] = 0;
    for (int r = 0; r < w->regions; r++) {
        const economy *e = &w->economy[world_cell(w, r, node)];
        growth_node *n = &w->region[r].nodes[node];
        double worth =
            w->policy == TRADE ? m->typical_goods_price[node] : marginal_utility(w, r, node);
        n->stake[SAVINGS] = worth * e->gross;
        n->stake[CONTROL] = worth * e->gross * n->abatement;
        n->stake[SAVINGS] *= w->policy == TRADE ? TRADERS_STAKE : 1;
        backstop += worth * e->gross * n->abatement * w->region[r].exponent;
        unabated += n->intensity * e->gross;
        m->by_node[node] -= worth * e->gross * e->spared[1];
    }
    m->start[node] = w->emissions[node];
    m->typical_price[node] = m->typical_quantity[node] = unabated;
    if (m->goods > m->carbon) {
        m->start[m->carbon + node] =
            (w->limited ? FIRST_LIMITED_PRICE : FIRST_PRICE) * backstop / unabated;
        m->typical_price[m->carbon + node] = backstop / unabated;
    }
    if (w->policy == TRADE) {
        m->lower[m->carbon + node] = 0;
        m->typical_quantity[m->carbon + node] = unabated;
        m->typical_price[m->goods + node] = 1;
        m->typical_quantity[m->goods + node] = output;
    }
}

/* The damage that a node's emissions do may be far above the cost of abating them all. */
static void size_by_damage(markets *m, int node)
{
    const climate_model *w = m->world;
    int n = w->time.count, at = m->carbon + node;
    double damage = cblas_ddot(n, w->air.slopes + node, n, m->by_node, 1);
    m->start[at] = w->limited ? fmax(damage, m->start[at]) : damage;
    m->typical_quantity[at] = m->typical_price[at] = fmax(m->typical_price[at], damage);
}

static void size_by_budget(markets *m, int node)
{
    int at = m->carbon + node;
    double least = BUDGET_PRICE * m->world->probability[node] * m->typical_price[m->carbon];
    m->typical_quantity[at] = m->typical_price[at] = fmax(m->typical_price[at], least);
    m->start[at] = fmax(m->start[at], least);
}

/* Under a carbon price far above the cost of abating, a control would come closer to its bound
 * than a double can resolve, so its stake is raised. */
static void raise_stakes(markets *m, int node)
{
    climate_model *w = m->world;
    for (int r = 0; r < w->regions; r++) {
        growth_node *n = &w->region[r].nodes[node];
        double unabated = n->intensity * w->economy[world_cell(w, r, node)].gross;
        n->stake[CONTROL] += LEAST_STAKE * m->typical_price[m->carbon + node] * unabated;
    }
}

/* A limit's typical quantity is the most that one period's emissions change it by. */
static void size_limit(markets *m, int at)
{
    const climate_model *w = m->world;
    limit_row row = m->limit_rows[at - m->limits];
    double most = 0;
    world_limited(w, row.kind, row.node, w->emissions, m->by_node);
    for (int k = 0; k < w->time.count; k++)
        most = fmax(most, m->by_node[k] * m->typical_price[k]);
    m->typical_quantity[at] = most;
    m->typical_price[at] =
        m->typical_price[row.node] * m->typical_price[m->carbon + row.node] / most;
    m->lower[at] = 0;
}

failure *markets_create(markets *m, climate_model *w, const oracle *regions, decomposition *d)
{
    m->world = w;
    TRY(world_begin(w));
    TRY(growth_create(&m->grower, &w->time, w->policy == TRADE));
    TRY(lay_out(m));
    TRY(allocate(m));
    for (int at = 0; at < m->count; at++) {
        m->lower[at] = -INFINITY;
        m->upper[at] = INFINITY;
    }
    for (int node = 0; node < w->time.count; node++)
        size_node(m, node);
    for (int node = 0; world_cooperates(w) && node < w->time.count; node++)
        size_by_damage(m, node);
    for (int at = m->limits; at < m->count; at++) {
        /* The budget's rows come last, and the other limits keep to the finer prices. */
        for (int node = 0; m->limit_rows[at - m->limits].kind == BUDGET && node < w->time.count;
             node++)
            size_by_budget(m, node);
        size_limit(m, at);
    }
    for (int node = 0; world_cooperates(w) && node < w->time.count; node++)
        raise_stakes(m, node);
    /* The goods of the first period are the numeraire. Their market clears when all the others do.
     */
    if (w->policy == TRADE)
        m->lower[m->goods] = m->upper[m->goods] = 0;
    *d = (decomposition){.price_count = m->count,
                         .block_count = w->regions,
                         .default_groups = GROUPS,
                         .lower = m->lower,
                         .upper = m->upper,
                         .start = m->start,
                         .curvature = {m->typical_price, m->typical_quantity},
                         .maximises = true,
                         .oracle = regions,
                         .problem = m};
    return NULL;
}

void markets_free(markets *m)
{
    arena_free(&m->grower.memory);
    arena_free(&m->memory);
}

void markets_set_prices(markets *m, const double *price)
{
    climate_model *w = m->world;
    atmosphere_run(&w->air, price);
    for (int node = 0; w->policy == TRADE && node < w->time.count; node++)
        m->goods_price[node] = m->typical_goods_price[node] * exp(price[m->goods + node]);
    m->grower.signal[CARBON_PRICE] = price + m->carbon;
    m->grower.signal[TEMPERATURE] = w->air.temperature;
    m->grower.signal[GOODS_PRICE] = m->goods_price;
}

/* A region with the Negishi weight a consumes until a times its marginal utility equals the
 * price. */
double markets_demand(const markets *m, int region, double wealth, double *consumption)
{
    const growth_region *r = &m->world->region[region];
    double cost = 0;
    for (int node = 0; node < m->world->time.count; node++) {
        consumption[node] = pow(r->nodes[node].utility / m->goods_price[node], 1 / r->elasticity);
        cost += m->goods_price[node] * consumption[node];
    }
    for (int node = 0; node < m->world->time.count; node++)
        consumption[node] *= wealth / cost;
    return pow(wealth / cost, r->elasticity);
}
