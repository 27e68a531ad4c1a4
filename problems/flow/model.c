#include "problems/flow/model.h"

#include <math.h>

double flow_link_capacity(const multiflow *f, int link)
{
    int resource = f->offers.at[link].resource;
    return resource == NO_RESOURCE ? INFINITY : f->capacity.at[resource];
}

bool flow_pair(const multiflow *f, int commodity, int *from, int *to, double *volume)
{
    if (f->first_supply[commodity + 1] == f->first_supply[commodity + 2])
        return false;
    const node_supply *ends = &f->supplies.at[f->first_supply[commodity + 1]];
    int source = ends[1].amount > 0;
    *from = ends[source].node;
    *to = ends[!source].node;
    *volume = ends[source].amount;
    return *volume > 0;
}

bool flow_is_pairs(const multiflow *f)
{
    double largest = 0;
    if (f->first_supply[1] || f->offers.count != f->tail.count ||
        f->first_offer[1] != multiflow_link_count(f))
        return false;
    for (int k = 0; k < f->commodity_count; k++) {
        int first = f->first_supply[k + 1], count = f->first_supply[k + 2] - first;
        if (count && (count != 2 || f->supplies.at[first].node == f->supplies.at[first + 1].node))
            return false;
        largest = fmax(largest, count ? fabs(f->supplies.at[first].amount) : 0);
    }
    for (int a = 0, last_resource = NO_RESOURCE; a < multiflow_link_count(f); a++) {
        const offer *o = &f->offers.at[a];
        bool shared = o->resource != NO_RESOURCE && o->resource <= last_resource;
        if (o->link != a || o->cost < 0 || shared ||
            o->capacity < fmin(largest, flow_link_capacity(f, a)))
            return false;
        last_resource = o->resource == NO_RESOURCE ? last_resource : o->resource;
    }
    return true;
}
