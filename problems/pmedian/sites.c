#include "problems/pmedian/sites.h"

#include "common/base/sum.h"

/* The newest answer's share of the running mean. */
static const double NEWEST_SHARE = 0.05;

failure *sites_create(site_oracle *m, neighbours *lists, int medians)
{
    int count = lists->metric->count;
    *m = (site_oracle){count, medians, .state = NULL};
    double **by_price[] = {&m->gain, &m->mean, &m->demand, &m->slope, &m->values};
    for (size_t a = 0; a < COUNT_OF(by_price); a++)
        NEW(&m->memory, *by_price[a], count + 1);
    NEW(&m->memory, m->state, count + 1);
    NEW(&m->memory, m->index, count + 1);
    NEW(&m->memory, m->order, count);
    for (int i = 0; i < count; i++)
        m->demand[i] = 1;
    m->demand[count] = -medians * sites_fee_scale(m);
    TRY(marks_create(&m->served, &m->memory, count + 1));
    return reverse_neighbours_create(&m->reverse_neighbours, lists);
}

void sites_free(site_oracle *m)
{
    reverse_neighbours_free(&m->reverse_neighbours);
    arena_free(&m->memory);
}

/* A site serves about count / medians customers. The fee is scaled by the root of that, so that its
 * steps match those of their prices. */
double sites_fee_scale(const site_oracle *m)
{
    return sqrt((double)m->count / m->medians);
}

static double gain_of(site_oracle *m, int site, const double *price)
{
    const int *customer = m->reverse_neighbours.customer.at;
    const double *cost = m->reverse_neighbours.cost.at;
    double gain = 0;
    int served = 0;
    FOR_REVERSE_NEIGHBOURS (e, &m->reverse_neighbours, site) {
        double loss = cost[e] - price[customer[e]];
        gain += loss - fabs(loss); /* twice the negative part, without a branch */
        served += loss < 0;
    }
    m->work += 10 + 2 * served;
    return gain / 2;
}

/* Takes the site's customers into `slope`. Returns their cost. */
static double serve(site_oracle *m, int site, const double *price)
{
    double cost = 0;
    FOR_REVERSE_NEIGHBOURS (e, &m->reverse_neighbours, site) {
        int i = m->reverse_neighbours.customer.at[e];
        if (m->reverse_neighbours.cost.at[e] < price[i]) {
            cost += m->reverse_neighbours.cost.at[e];
            m->slope[i]--;
            marks_add(&m->served, i);
        }
    }
    return cost;
}

static failure *close_cut(site_oracle *m, double cost, answer *out)
{
    cut shape = {
        .length = marks_drain(&m->served, m->index), .group = out->group, .constant = cost};
    for (int e = 0; e < shape.length; e++) {
        m->values[e] = m->slope[m->index[e]];
        m->slope[m->index[e]] = 0;
    }
    return cuts_add(out->cuts, shape, m->index, m->values);
}

failure *sites_choose(site_oracle *m, const double *price, double *bound)
{
    TRY(reverse_neighbours_cover(&m->reverse_neighbours, price));
    m->open = m->free = 0;
    for (int site = 0; site < m->count; site++)
        m->open += m->state[site] == SITE_OPEN;
    for (int site = 0, open = 0; site < m->count; site++) {
        if (m->state[site] == SITE_CLOSED)
            continue;
        m->gain[site] = gain_of(m, site, price);
        m->order[m->state[site] == SITE_OPEN ? open++ : m->open + m->free++] =
            (ranked){m->gain[site], site};
    }
    m->wanted = m->medians - m->open;
    rank_least(m->order + m->open, m->free, m->wanted + 1);
    precise_sum sum = {sum_of(price, m->count), 0};
    for (int place = 0; place < m->medians; place++)
        sum_add(&sum, m->order[place].key);
    *bound = sum_value(sum);
    m->work += 40.0 * m->count + 100 * m->medians;
    return NULL;
}

double sites_fee(const site_oracle *m)
{
    const ranked *last = &m->order[m->medians - 1];
    return -(last->key + last[m->free > m->wanted].key) / 2;
}

static failure *evaluate_whole(void *state, const query *call, answer *out)
{
    site_oracle *m = ((block_run *)state)->problem;
    double cost = 0, share = fmax(NEWEST_SHARE, 1.0 / (call->pass + 1));
    TRY(sites_choose(m, call->price, &out->value));
    out->value -= sum_of(call->price, m->count);
    for (int site = 0; site < m->count; site++)
        m->mean[site] *= 1 - share;
    for (int place = 0; place < m->medians; place++) {
        cost += serve(m, m->order[place].id, call->price);
        m->mean[m->order[place].id] += share;
    }
    return close_cut(m, cost, out);
}

void sites_decompose_whole(site_oracle *m, decomposition *d)
{
    static const oracle BEST = {.open = block_run_open, .close = free, .evaluate = evaluate_whole};
    *d = (decomposition){.price_count = m->count,
                         .block_count = 1,
                         .smooth = smooth_linear(m->demand),
                         .oracle = &BEST,
                         .problem = m};
}

static failure *cover(void *problem, const query *call, bool exact)
{
    (void)exact;
    return reverse_neighbours_cover(&((site_oracle *)problem)->reverse_neighbours, call->price);
}

/* At first, a site within this share of the fee gives its cut too: the next prices are apt to
 * favour it. */
static const double NEARLY_PAYING = 0.003;

static failure *evaluate_each(void *state, const query *call, answer *out)
{
    const block_run *run = state;
    site_oracle *m = run->problem;
    double scale = sites_fee_scale(m), fee = scale * call->price[m->count], cost = 0;
    double nearly = run->blocks.count == 1 && call->pass == 0 ? NEARLY_PAYING * fabs(fee) : 0;
    TRY(close_cut(m, 0, out));
    for (int site = run->blocks.first; site < run->blocks.first + run->blocks.count; site++) {
        double value = fee + gain_of(m, site, call->price);
        out->value += fmin(value, 0);
        if (value >= nearly)
            continue;
        cost += serve(m, site, call->price);
        m->slope[m->count] += scale;
        marks_add(&m->served, m->count);
    }
    return m->slope[m->count] > 0 ? close_cut(m, cost, out) : NULL;
}

void sites_decompose_each(site_oracle *m, decomposition *d)
{
    static const oracle EACH = {
        .open = block_run_open, .close = free, .prepare = cover, .evaluate = evaluate_each};
    *d = (decomposition){.price_count = m->count + 1,
                         .block_count = m->count,
                         .default_groups = m->count,
                         .smooth = smooth_linear(m->demand),
                         .primal = PRIMAL_IN_CUTS,
                         .steps = &MANY_CUTS_STEPS,
                         .oracle = &EACH,
                         .problem = m};
}
