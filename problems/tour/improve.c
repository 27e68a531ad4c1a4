/* Chains of 2-opt moves in the manner of Lin and Kernighan, with small kicks out of local optima.
 */
#include "problems/tour/improve.h"

#include "common/base/random.h"
#include "common/base/ranking.h"

enum { LONGEST_CHAIN = 12, LONGEST_KICK = 50 };

failure *improver_create(tour_improver *v, const metric *m)
{
    v->metric = m;
    NEW(&v->memory, v->candidates, m->count);
    NEW(&v->memory, v->order, m->count);
    NEW(&v->memory, v->position, m->count);
    NEW(&v->memory, v->queue, m->count);
    NEW(&v->memory, v->queued, m->count);
    return NULL;
}

void improver_free(tour_improver *v)
{
    free(v->journal.at);
    arena_free(&v->memory);
}

static double cost_of(const tour_improver *v, int a, int b)
{
    return metric_between(v->metric, a, b) - (v->price[a] + v->price[b]);
}

/* `way` is 1 or -1. */
static int beside(const tour_improver *v, int place, int way)
{
    int at = v->position[place] + way, count = v->metric->count;
    return v->order[at < 0 ? count - 1 : at == count ? 0 : at];
}

static double length_of(const tour_improver *v)
{
    double length = 0;
    for (int i = 0, count = v->metric->count; i < count; i++)
        length += metric_between(v->metric, v->order[i], v->order[(i + 1) % count]);
    return length;
}

double improver_start(tour_improver *v, const double *price)
{
    int count = v->metric->count, *order = v->order;
    v->price = price;
    for (int i = 0; i < count; i++)
        order[i] = i;
    for (int i = 1; i < count; i++) {
        int nearest = i, moved = order[i];
        double least = INFINITY;
        for (int k = i; k < count; k++) {
            double cost = cost_of(v, order[i - 1], order[k]);
            nearest = cost < least ? k : nearest;
            least = fmin(cost, least);
        }
        order[i] = order[nearest];
        order[nearest] = moved;
    }
    return length_of(v);
}

failure *improver_list_candidates(tour_improver *v, const int (*edges)[2])
{
    int count = v->metric->count;
    ranked *others = NULL;
    NEW(&v->memory, others, count);
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++)
            others[b] = (ranked){a == b ? INFINITY : cost_of(v, a, b), b};
        for (int e = 0; e < count; e++)
            if (edges[e][0] == a || edges[e][1] == a)
                others[edges[e][0] + edges[e][1] - a].key = -INFINITY;
        rank_least(others, count, CANDIDATES);
        for (int c = 0; c < CANDIDATES; c++)
            v->candidates[a][c] = others[c < count - 1 ? c : 0].id;
    }
    return NULL;
}

/* The stretch from one position on to another, or the rest of the tour if that is shorter. */
static void reverse(tour_improver *v, int first, int last)
{
    int count = v->metric->count, length = (last - first + count) % count + 1;
    if (2 * length > count) {
        int after = (last + 1) % count;
        last = (first + count - 1) % count;
        first = after;
        length = count - length;
    }
    v->work += 20 + length;
    for (; length > 1; length -= 2) {
        int a = v->order[first], b = v->order[last];
        v->order[v->position[b] = first] = b;
        v->order[v->position[a] = last] = a;
        first = first + 1 < count ? first + 1 : 0;
        last = last > 0 ? last - 1 : count - 1;
    }
}

/* Reverses the path from a, whose other neighbour is `before`, to b. */
static failure *turn_path(tour_improver *v, int before, int a, int b)
{
    bool forwards = beside(v, before, 1) == a;
    int first = v->position[forwards ? a : b], last = v->position[forwards ? b : a];
    APPEND(v->journal, first);
    APPEND(v->journal, last);
    reverse(v, first, last);
    return NULL;
}

static void undo_to(tour_improver *v, size_t entries)
{
    for (; v->journal.count > entries; v->journal.count -= 2)
        reverse(v, v->journal.at[v->journal.count - 2], v->journal.at[v->journal.count - 1]);
}

static void wake(tour_improver *v, int place)
{
    if (!v->queued[place])
        v->queue[v->waiting++] = place;
    v->queued[place] = true;
}

/* The edge from `base` to `end` is open, with `gain` in hand. Returns the place to join `end` to:
 * the candidate `only`, or else the best; -1 if none keeps a gain. Those `joined` are left alone.
 */
static int next_in_chain(tour_improver *v, int base, int end, double gain, int only,
                         const int *joined, int depth)
{
    int way = beside(v, base, 1) == end ? 1 : -1, best = -1;
    double most = -INFINITY;
    for (int c = only < 0 ? 0 : only; c < (only < 0 ? CANDIDATES : only + 1); c++) {
        int other = v->candidates[end][c], freed = beside(v, other, -way);
        double left = gain - cost_of(v, end, other);
        bool fresh = left > 0 && other != base && freed != end;
        for (int d = 0; fresh && d < depth; d++)
            fresh = joined[d] != other && joined[d] != freed;
        if (fresh && left + cost_of(v, other, freed) > most) {
            most = left + cost_of(v, other, freed);
            best = other;
        }
        v->work += 12;
    }
    return best;
}

/* Keeps the chain up to its best tour, and adds what that gains. */
static failure *try_chain(tour_improver *v, int base, int end, int first_choice, double *gained)
{
    int joined[LONGEST_CHAIN], ends[LONGEST_CHAIN + 1] = {end}, kept = 0, depth = 0;
    size_t start = v->journal.count;
    double gain = cost_of(v, base, end),
           best = 1e-11 * (fabs(gain) + fabs(v->price[base]) + fabs(v->price[end]));
    while (depth < LONGEST_CHAIN &&
           (joined[depth] =
                next_in_chain(v, base, end, gain, depth ? -1 : first_choice, joined, depth)) >= 0) {
        int other = joined[depth], freed = beside(v, other, beside(v, base, 1) == end ? -1 : 1);
        gain += cost_of(v, other, freed) - cost_of(v, end, other);
        TRY(turn_path(v, base, end, freed));
        end = ends[++depth] = freed;
        if (gain - cost_of(v, base, end) > best) {
            best = gain - cost_of(v, base, end);
            kept = depth;
        }
    }
    undo_to(v, start + 2 * (size_t)kept);
    for (int d = 0; d < kept; d++) {
        wake(v, base);
        wake(v, joined[d]);
        wake(v, ends[d]);
        wake(v, ends[d + 1]);
    }
    *gained += kept ? best : 0;
    return NULL;
}

static failure *descend(tour_improver *v, double *gained)
{
    while (v->waiting) {
        int base = v->queue[--v->waiting];
        v->queued[base] = false;
        for (int move = 0; move < 2 * CANDIDATES && !v->queued[base]; move++)
            TRY(try_chain(v, base, beside(v, base, move % 2 ? 1 : -1), move / 2, gained));
    }
    return NULL;
}

/* Swaps two short stretches that follow each other, which no chain undoes easily. */
static failure *kick(tour_improver *v, random_stream *random, double *gained)
{
    int count = v->metric->count, longest = (int)fmin(LONGEST_KICK, (count - 2) / 2.0), ends[6];
    for (int k = 0, at = random_below(random, count); k < 6;
         k += 2, at += 1 + random_below(random, longest)) {
        wake(v, ends[k] = v->order[at % count]);
        wake(v, ends[k + 1] = v->order[(at + 1) % count]);
        *gained += cost_of(v, ends[k], ends[k + 1]);
    }
    *gained -=
        cost_of(v, ends[0], ends[3]) + cost_of(v, ends[4], ends[1]) + cost_of(v, ends[2], ends[5]);
    TRY(turn_path(v, ends[0], ends[1], ends[4]));
    TRY(turn_path(v, ends[0], ends[4], ends[3]));
    return turn_path(v, ends[4], ends[2], ends[1]);
}

failure *improver_run(tour_improver *v, double work, uint64_t seed, tree *t)
{
    int count = v->metric->count;
    random_stream random = {seed};
    double gained = 0;
    v->work = 0;
    if (t->solution.at)
        COPY(v->order, t->solution.at, count);
    for (int i = 0; i < count; i++) {
        v->position[v->order[i]] = i;
        if (isinf(t->cost))
            wake(v, v->order[i]);
    }
    TRY(descend(v, &gained));
    while (v->work < work && count > 3) {
        gained = 0;
        v->journal.count = 0;
        TRY(kick(v, &random, &gained));
        TRY(descend(v, &gained));
        if (gained < 0)
            undo_to(v, 0);
    }
    t->work += v->work + count;
    return tree_offer(t, length_of(v), v->order, (size_t)count);
}
