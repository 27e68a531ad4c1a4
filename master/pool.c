#include "master/pool.h"

#include "common/sum.h"

#include <math.h>

void pool_free(pool *p)
{
    cuts_free(&p->cuts);
    cuts_free(&p->spare);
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

static failure *add_unless_known(cut_list *to, const cut_list *fresh, int k)
{
    const cut *new_cut = &fresh->cuts.at[k];
    for (int j = cuts_count(to) - 1; j >= 0 && to->cuts.at[j].group == new_cut->group; j--)
        if (same_slope(to, j, fresh, k)) {
            to->cuts.at[j].constant = fmin(to->cuts.at[j].constant, new_cut->constant);
            return NULL;
        }
    return cuts_copy(to, fresh, k);
}

failure *pool_add(pool *p, const cut_list *fresh)
{
    int j = 0;
    for (int k = 0; k < cuts_count(fresh); k++) {
        for (; j < cuts_count(&p->cuts) && p->cuts.cuts.at[j].group <= fresh->cuts.at[k].group; j++)
            TRY(cuts_copy(&p->spare, &p->cuts, j));
        TRY(add_unless_known(&p->spare, fresh, k));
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
        all[j].weight = 1;
    for (int j = 0; j < model_cut_count(m); j++)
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

double pool_recover(const pool *p, double *quantity, int price_count)
{
    precise_sum constant = {0};
    ZERO(quantity, price_count);
    for (int j = 0; j < cuts_count(&p->cuts); j++) {
        const cut *c = &p->cuts.cuts.at[j];
        cut_add_to(&p->cuts, j, c->weight, quantity);
        sum_add(&constant, c->weight * c->constant);
    }
    return sum_value(constant);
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

static failure *prune_kind(pool *p, int first, int end, bool feasibility, int most, double *sum,
                           int price_count)
{
    const cut *all = p->cuts.cuts.at;
    int count = 0;
    for (int j = first; j < end; j++)
        count += all[j].feasibility == feasibility;
    /* Making room for several at once keeps the means from piling up. */
    int kept = count > most ? most - 1 - most / 8 : count;

    cut mean = {.group = all[first].group, .feasibility = feasibility};
    if (kept < count)
        ZERO(sum, price_count);
    for (int j = first; j < end; j++) {
        if (all[j].feasibility != feasibility)
            continue;
        if (kept == count || place_by_weight(all, first, end, j) < kept) {
            TRY(cuts_copy(&p->spare, &p->cuts, j));
            continue;
        }
        cut_add_to(&p->cuts, j, all[j].weight, sum);
        mean.constant += all[j].weight * all[j].constant;
        mean.weight += all[j].weight;
    }
    if (mean.weight == 0)
        return NULL;
    mean.constant /= mean.weight;
    for (int i = 0; i < price_count; i++)
        sum[i] /= mean.weight;
    return cuts_add_dense(&p->spare, mean, sum, price_count);
}

failure *pool_prune(pool *p, int most, double *scratch, int price_count)
{
    for (int first = 0, end = 0; first < cuts_count(&p->cuts); first = end) {
        end = group_end(&p->cuts, first);
        TRY(prune_kind(p, first, end, true, most, scratch, price_count));
        TRY(prune_kind(p, first, end, false, most, scratch, price_count));
    }
    adopt_spare(p);
    return NULL;
}
