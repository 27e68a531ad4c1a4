#include "workers/solvers/places/reverse_neighbours.h"

/* Radii change a little all the time. Listing further saves most of the rebuilding. */
static const double AHEAD = 1.1;
enum { SITES_AHEAD = 2 };

failure *reverse_neighbours_create(reverse_neighbours *s, neighbours *lists)
{
    int count = lists->metric->count;
    *s = (reverse_neighbours){.lists = lists};
    NEW(&s->memory, s->limit, count);
    NEW(&s->memory, s->listed, count);
    NEW(&s->memory, s->first, count + 2);
    return NULL;
}

void reverse_neighbours_free(reverse_neighbours *s)
{
    free(s->customer.at);
    free(s->cost.at);
    arena_free(&s->memory);
}

static failure *widen(reverse_neighbours *s, int customer, double radius)
{
    int count = s->lists->metric->count, *listed = &s->listed[customer];
    for (int ahead = 0; *listed < count; ++*listed) {
        TRY(neighbours_reach(s->lists, customer, *listed));
        s->limit[customer] = s->lists->of[customer].at[*listed].key;
        if (s->limit[customer] >= AHEAD * radius && ahead++ == SITES_AHEAD)
            return NULL;
    }
    s->limit[customer] = INFINITY;
    return NULL;
}

static failure *rebuild(reverse_neighbours *s)
{
    const neighbour_list *of = s->lists->of;
    int count = s->lists->metric->count;
    size_t *next = s->first + 1;
    ZERO(s->first, count + 2);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < s->listed[i]; k++)
            next[of[i].at[k].id + 1]++;
    for (int site = 0; site < count; site++)
        next[site + 1] += next[site];
    RESIZE(s->customer, next[count]);
    RESIZE(s->cost, next[count]);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < s->listed[i]; k++) {
            size_t e = next[of[i].at[k].id]++;
            s->customer.at[e] = i;
            s->cost.at[e] = of[i].at[k].key;
        }
    return NULL;
}

failure *reverse_neighbours_cover(reverse_neighbours *s, const double *radius)
{
    int count = s->lists->metric->count;
    bool covered = true;
    for (int i = 0; i < count; i++)
        covered &= radius[i] <= s->limit[i];
    if (covered)
        return NULL;
    for (int i = 0; i < count; i++)
        if (AHEAD * radius[i] > s->limit[i])
            TRY(widen(s, i, radius[i]));
    return rebuild(s);
}
