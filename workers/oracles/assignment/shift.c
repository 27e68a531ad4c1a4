#include "workers/oracles/assignment/shift.h"

enum { MOST_POOR_VISITS = 5 }; /* a detour is skipped in under 2^this sweeps */

/* Effort is counted in links priced. A visit costs this many besides, and a shift this many for
 * each of its links. */
enum { VISIT_EFFORT = 20, SHIFT_EFFORT = 4 };

typedef struct side_cost {
    double price, slope;
} side_cost;

static side_cost cost_of_side(const local_prices *prices, const int *links, int count)
{
    side_cost sum = {0, 0};
    for (int i = 0; i < count; i++) {
        sum.price += prices->links[links[i]].price;
        sum.slope += prices->links[links[i]].slope;
    }
    return sum;
}

/* Takes `wanted` from the origins one after another, and gives back in the opposite order. That
 * leaves at most one of them split across the two sides, and the others need no detour. */
static void share_out(lanes *amount, double wanted, int from)
{
    for (int i = 0; i < LANES; i++) {
        double *own = &amount->at[from ? LANES - 1 - i : i];
        *own = *own < wanted ? *own : wanted;
        wanted -= *own;
    }
}

/* Returns what the detour had to gain: the difference in price times the flow that could move. */
static double visit(batch *b, detour *d, const lane_kernels *kernels, local_prices *prices,
                    shift_log *log)
{
    side_cost cost[2] = {cost_of_side(prices, detour_side(b, d, 0), d->length[0]),
                         cost_of_side(prices, detour_side(b, d, 1), d->length[1])};
    b->sweep.effort += VISIT_EFFORT + d->length[0] + d->length[1];
    cost[0].price += d->surcharge;
    int from = d->length[1] && cost[1].price > cost[0].price, to = !from;
    double difference = cost[from].price - cost[to].price;
    /* A cycle is emptied even if it is free, because it would keep find_detours from following the
     * flow. */
    if (difference == 0 && d->length[to])
        return 0;
    const int *losing = detour_side(b, d, from), *gaining = detour_side(b, d, to);
    lanes amount;
    double movable = kernels->least(b->flow, losing, d->length[from], &amount);
    if (movable == 0)
        return 0;

    double slope = cost[0].slope + cost[1].slope, total = movable;
    if (d->length[to] && difference < slope * movable)
        total = difference / slope;
    if (d->length[to] && prices->query->threshold)
        total = local_prices_safe_step(prices, (link_run){losing, d->length[from]},
                                       (link_run){gaining, d->length[to]}, difference, total);
    if (total < movable)
        share_out(&amount, total, from);
    prices->constant += from ? total * d->surcharge : -total * d->surcharge;
    kernels->subtract(b->flow, losing, d->length[from], &amount);
    kernels->add(b->flow, gaining, d->length[to], &amount);
    for (int i = 0; i < d->length[from]; i++)
        local_prices_move(prices, losing[i], -total);
    for (int i = 0; i < d->length[to]; i++)
        local_prices_move(prices, gaining[i], total);

    past_shift *past = &log->at[log->count++];
    past->batch = b;
    past->detour = d;
    past->from = from;
    COPY(past->amount, amount.at, LANES);
    d->idle = 0;
    b->sweep.effort += SHIFT_EFFORT * (d->length[0] + d->length[1]);
    return difference * movable;
}

failure *shift_batch(batch *b, const lane_kernels *kernels, local_prices *prices, double worthwhile,
                     double *allowance, shift_log *log)
{
    RESERVE(*log, log->count + b->detours.count);
    double before = b->sweep.effort, limit = prices->query->sliced ? before + *allowance : INFINITY;
    while (b->sweep.next < b->detours.count && b->sweep.effort <= limit) {
        detour *d = &b->detours.at[b->sweep.next++];
        b->sweep.effort++;
        if (d->skipped_sweeps) {
            d->skipped_sweeps--;
            continue;
        }
        double gain = visit(b, d, kernels, prices, log);
        b->sweep.excess += gain;
        if (gain > worthwhile) {
            d->poor_visits = 0;
        } else {
            d->skipped_sweeps = (uint8_t)((1 << d->poor_visits) - 1);
            d->poor_visits =
                d->poor_visits < MOST_POOR_VISITS ? d->poor_visits + 1 : MOST_POOR_VISITS;
        }
    }
    *allowance -= b->sweep.effort - before;
    if (b->sweep.next == b->detours.count) {
        b->excess = b->sweep.excess;
        b->effort = b->sweep.effort;
        ZERO(&b->sweep, 1);
    }
    return NULL;
}

double shift_expected_effort(const batch *b)
{
    /* About half of the detours will have flow shifted. */
    return VISIT_EFFORT * (double)b->detours.count +
           (1 + SHIFT_EFFORT / 2.0) * (double)b->links.count;
}

void shift_back(const shift_log *log, const lane_kernels *kernels, double share)
{
    /* All flow is given back before any is taken, so that none is negative in between. */
    for (int taking = 0; taking < 2; taking++)
        for (size_t k = 0; k < log->count; k++) {
            const past_shift *past = &log->at[k];
            int side = taking ? !past->from : past->from;
            lanes amount;
            for (int lane = 0; lane < LANES; lane++)
                amount.at[lane] = (1 - share) * past->amount[lane];
            (taking ? kernels->subtract
                    : kernels->add)(past->batch->flow, detour_side(past->batch, past->detour, side),
                                    past->detour->length[side], &amount);
        }
}
