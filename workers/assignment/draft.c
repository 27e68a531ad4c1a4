#include "workers/assignment/draft.h"

/* The tangent of a link's cost is trusted while its flow changes by less than this share. */
static const double TANGENT_RANGE = 0.05;

failure *draft_create(draft *d, arena *owner, const smooth_term *cost, int link_count)
{
    *d = (draft){.cost = cost, .link_count = link_count};
    NEW(owner, d->links, link_count);
    NEW(owner, d->index, link_count);
    NEW(owner, d->value, link_count);
    return marks_create(&d->touched, owner, link_count);
}

void draft_follow(draft *d, const market *m, const int *changed, int count)
{
    d->market = m;
    for (int i = 0; i < (changed ? count : d->link_count); i++) {
        int a = changed ? changed[i] : i;
        d->links[a] = (draft_link){m->price[a], m->slope[a], 0, TANGENT_RANGE * m->quantity[a]};
    }
}

void draft_requote(draft *d, int link)
{
    draft_link *l = &d->links[link];
    double flow = d->market->quantity[link] + d->market->crowding * l->moved;
    curve_point cost = d->cost->at(d->cost->context, link, flow);
    l->price = cost.first;
    l->slope = cost.second;
    l->room = TANGENT_RANGE * fabs(flow);
}

failure *draft_close(draft *d, answer *out)
{
    int count = marks_drain(&d->touched, d->index);
    for (int i = 0; i < count; i++)
        d->value[i] = d->links[d->index[i]].moved;
    draft_follow(d, d->market, d->index, count);
    return cuts_add(out->cuts, (cut){.group = out->group, .length = count}, d->index, d->value);
}
