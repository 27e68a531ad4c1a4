/* Swaps an open site for a closed one while that gains. As in Resende and Werneck (2007), a closed
 * site's best swap follows from the customers that it is nearer to than their second site. */
#include "problems/pmedian/swap.h"

#include "common/base/random.h"
#include "common/base/sum.h"

/* A swap must gain this share of the cost, which is more than a rounding error. */
static const double REAL_GAIN = 1e-12;

failure *swapper_create(swapper *s, neighbours *lists, int medians)
{
    int count = lists->metric->count;
    *s = (swapper){count, medians, .sites = NULL};
    int **whole[] = {&s->sites, &s->slot_of, &s->nearest, &s->second, &s->touched};
    double **real[] = {&s->near, &s->far, &s->radius, &s->loss, &s->regained};
    for (size_t a = 0; a < COUNT_OF(whole); a++) {
        NEW(&s->memory, *whole[a], count + 1);
        NEW(&s->memory, *real[a], count);
    }
    return reverse_neighbours_create(&s->reverse_neighbours, lists);
}

void swapper_free(swapper *s)
{
    reverse_neighbours_free(&s->reverse_neighbours);
    arena_free(&s->memory);
}

static double cost_between(const swapper *s, int customer, int site)
{
    const neighbours *lists = s->reverse_neighbours.lists;
    return lists->weight[customer] * metric_between(lists->metric, site, customer);
}

/* Each next site is drawn with a probability that follows what its place costs so far. */
void swapper_seed(swapper *s)
{
    random_stream random = {0};
    for (int i = 0; i < s->count; i++) {
        s->near[i] = INFINITY;
        s->slot_of[i] = -1;
    }
    for (int slot = 0; slot < s->medians; slot++) {
        double ticket = slot ? random_between(&random, 0, sum_of(s->near, s->count)) : 0;
        int site = -1;
        for (int i = 0; i < s->count && ticket >= 0; i++) {
            site = s->slot_of[i] < 0 ? i : site;
            ticket -= s->near[i];
        }
        s->sites[slot] = site;
        s->slot_of[site] = slot;
        for (int i = 0; i < s->count; i++)
            s->near[i] = i == site ? 0 : fmin(s->near[i], cost_between(s, i, site));
    }
}

static void consider(swapper *s, int i, int slot, double cost)
{
    if (cost < s->near[i]) {
        s->far[i] = s->near[i];
        s->second[i] = s->nearest[i];
        s->near[i] = cost;
        s->nearest[i] = slot;
    } else if (cost < s->far[i]) {
        s->far[i] = cost;
        s->second[i] = slot;
    }
}

/* Looks through the open sites or the customer's neighbours, whichever are likely to be fewer. */
static failure *find_nearest(swapper *s, int i)
{
    neighbours *lists = s->reverse_neighbours.lists;
    bool few = s->medians > 1 && (double)s->medians * s->medians < s->count;
    s->near[i] = s->far[i] = INFINITY;
    s->nearest[i] = s->second[i] = -1;
    for (int slot = 0; few && slot < s->medians; slot++)
        consider(s, i, slot, cost_between(s, i, s->sites[slot]));
    int k = 0;
    for (; k < s->count && s->second[i] < 0; k++) {
        TRY(neighbours_reach(lists, i, k));
        const ranked *next = &lists->of[i].at[k];
        if (s->slot_of[next->id] >= 0)
            consider(s, i, s->slot_of[next->id], next->key);
    }
    /* With one median, a customer has no second site. The cost of its furthest site stands in,
     * since no swap can leave it worse off. */
    if (s->second[i] < 0)
        s->far[i] = lists->of[i].at[s->count - 1].key;
    s->work += 20 + 3.0 * (few ? s->medians : k);
    return NULL;
}

/* Finds what closing each site would cost, and returns the slot where that is least. */
static int find_losses(swapper *s)
{
    int least = 0;
    ZERO(s->loss, s->medians);
    for (int i = 0; i < s->count; i++)
        s->loss[s->nearest[i]] += s->far[i] - s->near[i];
    for (int slot = 1; slot < s->medians; slot++)
        least = s->loss[slot] < s->loss[least] ? slot : least;
    return least;
}

/* Returns the gain of the best swap that opens this site. On entry `slot` is the median whose
 * closing loses least, and on return it is the one to close. */
static double best_swap(swapper *s, int site, int *slot)
{
    double gain = 0, least = s->loss[*slot];
    int touched = 0, seen = 0;
    FOR_REVERSE_NEIGHBOURS (e, &s->reverse_neighbours, site) {
        int i = s->reverse_neighbours.customer.at[e];
        double cost = s->reverse_neighbours.cost.at[e], near = s->near[i];
        if (cost >= s->radius[i] || cost >= s->far[i])
            continue;
        double back = s->far[i] - (cost > near ? cost : near);
        gain += cost < near ? near - cost : 0;
        s->touched[touched] = s->nearest[i];
        touched += s->regained[s->nearest[i]] == 0 && back > 0;
        s->regained[s->nearest[i]] += back;
        seen++;
    }
    for (const int *t = s->touched; t < s->touched + touched; t++) {
        double loss = s->loss[*t] - s->regained[*t];
        *slot = loss < least ? *t : *slot;
        least = fmin(loss, least);
        s->regained[*t] = 0;
    }
    s->work += 20 + 5.0 * seen;
    return gain - least;
}

static failure *make_swap(swapper *s, int site, int slot)
{
    s->slot_of[s->sites[slot]] = -1;
    s->slot_of[site] = slot;
    s->sites[slot] = site;
    for (int i = 0; i < s->count; i++)
        if (s->nearest[i] == slot || s->second[i] == slot)
            TRY(find_nearest(s, i));
        else
            consider(s, i, slot, cost_between(s, i, site));
    s->work += 7.0 * s->count;
    return NULL;
}

/* The radii stay as they are at the start, which can only make a later swap seem worse. */
static failure *sweep(swapper *s, const int *state, bool *gained)
{
    double real_gain = REAL_GAIN * sum_of(s->far, s->count);
    int cheapest = find_losses(s);
    COPY(s->radius, s->far, s->count);
    TRY(reverse_neighbours_cover(&s->reverse_neighbours, s->radius));
    *gained = false;
    for (int site = 0; site < s->count; site++) {
        int slot = cheapest;
        if (s->slot_of[site] >= 0 || state[site] == SITE_CLOSED ||
            best_swap(s, site, &slot) <= real_gain)
            continue;
        TRY(make_swap(s, site, slot));
        cheapest = find_losses(s);
        *gained = true;
    }
    return NULL;
}

failure *swapper_run(swapper *s, const int *state, int sweeps, tree *t)
{
    s->work = 0;
    for (int site = 0; site < s->count; site++)
        s->slot_of[site] = -1;
    for (int slot = 0; slot < s->medians; slot++)
        s->slot_of[s->sites[slot]] = slot;
    for (int i = 0; i < s->count; i++)
        TRY(find_nearest(s, i));
    for (bool gained = true; gained && sweeps > 0; sweeps--)
        TRY(sweep(s, state, &gained));
    t->work += s->work;
    return tree_offer(t, sum_of(s->near, s->count), s->sites, (size_t)s->medians);
}
