#include "master/centre/band.h"

#include <math.h>

/* LAPACK's band factorisation works in small blocks, and is about this much slower. */
static const double BAND_SLOWNESS = 3;

enum { LEFT_OUT = -1, UNSEEN = -2, SEEN = -3, IN_BORDER = -4 };

typedef struct ordering {
    const model *model;
    int *place, *queue;
    size_t *first; /* by price: its bundles */
    int *bundles;
    bool *visited; /* by bundle */
} ordering;

static failure *list_bundles(ordering *o, arena *owner)
{
    const model *m = o->model;
    NEW(owner, o->first, m->price_count + 2);
    NEW(owner, o->bundles, m->rows.count);
    NEW(owner, o->visited, m->bundles.count);
    size_t *next = o->first + 1;
    for (size_t r = 0; r < m->rows.count; r++)
        next[m->rows.at[r] + 1]++;
    for (int i = 0; i < m->price_count; i++)
        next[i + 1] += next[i];
    FOR_BUNDLES (b, m)
        for (size_t r = b->first_row; r < b->first_row + (size_t)b->row_count; r++)
            o->bundles[next[m->rows.at[r]]++] = (int)(b - m->bundles.at);
    return NULL;
}

/* Queues the prices that are marked `from`, breadth first, and marks them `to`. Each bundle's flag
 * is turned over once. Returns their number. */
static int spread(ordering *o, int start, int from, int to)
{
    const model *m = o->model;
    int count = 1;
    o->place[o->queue[0] = start] = to;
    for (int head = 0; head < count; head++)
        for (size_t e = o->first[o->queue[head]]; e < o->first[o->queue[head] + 1]; e++) {
            const bundle *b = &m->bundles.at[o->bundles[e]];
            if (o->visited[o->bundles[e]] == (to == SEEN))
                continue;
            o->visited[o->bundles[e]] = to == SEEN;
            for (size_t r = b->first_row; r < b->first_row + (size_t)b->row_count; r++)
                if (o->place[m->rows.at[r]] == from)
                    o->place[o->queue[count++] = m->rows.at[r]] = to;
        }
    return count;
}

static int width_of(const band *b, const model *m)
{
    int width = 1;
    FOR_BUNDLES (each, m) {
        int low = b->length, high = 0;
        for (size_t r = each->first_row; r < each->first_row + (size_t)each->row_count; r++) {
            int place = b->place[m->rows.at[r]];
            low = place < low ? place : low;
            high = place > high && place < b->length ? place : high;
        }
        width = high - low + 1 > width ? high - low + 1 : width;
    }
    return width;
}

double band_work(const band *b)
{
    double wide = b->width + b->border;
    return BAND_SLOWNESS * b->length * wide * wide + pow(b->border, 3) / 3;
}

failure *band_find(band *b, arena *owner, const model *m)
{
    *b = (band){0};
    NEW(owner, b->place, m->price_count);
    ordering o = {m, b->place, .queue = NULL};
    NEW(owner, o.queue, m->price_count);
    TRY(list_bundles(&o, owner));
    for (int i = 0; i < m->price_count; i++) {
        size_t bundles = o.first[i + 1] - o.first[i];
        b->place[i] = !bundles ? LEFT_OUT : 2 * bundles > m->bundles.count ? IN_BORDER : UNSEEN;
    }
    /* Orders each connected set of prices by two breadth-first searches. The last price that the
     * first search reaches lies at one end of the set, so the second search starts there. */
    for (int i = 0; i < m->price_count; i++) {
        if (b->place[i] != UNSEEN)
            continue;
        int count = spread(&o, i, UNSEEN, SEEN);
        spread(&o, o.queue[count - 1], SEEN, UNSEEN);
        for (int k = 0; k < count; k++)
            b->place[o.queue[k]] = b->length++;
    }
    for (int i = 0; i < m->price_count; i++)
        b->place[i] = b->place[i] == IN_BORDER ? b->length + b->border++ : b->place[i];
    b->width = width_of(b, m);
    band dense = {0, 0, b->length + b->border, b->place};
    *b = band_work(&dense) < band_work(b) ? dense : *b;
    return NULL;
}
