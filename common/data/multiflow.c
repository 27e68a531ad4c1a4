#include "common/data/multiflow.h"

#include <math.h>

static int by_commodity_and_link(const void *left, const void *right)
{
    const offer *a = left, *b = right;
    return a->commodity != b->commodity ? a->commodity - b->commodity : a->link - b->link;
}

static int by_commodity_and_node(const void *left, const void *right)
{
    const node_supply *a = left, *b = right;
    if (a->commodity != b->commodity)
        return a->commodity - b->commodity;
    return a->node != b->node ? a->node - b->node
                              : (a->amount > b->amount) - (a->amount < b->amount);
}

/* Most files are in order already. */
static void sort_unless_sorted(void *items, size_t count, size_t size,
                               int (*compare)(const void *, const void *))
{
    size_t sorted = 1;
    while (sorted < count &&
           compare((char *)items + (sorted - 1) * size, (char *)items + sorted * size) <= 0)
        sorted++;
    if (sorted < count)
        qsort(items, count, size, compare);
}

failure *multiflow_index(multiflow *f)
{
    sort_unless_sorted(f->offers.at, f->offers.count, sizeof(offer), by_commodity_and_link);
    sort_unless_sorted(f->supplies.at, f->supplies.count, sizeof(node_supply),
                       by_commodity_and_node);
    NEW(&f->memory, f->first_offer, (size_t)f->commodity_count + 2);
    NEW(&f->memory, f->first_supply, (size_t)f->commodity_count + 2);
    for (size_t i = 0; i < f->offers.count; i++)
        f->first_offer[f->offers.at[i].commodity + 2]++;
    for (size_t i = 0; i < f->supplies.count; i++)
        f->first_supply[f->supplies.at[i].commodity + 2]++;
    for (int k = 0; k <= f->commodity_count; k++) {
        f->first_offer[k + 1] += f->first_offer[k];
        f->first_supply[k + 1] += f->first_supply[k];
    }
    return NULL;
}

void multiflow_free(multiflow *f)
{
    free(f->tail.at);
    free(f->head.at);
    free(f->given_node.at);
    free(f->capacity.at);
    free(f->offers.at);
    free(f->supplies.at);
    arena_free(&f->memory);
    *f = (multiflow){0};
}

failure *multiflow_pack(const multiflow *f, record *to)
{
    RECORD_PUT(to, "node_count", &f->node_count, 1);
    RECORD_PUT(to, "commodity_count", &f->commodity_count, 1);
    RECORD_PUT_LIST(to, "tail", f->tail);
    RECORD_PUT_LIST(to, "head", f->head);
    RECORD_PUT_LIST(to, "given_node", f->given_node);
    RECORD_PUT_LIST(to, "capacity", f->capacity);
    RECORD_PUT_LIST(to, "offers", f->offers);
    RECORD_PUT_LIST(to, "supplies", f->supplies);
    return NULL;
}

failure *multiflow_unpack(multiflow *f, const record *from)
{
    RECORD_GET(from, "node_count", &f->node_count, 1);
    RECORD_GET(from, "commodity_count", &f->commodity_count, 1);
    RECORD_GET_LIST(from, "tail", f->tail);
    RECORD_GET_LIST(from, "head", f->head);
    RECORD_GET_LIST(from, "given_node", f->given_node);
    RECORD_GET_LIST(from, "capacity", f->capacity);
    RECORD_GET_LIST(from, "offers", f->offers);
    RECORD_GET_LIST(from, "supplies", f->supplies);
    return multiflow_index(f);
}

void multiflow_offers_to(const multiflow *f, int commodity, const offer **by_link)
{
    const int runs[] = {EVERY_COMMODITY + 1, commodity + 1};
    for (int a = 0; a < multiflow_link_count(f); a++)
        by_link[a] = NULL;
    for (int run = 0; run < 2; run++)
        for (int i = f->first_offer[runs[run]]; i < f->first_offer[runs[run] + 1]; i++)
            by_link[f->offers.at[i].link] =
                multiflow_room(f, &f->offers.at[i]) > 0 ? &f->offers.at[i] : NULL;
}

void multiflow_add_supplies(const multiflow *f, int commodity, double share, double *by_node)
{
    const int runs[] = {EVERY_COMMODITY + 1, commodity + 1};
    for (int run = 0; run < 2; run++)
        for (int i = f->first_supply[runs[run]]; i < f->first_supply[runs[run] + 1]; i++)
            by_node[f->supplies.at[i].node] += share * f->supplies.at[i].amount;
}

double multiflow_room(const multiflow *f, const offer *o)
{
    return fmin(o->capacity, o->resource == NO_RESOURCE ? INFINITY : f->capacity.at[o->resource]);
}
