/* Finds minimum cuts by merging places into clusters. Each merge keeps some minimum cut, unless
 * that is a cluster's own border. It uses Padberg and Rinaldi's rule where that applies, and
 * otherwise a phase of Nagamochi and Ibaraki's method. */
#include "workers/solvers/places/subtours.h"

#include "common/base/union_find.h"

#include <math.h>

/* Shares are known to about this. */
static const double NOISE = 1e-6, NOTABLY = 0.1;

typedef struct clustering {
    int places, link_count;
    link_share *links, *spare; /* between clusters, in both directions, sorted by `a` */
    int *parent, *first;       /* by place; `first` points into the links */
    int *frontier, *seen_at;
    double *border, *attached;
    double *to_beat; /* a border is reported below this, which leaves out near copies */
    bool *fresh;     /* made since the borders were last looked at */
    arena memory;
} clustering;

static void sort_links(clustering *c)
{
    int *next = c->first + 1;
    ZERO(c->first, c->places + 2);
    for (link_share *l = c->links; l < c->links + c->link_count; l++) {
        *l = (link_share){root_of(c->parent, l->a), root_of(c->parent, l->b), l->share};
        next[l->a + 1]++;
    }
    for (int a = 0; a < c->places; a++)
        next[a + 1] += next[a];
    for (int k = 0; k < c->link_count; k++)
        c->spare[next[c->links[k].a]++] = c->links[k];
}

/* Leaves one link for each pair of clusters. */
static void contract(clustering *c)
{
    sort_links(c);
    c->link_count = 0;
    memset(c->seen_at, -1, (size_t)c->places * sizeof *c->seen_at);
    for (int a = 0, k = 0; a < c->places; a++) {
        c->first[a] = c->link_count;
        c->border[a] = 0;
        for (; k < c->first[a + 1]; k++) {
            link_share l = c->spare[k];
            if (l.b == a)
                continue;
            if (c->seen_at[l.b] < c->first[a])
                c->links[c->seen_at[l.b] = c->link_count++] = l;
            else
                c->links[c->seen_at[l.b]].share += l.share;
            c->border[a] += l.share;
        }
    }
    c->first[c->places] = c->link_count;
}

static failure *report_thin(clustering *c, flag_list *sets)
{
    for (int a = 0; a < c->places; a++) {
        bool thin = c->fresh[a] && c->border[a] < c->to_beat[a], flip = root_of(c->parent, 0) == a;
        int size = 0;
        c->fresh[a] = false;
        c->to_beat[a] = thin ? c->border[a] - NOTABLY : c->to_beat[a];
        for (int place = 0; thin && place < c->places; place++)
            size += root_of(c->parent, place) == a;
        for (int place = 0; size > 1 && size < c->places - 1 && place < c->places; place++)
            APPEND(*sets, (root_of(c->parent, place) == a) != flip);
    }
    return NULL;
}

static void merge(clustering *c, int a, int b)
{
    a = root_of(c->parent, a);
    b = root_of(c->parent, b);
    c->parent[b] = a;
    c->fresh[a] = true;
    c->to_beat[a] = fmin(c->to_beat[a], c->to_beat[b]);
}

/* A cluster may as well join the neighbour that has half of its border. Returns whether any did. */
static bool merge_close_pairs(clustering *c)
{
    bool any = false;
    for (const link_share *l = c->links; l < c->links + c->link_count; l++) {
        bool untouched = c->parent[l->a] == l->a && c->parent[l->b] == l->b && !c->fresh[l->a] &&
                         !c->fresh[l->b];
        if (untouched && l->share >= fmax(c->border[l->a], c->border[l->b]) / 2 - NOISE) {
            merge(c, l->a, l->b);
            any = true;
        }
    }
    return any;
}

/* Takes the clusters in maximum adjacency order: by how firmly they are attached to those taken
 * before. No cut between a link's ends is smaller than that attachment, once the link is counted
 * in. */
static void merge_firmly_attached(clustering *c, double least)
{
    int last = c->links[0].a, before = last, waiting = 0;
    ZERO(c->attached, c->places);
    for (;;) {
        c->attached[last] = -INFINITY;
        for (int k = c->first[last]; k < c->first[last + 1]; k++) {
            if (c->attached[c->links[k].b] == 0)
                c->frontier[waiting++] = c->links[k].b;
            if ((c->attached[c->links[k].b] += c->links[k].share) >= least)
                merge(c, last, c->links[k].b);
        }
        if (!waiting)
            break;
        int *best = c->frontier;
        for (int *other = best + 1; other < c->frontier + waiting; other++)
            best = c->attached[*other] > c->attached[*best] ? other : best;
        before = last;
        last = *best;
        *best = c->frontier[--waiting];
    }
    merge(c, before, last);
}

static failure *find(clustering *c, const link_share *links, int count, double least,
                     flag_list *sets)
{
    int **numbers[] = {&c->parent, &c->first, &c->frontier, &c->seen_at};
    for (size_t a = 0; a < COUNT_OF(numbers); a++)
        NEW(&c->memory, *numbers[a], c->places + 2);
    NEW(&c->memory, c->links, 2 * count);
    NEW(&c->memory, c->spare, 2 * count);
    NEW(&c->memory, c->border, c->places);
    NEW(&c->memory, c->attached, c->places);
    NEW(&c->memory, c->to_beat, c->places);
    NEW(&c->memory, c->fresh, c->places);
    for (int place = 0; place < c->places; place++) {
        c->parent[place] = place;
        c->to_beat[place] = least;
    }
    for (const link_share *l = links; l < links + count; l++)
        if (l->share > NOISE) {
            c->links[c->link_count++] = *l;
            c->links[c->link_count++] = (link_share){l->b, l->a, l->share};
        }
    for (;;) {
        contract(c);
        TRY(report_thin(c, sets));
        if (c->link_count == 0)
            return NULL;
        if (!merge_close_pairs(c))
            merge_firmly_attached(c, least);
    }
}

failure *subtours_find(int places, const link_share *links, int count, double least,
                       flag_list *sets)
{
    clustering c = {.places = places};
    failure *failed = find(&c, links, count, least, sets);
    arena_free(&c.memory);
    return failed;
}
