/* A group's own copy of the query's prices during a round. As the group moves flow, these prices
 * follow. The change is magnified by the master's damping, which stands for what the other groups
 * move at the same time. */
#ifndef WALRAS_LOCAL_PRICES_H
#define WALRAS_LOCAL_PRICES_H

#include "common/base/marks.h"
#include "common/contract/decomposition.h"

#include <math.h>

typedef struct local_price {
    double price, slope; /* the slope includes the damping */
    double moved;
    double room; /* how much more may move before the tangent is taken anew */
} local_price;

typedef struct local_prices {
    const smooth_term *cost;
    const query *query;
    int link_count;
    local_price *links;
    double constant; /* the change in all costs but the prices */
    marks touched;
    int *index;
    double *value;
} local_prices;

failure *local_prices_create(local_prices *d, arena *owner, const smooth_term *cost,
                             int link_count);

/* Takes the query's prices for the links in `changed`, or for all links if that is NULL. */
void local_prices_follow(local_prices *d, const query *m, const int *changed, int count);

void local_prices_relinearise(local_prices *d, int link);

static inline void local_prices_move(local_prices *d, int link, double amount)
{
    local_price *l = &d->links[link];
    l->moved += amount;
    l->price += l->slope * amount;
    l->room -= fabs(amount);
    marks_add(&d->touched, link);
    if (l->room < 0)
        local_prices_relinearise(d, link);
}

/* Returns how much the link's price would rise with this move. Within its range, the tangent is
 * used. */
double local_prices_rise(const local_prices *d, int link, double amount);

/* A run of links. */
typedef struct link_run {
    const int *links;
    int count;
} link_run;

/* A Newton step across a kink overshoots. This shortens `step` until `losing`, which now costs
 * `difference` more than `gaining`, does not end up much cheaper than that. */
double local_prices_safe_step(const local_prices *d, link_run losing, link_run gaining,
                              double difference, double step);

/* Appends all that was moved as one cut, and returns to the query's prices. */
failure *local_prices_close(local_prices *d, answer *out);

#endif
