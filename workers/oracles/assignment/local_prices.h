/* A group's own copy of the query during a round. As the group moves flow, the prices follow,
 * magnified by the crowding that the master expects from the other groups. */
#ifndef WALRAS_DRAFT_H
#define WALRAS_DRAFT_H

#include "common/base/marks.h"
#include "common/contract/decomposition.h"

#include <math.h>

typedef struct draft_link {
    double price, slope; /* the second includes the crowding */
    double moved;
    double room; /* how much more may move before the tangent is taken anew */
} draft_link;

typedef struct draft {
    const smooth_term *cost;
    const query *query;
    int link_count;
    draft_link *links;
    double constant; /* the change in all costs but the prices */
    marks touched;
    int *index;
    double *value;
} draft;

failure *draft_create(draft *d, arena *owner, const smooth_term *cost, int link_count);

/* Catches up with the query, in which only the links in `changed` are new; NULL for all. */
void draft_follow(draft *d, const query *m, const int *changed, int count);

void draft_requote(draft *d, int link);

static inline void draft_move(draft *d, int link, double amount)
{
    draft_link *l = &d->links[link];
    l->moved += amount;
    l->price += l->slope * amount;
    l->room -= fabs(amount);
    marks_add(&d->touched, link);
    if (l->room < 0)
        draft_requote(d, link);
}

/* How much the price would rise with such a move: by the tangent, if that is trusted so far. */
double draft_rise(const draft *d, int link, double amount);

/* A run of links. */
typedef struct draft_side {
    const int *links;
    int count;
} draft_side;

/* A Newton step across a kink overshoots. This cuts `step` back until `losing`, which is dearer by
 * `difference` now, has not become much cheaper than `gaining`. */
double draft_safe_step(const draft *d, draft_side losing, draft_side gaining, double difference,
                       double step);

/* Appends all that was moved as one cut, and returns to the query's prices. */
failure *draft_close(draft *d, answer *out);

#endif
