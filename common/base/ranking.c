#include "common/base/ranking.h"

#include "common/base/random.h"

#include <stdbool.h>

enum { SHORT_RUN = 16, DEEPEST = 32 };

typedef struct run {
    int first, end;
} run;

static inline bool before(ranked a, ranked b)
{
    return a.key < b.key || (a.key == b.key && a.id < b.id);
}

static void insert_each(ranked *all, run r)
{
    for (int i = r.first + 1, at = 0; i < r.end; i++) {
        ranked moved = all[i];
        for (at = i; at > r.first && before(moved, all[at - 1]); at--)
            all[at] = all[at - 1];
        all[at] = moved;
    }
}

/* Lomuto's partition, with no branch to mispredict. Returns where the pivot ends. */
static int partition(ranked *all, run r, int pivot_at)
{
    ranked pivot = all[pivot_at];
    int split = r.first;
    all[pivot_at] = all[r.end - 1];
    for (int i = r.first; i < r.end - 1; i++) {
        ranked each = all[i];
        all[i] = all[split];
        all[split] = each;
        split += (each.key < pivot.key) | ((each.key == pivot.key) & (each.id < pivot.id));
    }
    all[r.end - 1] = all[split];
    all[split] = pivot;
    return split;
}

void rank_least(ranked *all, int count, int wanted)
{
    random_stream random = {0};
    run waiting[DEEPEST] = {{0, count}};
    for (int depth = 1; depth > 0;) {
        run r = waiting[--depth];
        if (r.first >= wanted)
            continue;
        if (r.end - r.first <= SHORT_RUN) {
            insert_each(all, r);
            continue;
        }
        int split = partition(all, r, r.first + random_below(&random, r.end - r.first));
        run low = {r.first, split}, high = {split + 1, r.end};
        /* The shorter part goes next, which keeps the stack within log2(count). */
        bool low_shorter = split - r.first < r.end - split;
        waiting[depth++] = low_shorter ? high : low;
        waiting[depth++] = low_shorter ? low : high;
    }
}
