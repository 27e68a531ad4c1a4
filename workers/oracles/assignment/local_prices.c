#include "workers/oracles/assignment/local_prices.h"

/* The tangent of a link's cost is trusted while its flow changes by less than this share. */
static const double TANGENT_RANGE = 0.05;

/* A safe step ends within this share of the difference in price that it began with. */
static const double NEAR_BALANCE = 0.05;
enum { MOST_TRIALS = 12 };

failure *local_prices_create(local_prices *d, arena *owner, const smooth_term *cost, int link_count)
{
    *d = (local_prices){.cost = cost, .link_count = link_count};
    NEW(owner, d->links, link_count);
    NEW(owner, d->index, link_count);
    NEW(owner, d->value, link_count);
    return marks_create(&d->touched, owner, link_count);
}

static inline double room_at(const local_prices *d, int link, double flow)
{
    const query *m = d->query;
    double room = TANGENT_RANGE * fabs(flow);
    return m->threshold ? fmin(room, fabs(flow - m->threshold[link]) / m->damping[link]) : room;
}

void local_prices_follow(local_prices *d, const query *m, const int *changed, int count)
{
    d->query = m;
    for (int i = 0; i < (changed ? count : d->link_count); i++) {
        int a = changed ? changed[i] : i;
        d->links[a] = (local_price){m->price[a], m->slope[a] * m->damping[a], 0,
                                    room_at(d, a, m->quantity[a])};
    }
}

static double flow_after(const local_prices *d, int link, double amount)
{
    return d->query->quantity[link] + d->query->damping[link] * (d->links[link].moved + amount);
}

static curve_point cost_at(const local_prices *d, int link, double flow)
{
    return with_penalty(d->cost->at(d->cost->context, link, flow), d->query, link, flow);
}

void local_prices_relinearise(local_prices *d, int link)
{
    local_price *l = &d->links[link];
    double flow = flow_after(d, link, 0);
    curve_point cost = cost_at(d, link, flow);
    l->price = cost.first;
    l->slope = cost.second * d->query->damping[link];
    l->room = room_at(d, link, flow);
}

/* The rise in price, and its slope there. */
static curve_point rise_at(const local_prices *d, int link, double amount)
{
    const local_price *l = &d->links[link];
    if (fabs(amount) <= l->room)
        return (curve_point){0, l->slope * amount, l->slope};
    curve_point cost = cost_at(d, link, flow_after(d, link, amount));
    return (curve_point){0, cost.first - l->price, cost.second * d->query->damping[link]};
}

double local_prices_rise(const local_prices *d, int link, double amount)
{
    return rise_at(d, link, amount).first;
}

double local_prices_safe_step(const local_prices *d, link_run losing, link_run gaining,
                              double difference, double step)
{
    double short_of = 0, beyond = step;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double left = difference, slope = 0;
        for (int i = 0; i < losing.count + gaining.count; i++) {
            bool loses = i < losing.count;
            curve_point p = loses ? rise_at(d, losing.links[i], -step)
                                  : rise_at(d, gaining.links[i - losing.count], step);
            left += loses ? p.first : -p.first;
            slope += p.second;
        }
        if (fabs(left) <= NEAR_BALANCE * difference || (trial == 0 && left > 0))
            return step;
        *(left > 0 ? &short_of : &beyond) = step;
        step += left / slope;
        if (!(step > short_of && step < beyond))
            step = (short_of + beyond) / 2;
    }
    return short_of;
}

failure *local_prices_close(local_prices *d, answer *out)
{
    int count = marks_drain(&d->touched, d->index);
    for (int i = 0; i < count; i++)
        d->value[i] = d->links[d->index[i]].moved;
    local_prices_follow(d, d->query, d->index, count);
    cut shape = {.group = out->group, .length = count, .constant = d->constant};
    d->constant = 0;
    return cuts_add(out->cuts, shape, d->index, d->value);
}
