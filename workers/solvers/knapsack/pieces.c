#include "workers/solvers/knapsack/pieces.h"

static failure *sort_pieces(packer *p, bool by_weight)
{
    size_t count = p->pieces.count;
    RESIZE(p->order, count);
    RESIZE(p->sorted, count);
    for (size_t i = 0; i < count; i++) {
        double weight = (double)p->pieces.at[i].weight;
        p->order.at[i] = (ranked){by_weight ? weight : -p->pieces.at[i].profit / weight, (int)i};
    }
    rank_all(p->order.at, (int)count);
    for (size_t i = 0; i < count; i++)
        p->sorted.at[i] = p->pieces.at[p->order.at[i].id];
    p->order.count = 0;
    p->work += 40 * (double)count;
    return NULL;
}

failure *pieces_by_efficiency(packer *p)
{
    return sort_pieces(p, false);
}

failure *pieces_by_weight(packer *p)
{
    return sort_pieces(p, true);
}

static bool repeats_the_last(const cut_list *list, cut shape, const int *items,
                             const double *copies)
{
    const cut *last = cuts_count(list) ? &list->cuts.at[cuts_count(list) - 1] : NULL;
    return last && last->length == shape.length && last->constant == shape.constant &&
           memcmp(list->index.at + last->first, items, (size_t)shape.length * sizeof *items) == 0 &&
           memcmp(list->value.at + last->first, copies, (size_t)shape.length * sizeof *copies) == 0;
}

failure *packing_add(packer *p, const knapsack *k)
{
    double *by_item = p->copies.at, *copies = by_item + k->count;
    for (size_t c = 0; c < p->chosen.count; c++) {
        const piece *each = &p->sorted.at[p->chosen.at[c]];
        by_item[each->item] += each->copies;
        marks_add(&p->packed, each->item);
    }
    for (size_t c = 0; c < p->idle.count; c++) {
        by_item[p->idle.at[c]] = copies_of(k, p->idle.at[c]);
        marks_add(&p->packed, p->idle.at[c]);
    }
    cut shape = {.length = marks_drain(&p->packed, p->items.at)};
    for (int e = 0; e < shape.length; e++) {
        int item = p->items.at[e];
        copies[e] = by_item[item];
        by_item[item] = 0;
        shape.constant += copies[e] * k->profit[item];
    }
    p->work += 10 * shape.length;
    if (repeats_the_last(&p->packings, shape, p->items.at, copies))
        return NULL;
    return cuts_add(&p->packings, shape, p->items.at, copies);
}

int packings_wanted(packer *p, const knapsack *k)
{
    int count = (int)p->order.count, wanted = count <= k->runners_up ? count : k->runners_up + 1;
    rank_least(p->order.at, count, wanted);
    while (wanted > 1 && p->order.at[wanted - 1].key > p->order.at[0].key + k->margin)
        wanted--;
    return wanted;
}
