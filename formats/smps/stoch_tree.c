/* Turns what a stoch file lists into factors and their alternatives. */
#include "formats/smps/stoch_tree.h"

#include "common/base/ranking.h"
#include "common/io/scanner.h"

/* Each combination of earlier draws that a stage depends on gets cuts of its own. */
static const double MOST_BRANCHINGS = 1e6;

/* Probabilities are often rounded. Further from 1 than this, their sum is a mistake. */
static const double PROBABILITY_TOLERANCE = 0.02;

enum { ALL_STAGES = -1 };

typedef struct builder {
    stoch_reader *reader;
    event_tree *tree;
    int *set_by; /* by site: the last alternative that set it, plus one */
    arena memory;
} builder;

static failure *add_if_unset(builder *b, change c)
{
    event_tree *t = b->tree;
    if (b->set_by[c.site] == (int)t->alternatives.count)
        return NULL;
    b->set_by[c.site] = (int)t->alternatives.count;
    t->alternatives.at[t->alternatives.count - 1].change_count++;
    APPEND(t->changes, c);
    return NULL;
}

/* The new alternative has the listing's changes in one stage, and else those of `base`, or -1. */
static failure *add_alternative(builder *b, const listing *l, int in_stage, int base)
{
    event_tree *t = b->tree;
    APPEND(t->alternatives, (alternative){.first_change = (int)t->changes.count});
    for (int k = l->change_count - 1; k >= 0; k--) {
        change c = b->reader->changes.at[l->first_change + k];
        if (in_stage == ALL_STAGES || t->sites.at[c.site].stage == in_stage)
            TRY(add_if_unset(b, c));
    }
    for (int k = 0; base >= 0 && k < t->alternatives.at[base].change_count; k++)
        TRY(add_if_unset(b, t->changes.at[t->alternatives.at[base].first_change + k]));
    return NULL;
}

static failure *check_sum(stoch_reader *r, const listing *l, double sum)
{
    r->worst_sum = fabs(sum - 1) > fabs(r->worst_sum - 1) ? sum : r->worst_sum;
    if (fabs(sum - 1) <= PROBABILITY_TOLERANCE)
        return NULL;
    return input_failure(r->path, l->line, "found probabilities that sum to %.9g, expected 1", sum);
}

static failure *too_early(const stoch_reader *r, const listing *l, int number)
{
    return input_failure(r->path, l->line,
                         "found a change in period %s, which is decided before this is drawn",
                         names_at(&r->program->stage_names, number));
}

static failure *join(builder *b, const listing *l)
{
    event_tree *t = b->tree;
    factor *f = &t->factors.at[l->owner];
    if (f->count++ == 0) {
        f->first = (int)t->alternatives.count;
        f->stage = names_count(&b->reader->program->stage_names) - 1;
    }
    TRY(add_alternative(b, l, ALL_STAGES, f->count > 1 ? f->first : -1));
    alternative *a = &t->alternatives.at[t->alternatives.count - 1];
    a->probability = l->probability;
    a->cumulative = l->probability + (f->count > 1 ? a[-1].cumulative : 0);
    if (f->distribution != DISCRETE) {
        t->changes.at[a->first_change] = b->reader->changes.at[l->first_change];
        APPEND(t->changes, b->reader->changes.at[l->first_change + l->change_count - 1]);
        a->change_count++;
    }
    for (int k = 0; k < a->change_count; k++) {
        int own = t->sites.at[t->changes.at[a->first_change + k].site].stage;
        if (own == 0 || own < l->stage)
            return too_early(b->reader, l, own);
        int drawn = l->stage < 1 || f->distribution != DISCRETE ? own : l->stage;
        f->stage = drawn < f->stage ? drawn : f->stage;
        f->last_stage = own > f->last_stage ? own : f->last_stage;
    }
    return NULL;
}

static failure *build_independent(builder *b)
{
    stoch_reader *r = b->reader;
    int count = (int)r->listings.count, *owner = NULL;
    ranked *order = NULL;
    NEW(&b->memory, order, count);
    NEW(&b->memory, owner, b->tree->sites.count);
    for (int k = 0; k < count; k++)
        order[k] = (ranked){r->listings.at[k].owner, k};
    rank_all(order, count);
    for (int k = 0; k < count; k++) {
        const listing *l = &r->listings.at[order[k].id];
        for (int c = 0; c < l->change_count; c++) {
            int *own = &owner[r->changes.at[l->first_change + c].site];
            if (*own && *own != l->owner + 1)
                return input_failure(r->path, l->line, "found a number with two distributions");
            *own = l->owner + 1;
        }
        TRY(join(b, l));
        if (k + 1 == count || order[k + 1].key != order[k].key)
            TRY(check_sum(r, l, b->tree->alternatives.at[k].cumulative));
    }
    for (int s = 1; s < names_count(&r->program->stage_names); s++)
        if (events_branchings(b->tree, s) > MOST_BRANCHINGS)
            return input_failure(r->path, 1, "found too many draws that change later periods");
    return NULL;
}

/* While an explicit tree is built, an alternative is a node, and `next` is its parent or -1. Row 0
 * of `nodes` is the path of the core, and row k + 1 that of scenario k. */
static failure *add_node(builder *b, const listing *l, int *path, int number, int base)
{
    path[number] = (int)b->tree->alternatives.count;
    TRY(add_alternative(b, l, number, base));
    b->tree->alternatives.at[path[number]].next = path[number - 1];
    return NULL;
}

/* A scenario may repeat what it shares with its parent. Those of stage 0 go into the core. */
static failure *check_shared(builder *b, const listing *l, const int *path, int leaves_at)
{
    event_tree *t = b->tree;
    for (int k = 0; k < l->change_count; k++) {
        change c = b->reader->changes.at[l->first_change + k];
        site *s = &t->sites.at[c.site];
        if (s->stage >= leaves_at)
            continue;
        if (s->stage == 0 && l == b->reader->listings.at)
            s->core = c.value;
        double shared = s->core;
        const alternative *a = s->stage ? &t->alternatives.at[path[s->stage]] : NULL;
        for (int e = 0; a && e < a->change_count; e++)
            if (t->changes.at[a->first_change + e].site == c.site)
                shared = t->changes.at[a->first_change + e].value;
        if (shared != c.value)
            return too_early(b->reader, l, s->stage);
    }
    return NULL;
}

static failure *add_scenario(builder *b, int number, int *nodes, int stages)
{
    const listing *l = &b->reader->listings.at[number];
    int *path = nodes + (size_t)(number + 1) * (size_t)stages,
        *parent = nodes + (size_t)(l->owner + 1) * (size_t)stages;
    int leaves_at = l->stage > 1 ? l->stage : 1;
    for (int s = 1; s < stages; s++) {
        if (s < leaves_at && parent[s] < 0)
            TRY(add_node(b, l, parent, s, -1));
        if (s < leaves_at)
            path[s] = parent[s];
        else
            TRY(add_node(b, l, path, s, l->owner < 0 ? -1 : parent[s]));
        b->tree->alternatives.at[path[s]].probability += l->probability;
        b->tree->alternatives.at[path[s]].scenario = number;
    }
    return check_shared(b, l, path, leaves_at);
}

/* Puts each node's children side by side, as a factor. Parents come before their children. */
static failure *gather_children(builder *b)
{
    event_tree *t = b->tree;
    int count = (int)t->alternatives.count, *place = NULL;
    alternative *nodes = NULL;
    ranked *order = NULL;
    NEW(&b->memory, nodes, count);
    NEW(&b->memory, order, count);
    NEW(&b->memory, place, count);
    COPY(nodes, t->alternatives.at, count);
    for (int k = 0; k < count; k++)
        order[k] = (ranked){nodes[k].next, k};
    rank_all(order, count);

    double total = 0;
    for (int k = 0; k < count && order[k].key < 0; k++)
        total += nodes[order[k].id].probability;
    TRY(check_sum(b->reader, &b->reader->listings.at[b->reader->listings.count - 1], total));
    for (int k = 0; k < count; k++) {
        alternative own = nodes[order[k].id];
        int parent = own.next;
        double mass = parent < 0 ? total : nodes[parent].probability;
        if (k == 0 || order[k - 1].key != parent) {
            int number = parent < 0 ? 1 : t->factors.at[nodes[parent].next].stage + 1;
            if (parent >= 0)
                t->alternatives.at[place[parent]].next = (int)t->factors.count;
            APPEND(t->factors, (factor){DISCRETE, number, number, k, 0, mass / total});
        }
        factor *f = &t->factors.at[t->factors.count - 1];
        own.probability = mass > 0 ? own.probability / mass : 1;
        own.cumulative = own.probability + (f->count++ ? t->alternatives.at[k - 1].cumulative : 0);
        own.next = 0;
        t->alternatives.at[k] = own;
        place[order[k].id] = k;
        nodes[order[k].id].next = (int)t->factors.count - 1;
    }
    return NULL;
}

static failure *build_explicit(builder *b)
{
    int stages = names_count(&b->reader->program->stage_names), *nodes = NULL;
    size_t size = (b->reader->listings.count + 1) * (size_t)stages;
    NEW(&b->memory, nodes, size);
    memset(nodes, -1, size * sizeof *nodes);
    for (int k = 0; k < (int)b->reader->listings.count; k++)
        TRY(add_scenario(b, k, nodes, stages));
    return gather_children(b);
}

failure *stoch_build_tree(stoch_reader *r)
{
    builder b = {r, &r->program->tree, .set_by = NULL};
    b.set_by = arena_take(&b.memory, b.tree->sites.count, sizeof *b.set_by);
    NEED(b.set_by);
    failure *failed = b.tree->is_explicit ? build_explicit(&b) : build_independent(&b);
    arena_free(&b.memory);
    return failed;
}
