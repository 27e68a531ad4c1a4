/* The expanding core, after Pisinger (1997). From the greedy solution, pieces on either side of the
 * first that did not fit are taken in or out in turn. A state is kept while no lighter one is as
 * profitable, and while its bound beats the best packing. It may be over the capacity meanwhile. */
#include "workers/solvers/knapsack/methods.h"

#include <math.h>

/* These bound the memory, to about 120 MB. */
enum { MOST_STATES = 1 << 20, MOST_CHANGES = 1 << 23 };
static const double WORK_PER_STATE = 5;

typedef struct core {
    packer *packer;
    int64_t capacity;
    int split;             /* the greedy solution has the pieces before this */
    int next_in, next_out; /* the pieces between these have had their turn */
    double best, margin;
} core;

static double efficiency(const piece *of)
{
    return of->profit / (double)of->weight;
}

static failure *note_candidate(core *c, state find, int changed)
{
    packer *p = c->packer;
    APPEND(p->trail, (piece_change){changed, find.trail});
    find.trail = (int)p->trail.count - 1;
    APPEND(p->order, (ranked){-find.profit, (int)p->candidates.count});
    APPEND(p->candidates, find);
    c->best = fmax(c->best, find.profit);
    return NULL;
}

/* The best state that fits with this change is a packing to remember. */
static failure *try_change(core *c, int changed, int64_t weight, double profit)
{
    const state *states = c->packer->states.at;
    size_t fitting = c->packer->states.count;
    while (fitting && states[fitting - 1].weight + weight > c->capacity)
        fitting--;
    if (!fitting || states[fitting - 1].profit + profit <= c->best - c->margin)
        return NULL;
    state from = states[fitting - 1];
    return note_candidate(c, (state){from.weight + weight, from.profit + profit, from.trail},
                          changed);
}

/* Merges the states with their changed copies, by weight. */
static failure *expand(core *c, int changed, int64_t weight, double profit)
{
    packer *p = c->packer;
    size_t count = p->states.count, plain = 0, moved = 0, kept = 0;
    TRY(try_change(c, changed, weight, profit));
    RESERVE(p->next_states, 2 * count);
    RESERVE(p->trail, p->trail.count + count);
    const state *from = p->states.at;
    /* Room is filled at no more than the first rate, and made at no less than the second. */
    double gain = c->next_in < (int)p->sorted.count ? efficiency(&p->sorted.at[c->next_in]) : 0;
    double loss = c->next_out >= 0 ? efficiency(&p->sorted.at[c->next_out]) : INFINITY;
    double richest = -INFINITY, needed = c->best - c->margin;
    while (plain < count || moved < count) {
        bool change =
            plain == count || (moved < count && from[moved].weight + weight < from[plain].weight);
        state s = change ? (state){from[moved].weight + weight, from[moved].profit + profit,
                                   from[moved].trail}
                         : from[plain];
        moved += change;
        plain += !change;
        if (s.profit <= richest)
            continue;
        richest = s.profit;
        double room = (double)(c->capacity - s.weight);
        if (s.profit + room * (room >= 0 ? gain : loss) <= needed)
            continue;
        if (change) {
            p->trail.at[p->trail.count] = (piece_change){changed, s.trail};
            s.trail = (int)p->trail.count++;
        }
        kept -= kept && p->next_states.at[kept - 1].weight == s.weight;
        p->next_states.at[kept++] = s;
    }
    state_list former = p->states;
    p->states = p->next_states;
    p->states.count = kept;
    p->next_states = former;
    p->work += WORK_PER_STATE * 2 * (double)count;
    return NULL;
}

static failure *trace(const core *c, const knapsack *k, int trail)
{
    packer *p = c->packer;
    RESIZE(p->chosen, c->split);
    for (int i = 0; i < c->split; i++)
        p->chosen.at[i] = i;
    size_t kept = 0;
    for (; trail >= 0; trail = p->trail.at[trail].earlier) {
        int changed = p->trail.at[trail].piece;
        if (changed >= c->split)
            APPEND(p->chosen, changed);
        else
            p->chosen.at[changed] = -1;
    }
    for (size_t next = 0; next < p->chosen.count; next++)
        if (p->chosen.at[next] >= 0)
            p->chosen.at[kept++] = p->chosen.at[next];
    p->chosen.count = kept;
    return packing_add(p, k);
}

failure *core_solve(packer *p, const knapsack *k, int64_t capacity, double most_work)
{
    TRY(pieces_by_efficiency(p));
    const piece *pieces = p->sorted.at;
    int count = (int)p->sorted.count, split = 0;
    state greedy = {.trail = -1};
    for (; split < count && greedy.weight + pieces[split].weight <= capacity; split++)
        greedy =
            (state){greedy.weight + pieces[split].weight, greedy.profit + pieces[split].profit, -1};
    core c = {p, capacity, split, split, split - 1, greedy.profit, k->runners_up ? k->margin : 0};
    double rate = split < count ? efficiency(&pieces[split]) : 0;
    double most = greedy.profit + rate * (double)(capacity - greedy.weight);
    p->states.count = p->candidates.count = p->trail.count = 0;
    APPEND(p->states, greedy);
    APPEND(p->candidates, greedy);
    APPEND(p->order, (ranked){-greedy.profit, 0});

    most_work += p->work;
    for (bool in = true; p->states.count && (c.next_in < count || c.next_out >= 0); in = !in) {
        if (in ? c.next_in == count : c.next_out < 0)
            continue;
        if (p->work > most_work || p->states.count > MOST_STATES || p->trail.count > MOST_CHANGES)
            return NULL;
        int changed = in ? c.next_in++ : c.next_out--;
        const piece *each = &pieces[changed];
        /* The reduction of Dembo and Hammer: the change costs the linear bound this much. */
        if (most - fabs(each->profit - rate * (double)each->weight) > c.best - c.margin)
            TRY(expand(&c, changed, in ? each->weight : -each->weight,
                       in ? each->profit : -each->profit));
    }
    for (int place = 0, wanted = packings_wanted(p, k); place < wanted; place++)
        TRY(trace(&c, k, p->candidates.at[p->order.at[place].id].trail));
    return NULL;
}
