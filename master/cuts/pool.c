#include "master/cuts/pool.h"

#include "common/base/random.h"

#include <math.h>

void pool_free(pool *p)
{
    cuts_free(&p->cuts);
    cuts_free(&p->spare);
    free(p->sum.at);
    free(p->newest.at);
    free(p->older.at);
}

static void adopt_spare(pool *p)
{
    cut_list old = p->cuts;
    p->cuts = p->spare;
    p->spare = old;
    cuts_clear(&p->spare);
}

static bool same_slope(const cut_list *left, int j, const cut_list *right, int k)
{
    const cut *a = &left->cuts.at[j], *b = &right->cuts.at[k];
    if (a->length != b->length || a->feasibility != b->feasibility)
        return false;
    for (size_t e = 0; e < (size_t)a->length; e++)
        if (left->index.at[a->first + e] != right->index.at[b->first + e] ||
            left->value.at[a->first + e] != right->value.at[b->first + e])
            return false;
    return true;
}

/* Goes by three of the entries: that tells most sparse cuts apart, at no cost for long ones. */
static int *chain_of(pool *p, const cut_list *list, int j)
{
    const cut *c = &list->cuts.at[j];
    uint64_t key = (uint64_t)c->group << 32 | (uint64_t)c->length;
    for (int half = 0; c->length && half <= 2; half++)
        key = key * 1000003 +
              (uint64_t)list->index.at[c->first + (size_t)((c->length - 1) * half / 2)];
    return &p->newest.at[random_scramble(key) & (p->newest.count - 1)];
}

static failure *add_to_spare(pool *p, const cut_list *from, int j)
{
    int *chain = chain_of(p, from, j);
    APPEND(p->older, *chain);
    *chain = cuts_count(&p->spare);
    return cuts_copy(&p->spare, from, j);
}

static failure *add_unless_known(pool *p, const cut_list *fresh, int k, int pass)
{
    cut_list *to = &p->spare;
    const cut *new_cut = &fresh->cuts.at[k];
    for (int j = *chain_of(p, fresh, k);
         !p->keep_duplicates && j >= 0 && to->cuts.at[j].group == new_cut->group;
         j = p->older.at[j]) {
        cut *old = &to->cuts.at[j];
        if (!same_slope(to, j, fresh, k))
            continue;
        if (new_cut->constant >= old->constant)
            return NULL;
        /* The deeper one takes the other's place, if its primal combination fits there. */
        if (new_cut->combination_length == 0 && old->combination_length == (pass >= 0)) {
            old->constant = new_cut->constant;
            if (old->combination_length)
                to->index.at[old->first + (size_t)old->length] = pass;
            return NULL;
        }
    }
    TRY(add_to_spare(p, fresh, k));
    return pass >= 0 ? cuts_extend_combination(to, pass, 1) : NULL;
}

failure *pool_add(pool *p, const cut_list *fresh, int pass)
{
    size_t chains = 1;
    while (chains < fresh->cuts.count)
        chains *= 2;
    RESIZE(p->newest, chains);
    memset(p->newest.at, -1, chains * sizeof *p->newest.at);
    p->older.count = 0;

    int j = 0;
    for (int k = 0; k < cuts_count(fresh); k++) {
        for (; j < cuts_count(&p->cuts) && p->cuts.cuts.at[j].group <= fresh->cuts.at[k].group; j++)
            TRY(add_to_spare(p, &p->cuts, j));
        TRY(add_unless_known(p, fresh, k, pass));
    }
    for (; j < cuts_count(&p->cuts); j++)
        TRY(cuts_copy(&p->spare, &p->cuts, j));
    adopt_spare(p);
    return NULL;
}

static int group_end(const cut_list *list, int first)
{
    int end = first;
    while (end < cuts_count(list) && list->cuts.at[end].group == list->cuts.at[first].group)
        end++;
    return end;
}

void pool_weigh(pool *p, const model *m)
{
    cut *all = p->cuts.cuts.at;
    /* A group's only cut is not in the model, and has all the weight. */
    for (int j = 0; j < cuts_count(&p->cuts); j++)
        all[j].weight = !all[j].feasibility;
    for (int j = 0; j < model_cut_count(m); j++)
        if (m->source.at[j] >= 0)
            all[m->source.at[j]].weight = m->weight.at[j];

    for (int first = 0, end = 0; first < cuts_count(&p->cuts); first = end) {
        end = group_end(&p->cuts, first);
        double sum = 0;
        for (int j = first; j < end; j++)
            sum += all[j].feasibility ? 0 : all[j].weight;
        for (int j = first; j < end; j++)
            all[j].weight /= all[j].feasibility ? 1 : sum;
    }
}

double pool_recover(const pool *p, reproducible_sum *sums, double *quantity, int price_count)
{
    const cut_list *list = &p->cuts;
    /* A cut from wild prices may be huge and all but weightless. A grid to fit its entries would
     * round the other cuts away, and what was left would seem to prove a bound. */
    double largest = 0, largest_constant = 0, constant = 0;
    for (int j = 0; j < cuts_count(list); j++) {
        largest = fmax(largest, list->cuts.at[j].weight * cut_largest_entry(list, j));
        largest_constant =
            fmax(largest_constant, fabs(list->cuts.at[j].weight * list->cuts.at[j].constant));
    }
    reproducible_sum_begin(sums, largest, list->cuts.count);
    for (int j = 0; j < cuts_count(list); j++) {
        const cut *c = &list->cuts.at[j];
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++)
            reproducible_sum_add(sums, list->index.at[e], c->weight * list->value.at[e]);
    }
    ZERO(quantity, price_count);
    reproducible_sum_end(sums, price_count, quantity);

    reproducible_sum_begin(sums, largest_constant, list->cuts.count);
    for (int j = 0; j < cuts_count(list); j++)
        reproducible_sum_add(sums, 0, list->cuts.at[j].weight * list->cuts.at[j].constant);
    reproducible_sum_end(sums, 1, &constant);
    return constant;
}

void pool_least_values(const pool *p, const double *price, double *by_group)
{
    for (int first = 0, end = 0; first < cuts_count(&p->cuts); first = end) {
        end = group_end(&p->cuts, first);
        double least = INFINITY;
        for (int j = first; j < end; j++)
            if (!p->cuts.cuts.at[j].feasibility)
                least = fmin(least, p->cuts.cuts.at[j].constant + cut_dot(&p->cuts, j, price));
        by_group[p->cuts.cuts.at[first].group] = least;
    }
}

failure *pool_drop_light(pool *p, double least)
{
    for (int j = 0; j < cuts_count(&p->cuts); j++)
        if (p->cuts.cuts.at[j].feasibility || p->cuts.cuts.at[j].weight >= least)
            TRY(cuts_copy(&p->spare, &p->cuts, j));
    adopt_spare(p);
    return NULL;
}

/* Weights are counted in classes, a few to each power of two, so that ranks can add their counts.
 */
enum { WEIGHT_CLASSES = 512, CLASSES_PER_OCTAVE = 4 };

static int weight_class(const cut *c)
{
    double from_top = WEIGHT_CLASSES / 4.0 - CLASSES_PER_OCTAVE * log2(c->weight);
    return (int)fmin(fmax(from_top, 0), WEIGHT_CLASSES - 1);
}

failure *pool_keep_heaviest(pool *p, const comm *holders, int most)
{
    const cut *all = p->cuts.cuts.at;
    double members[WEIGHT_CLASSES] = {0}, kept = 0;
    for (int j = 0; j < cuts_count(&p->cuts); j++)
        members[weight_class(&all[j])]++;
    comm_sum(holders, members, WEIGHT_CLASSES);
    int classes = 0;
    while (classes < WEIGHT_CLASSES && kept < most)
        kept += members[classes++];

    for (int first = 0, end = 0; first < cuts_count(&p->cuts); first = end) {
        end = group_end(&p->cuts, first);
        int heaviest = -1;
        for (int j = first; j < end; j++)
            if (!all[j].feasibility && (heaviest < 0 || all[j].weight > all[heaviest].weight))
                heaviest = j;
        for (int j = first; j < end; j++)
            if (j == heaviest || weight_class(&all[j]) < classes)
                TRY(cuts_copy(&p->spare, &p->cuts, j));
    }
    adopt_spare(p);
    return NULL;
}

failure *pool_keep_groups(pool *p, block_range groups)
{
    TRY(cuts_copy_groups(&p->spare, &p->cuts, groups));
    adopt_spare(p);
    return NULL;
}

/* How many cuts of the same group and kind come before cut j when the heaviest go first. */
static int place_by_weight(const cut *all, int first, int end, int j)
{
    int place = 0;
    for (int k = first; k < end; k++)
        place += all[k].feasibility == all[j].feasibility &&
                 (all[k].weight > all[j].weight || (all[k].weight == all[j].weight && k > j));
    return place;
}

/* Adds cut j to the pool's `sum`: its slope, and after all the prices its primal combination by
 * pass. */
static failure *add_to_mean(pool *p, int j, int price_count, cut *mean)
{
    const cut *c = &p->cuts.cuts.at[j];
    const int *pass = p->cuts.index.at + c->first + c->length;
    const double *share = p->cuts.value.at + c->first + c->length;
    int last = -1;
    for (int e = 0; e < c->combination_length; e++)
        last = pass[e] > last ? pass[e] : last;
    while (p->sum.count < (size_t)price_count + (size_t)(last + 1))
        APPEND(p->sum, 0);
    cut_add_to(&p->cuts, j, c->weight, p->sum.at);
    for (int e = 0; e < c->combination_length; e++)
        p->sum.at[price_count + pass[e]] += c->weight * share[e];
    mean->constant += c->weight * c->constant;
    mean->weight += c->weight;
    return NULL;
}

static failure *prune_kind(pool *p, int first, int end, bool feasibility, int most, int price_count)
{
    const cut *all = p->cuts.cuts.at;
    int count = 0;
    for (int j = first; j < end; j++)
        count += all[j].feasibility == feasibility;
    /* Making room for several at once keeps the means from piling up. */
    int kept = count > most ? most - 1 - most / 8 : count;

    cut mean = {.group = all[first].group, .feasibility = feasibility};
    p->sum.count = 0;
    for (int j = first; j < end; j++) {
        if (all[j].feasibility != feasibility)
            continue;
        bool stays = kept == count || place_by_weight(all, first, end, j) < kept;
        TRY(stays ? cuts_copy(&p->spare, &p->cuts, j) : add_to_mean(p, j, price_count, &mean));
    }
    if (mean.weight == 0)
        return NULL;
    mean.constant /= mean.weight;
    for (size_t i = 0; i < p->sum.count; i++)
        p->sum.at[i] /= mean.weight;
    TRY(cuts_add_dense(&p->spare, mean, p->sum.at, price_count));
    for (size_t i = (size_t)price_count; i < p->sum.count; i++)
        if (p->sum.at[i] != 0 || i + 1 == p->sum.count)
            TRY(cuts_extend_combination(&p->spare, (int)i - price_count, p->sum.at[i]));
    return NULL;
}

failure *pool_prune(pool *p, int most, int price_count)
{
    for (int first = 0, end = 0; first < cuts_count(&p->cuts); first = end) {
        end = group_end(&p->cuts, first);
        TRY(prune_kind(p, first, end, true, most, price_count));
        TRY(prune_kind(p, first, end, false, most, price_count));
    }
    adopt_spare(p);
    return NULL;
}
