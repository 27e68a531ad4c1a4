#include "common/data/event_tree.h"

#include "common/base/random.h"

#include <math.h>

static bool is_drawn_at(const event_tree *t, const factor *f, branching at)
{
    return t->is_explicit || f->stage == at.stage;
}

/* A factor that was drawn before this stage and still has changes to make. Their choices are the
 * digits of a branching's number. */
static bool lingers(const factor *f, int at_stage)
{
    return f->stage < at_stage && at_stage <= f->last_stage;
}

/* The factors that may matter at a branching are those from here to `end`. */
static const factor *first_factor(const event_tree *t, branching at, const factor **end)
{
    *end = t->factors.at + (t->is_explicit ? (size_t)at.number + 1 : t->factors.count);
    return t->factors.at + (t->is_explicit ? at.number : 0);
}

static double count_unsampled(const event_tree *t, branching at)
{
    double count = 1;
    for (const factor *end = NULL, *f = first_factor(t, at, &end); f < end; f++)
        if (is_drawn_at(t, f, at))
            count *= f->distribution == DISCRETE ? (double)f->count : INFINITY;
    return count;
}

double events_count(const event_tree *t, branching at)
{
    return fmin(count_unsampled(t, at), t->sample ? (double)t->sample : INFINITY);
}

double events_branchings(const event_tree *t, int of_stage)
{
    double count = t->is_explicit ? (double)t->factors.count : 1;
    for (size_t f = 0; !t->is_explicit && f < t->factors.count; f++)
        count *= lingers(&t->factors.at[f], of_stage) ? t->factors.at[f].count : 1;
    return count;
}

double events_scenarios(const event_tree *t)
{
    double count = !t->is_explicit;
    for (int s = 1; !t->is_explicit && s < events_stages(t); s++)
        count *= events_count(t, (branching){s, 0});
    for (int f = 0; t->is_explicit && f < (int)t->factors.count; f++)
        if (t->factors.at[f].stage == events_stages(t) - 1)
            count += events_count(t, (branching){events_stages(t) - 1, f});
    return count;
}

/* Where `index` goes under a random permutation of 0 .. count - 1. Each round is a bijection on
 * numbers of as many bits, and is repeated until the result is in range. */
static uint64_t shuffled(uint64_t index, uint64_t count, uint64_t seed)
{
    int bits = 64 - __builtin_clzll(count);
    uint64_t mask = ((uint64_t)1 << bits) - 1;
    do {
        random_stream keys = {seed};
        for (int round = 0; round < 4; round++) {
            uint64_t key = random_bits(&keys);
            index = (index * (key | 1) + (key >> 32)) & mask;
            index ^= index >> (bits + 1) / 2;
        }
    } while (index >= count);
    return (index + seed % count) % count;
}

/* Latin hypercube sampling: for each factor, the draws fall one into each of `count` strata. */
static double stratified(int index, int count, uint64_t seed)
{
    random_stream within = {seed ^ random_scramble((uint64_t)index + 1)};
    double stratum = (double)shuffled((uint64_t)index, (uint64_t)count, seed);
    return fmin((stratum + random_between(&within, 0x1p-53, 1)) / count, 1 - 0x1p-53);
}

/* Newton's method, which the curvature on each side of 0 keeps from overshooting. */
static double normal_quantile(double share)
{
    double z = 0, tail = fmin(share, 1 - share);
    for (double step = 1; fabs(step) > 1e-12;) {
        step = (erfc(z / M_SQRT2) / 2 - tail) * sqrt(2 * M_PI) * exp(z * z / 2);
        z += step;
    }
    return share < 0.5 ? -z : z;
}

static int choice_at(const event_tree *t, const factor *f, double share)
{
    const alternative *all = t->alternatives.at + f->first;
    int choice = 0;
    while (choice < f->count - 1 && all[choice].cumulative < share * all[f->count - 1].cumulative)
        choice++;
    return choice;
}

static void apply(const event_tree *t, const factor *f, int choice, double share, int at_stage,
                  double *value)
{
    const alternative *a = &t->alternatives.at[f->first + choice];
    const change *c = t->changes.at + a->first_change;
    if (f->distribution == UNIFORM)
        value[c->site] = c[0].value + share * (c[1].value - c[0].value);
    else if (f->distribution == NORMAL)
        value[c->site] = c[0].value + normal_quantile(share) * sqrt(c[1].value);
    for (int k = 0; f->distribution == DISCRETE && k < a->change_count; k++)
        if (t->sites.at[c[k].site].stage == at_stage)
            value[c[k].site] = c[k].value;
}

/* With `draws` of 0, the index's digits are the choices. */
static event make(const event_tree *t, branching at, int index, int draws, uint64_t seed,
                  double *value)
{
    const int_list *own = &t->stages.at[at.stage].sites;
    for (size_t k = 0; k < own->count; k++)
        value[own->at[k]] = t->sites.at[own->at[k]].core;

    event made = {draws ? 1.0 / draws : 1, {at.stage + 1, 0}};
    random_stream seeds = {seed};
    int earlier = at.number, place = 1;
    for (const factor *end = NULL, *f = first_factor(t, at, &end); f < end; f++) {
        int choice = 0;
        double share = 0;
        if (lingers(f, at.stage)) {
            choice = earlier % f->count;
            earlier /= f->count;
        } else if (!is_drawn_at(t, f, at)) {
            continue;
        } else if (draws) {
            share = stratified(index, draws, random_bits(&seeds));
            choice = choice_at(t, f, share);
        } else {
            choice = index % f->count;
            index /= f->count;
            made.probability *= t->alternatives.at[f->first + choice].probability;
        }
        apply(t, f, choice, share, at.stage, value);
        if (t->is_explicit) {
            made.next.number = t->alternatives.at[f->first + choice].next;
        } else if (lingers(f, at.stage + 1)) {
            made.next.number += place * choice;
            place *= f->count;
        }
    }
    return made;
}

event events_make(const event_tree *t, branching at, int index, double *value)
{
    if (!t->sample || count_unsampled(t, at) <= t->sample)
        return make(t, at, index, 0, 0, value);
    uint64_t where = (uint64_t)at.stage << 32 | (uint64_t)at.number;
    return make(t, at, index, t->sample, random_scramble(random_scramble(t->seed) + where), value);
}

event events_draw(const event_tree *t, branching at, uint64_t seed, double *value)
{
    return make(t, at, 0, 1, seed, value);
}

void events_mean(const event_tree *t, double *value, double *changed)
{
    ZERO(value, t->sites.count);
    ZERO(changed, t->sites.count);
    for (const factor *f = t->factors.at; f < t->factors.at + t->factors.count; f++) {
        const alternative *all = t->alternatives.at + f->first;
        for (const alternative *a = all; a < all + f->count; a++) {
            const change *c = t->changes.at + a->first_change;
            double weight = f->reached * a->probability / all[f->count - 1].cumulative;
            for (int k = 0; weight > 0 && k < (f->distribution == NORMAL ? 1 : a->change_count);
                 k++) {
                value[c[k].site] += weight * c[k].value / (f->distribution == UNIFORM ? 2 : 1);
                changed[c[k].site] += weight;
            }
        }
    }
    for (size_t k = 0; k < t->sites.count; k++)
        if (changed[k] < 1 - 1e-12)
            value[k] += (1 - changed[k]) * t->sites.at[k].core;
}

failure *stage_copy(stage *to, const event_tree *t, int number)
{
    const stage *from = &t->stages.at[number];
    RESIZE(to->links, from->links.count);
    if (from->links.count)
        COPY(to->links.at, from->links.at, from->links.count);
    return program_copy(&to->program, &from->program);
}

bool stage_set(stage *copy, const event_tree *t, int number, const double *value)
{
    const stage *core = &t->stages.at[number];
    linear_program *p = &copy->program;
    bool new_entries = false;
    for (size_t k = 0; k < core->sites.count; k++) {
        double own = value[core->sites.at[k]];
        int i = t->sites.at[core->sites.at[k]].index;
        switch (t->sites.at[core->sites.at[k]].kind) {
        case SITE_SIDE:
            p->rows.at[i].lower = core->program.rows.at[i].lower + own;
            p->rows.at[i].upper = core->program.rows.at[i].upper + own;
            break;
        case SITE_LINK:
            copy->links.at[i].value = own;
            break;
        case SITE_COST:
            p->columns.at[i].cost = own;
            break;
        case SITE_LOWER:
            p->columns.at[i].lower = own;
            break;
        case SITE_UPPER:
            p->columns.at[i].upper = own;
            break;
        case SITE_ENTRY:
            new_entries |= p->entries.at[i].value != own;
            p->entries.at[i].value = own;
        }
    }
    return new_entries;
}

void stage_free(stage *s)
{
    program_free(&s->program);
    free(s->links.at);
    free(s->state.at);
    free(s->sites.at);
}

void events_free(event_tree *t)
{
    for (size_t s = 0; s < t->stages.count; s++)
        stage_free(&t->stages.at[s]);
    free(t->stages.at);
    free(t->sites.at);
    free(t->changes.at);
    free(t->alternatives.at);
    free(t->factors.at);
    *t = (event_tree){0};
}
