#include "workers/oracles/scenarios/dual_decomposition.h"

#include "common/base/sum.h"
#include "workers/dispatch/partition.h"
#include "workers/oracles/scenarios/benders.h"
#include "workers/oracles/scenarios/equivalent.h"

#include <stdio.h>

/* The master's memory is a small multiple of the bundles times the square of the columns. */
static const double MOST_NUMBERS = 2e7, MOST_BUNDLES = 1e4;

/* The first radius for the prices is this share of the first stage's costs. Prices of zero are good
 * ones, and distant ones make the integer programs hard. */
static const double FIRST_REACH = 0.025;

static label name_bundle(const void *context, int g)
{
    const dual_decomposition *c = context;
    label first = label_of(c->events, c->first_event[g]), name;
    if (c->first_event[g + 1] == c->first_event[g] + 1)
        return first;
    snprintf(name.text, sizeof name.text, "the group from %.50s to %.50s", first.text,
             label_of(c->events, c->first_event[g + 1] - 1).text);
    return name;
}

static int owner_of(const void *context, int recorded)
{
    return recorded / ((const dual_decomposition *)context)->columns;
}

static failure *make_bundle(const void *context, int g, priced_block *to)
{
    const dual_decomposition *c = context;
    linear_program *p = &to->program;
    tree_walk walk;
    failure *failed = walk_open(&walk, c->tree);
    if (!failed)
        failed = equivalent_of_events(&walk, c->first_event[g],
                                      c->first_event[g + 1] - c->first_event[g], c->share[g], p);
    walk_close(&walk);
    TRY(failed);
    to->weight = c->weight[g];
    to->first_recorded = g * c->columns;
    to->recorded = c->columns;
    for (int j = 0; j < program_columns(p); j++)
        p->columns.at[j].cost /= to->weight;
    for (int j = 0; j < c->columns; j++) {
        p->columns.at[j].lower = c->lower[j];
        p->columns.at[j].upper = c->upper[j];
        APPEND(to->links, (linear_entry){to->first_recorded + j, j, 1 / c->size[j]});
    }
    return NULL;
}

static failure *weigh_bundles(dual_decomposition *c, int events)
{
    double *value = NULL;
    NEW(&c->memory, value, c->tree->sites.count);
    NEW(&c->memory, c->first_event, c->bundles + 1);
    NEW(&c->memory, c->weight, c->bundles);
    NEW(&c->memory, c->share, c->bundles);
    partition_into_runs(NULL, events, c->bundles, c->first_event);
    for (int g = 0; g < c->bundles; g++)
        for (int e = c->first_event[g]; e < c->first_event[g + 1]; e++)
            c->weight[g] += events_make(c->tree, FIRST_BRANCHING, e, value).probability;
    double total = sum_of(c->weight, c->bundles);
    for (int g = 0; g < c->bundles; g++) {
        c->share[g] = c->weight[g] / total;
        c->weight[g] = c->weight[g] > 0 ? c->weight[g] : 1.0 / c->bundles;
    }
    return NULL;
}

static failure *list_equalities(dual_decomposition *c)
{
    int *price = NULL;
    NEW(&c->memory, price, c->bundles);
    for (int j = 0; j < c->columns; j++) {
        for (int g = 0; g < c->bundles; g++)
            price[g] = g * c->columns + j;
        TRY(cuts_add(&c->equalities, (cut){.length = c->bundles, .feasibility = true}, price,
                     c->weight));
    }
    return NULL;
}

static double largest_cost(const event_tree *t)
{
    double largest = 1;
    for (const stage *s = t->stages.at; s < t->stages.at + t->stages.count; s++)
        for (int j = 0; j < program_columns(&s->program); j++)
            largest = fmax(largest, fabs(s->program.columns.at[j].cost));
    for (const change *c = t->changes.at; c && c < t->changes.at + t->changes.count; c++)
        largest = t->sites.at[c->site].kind == SITE_COST ? fmax(largest, fabs(c->value)) : largest;
    return largest;
}

/* A column is taken to be as large as any decision for the mean, if its bounds allow that. Powers
 * of two keep the prices exact. */
static failure *size_columns(dual_decomposition *c)
{
    double largest = 1;
    bool found = false;
    NEW(&c->memory, c->size, c->columns);
    TRY(benders_solve_mean(c->tree, false, c->size, &found));
    for (int j = 0; j < c->columns; j++)
        largest = fmax(largest, fabs(c->size[j]));
    for (int j = 0; j < c->columns; j++)
        c->size[j] = exp2(logb(fmax(1, fmin(largest, c->upper[j] - c->lower[j]))));
    return NULL;
}

failure *dual_decomposition_open(dual_decomposition *c, const event_tree *t, labeller events,
                                 double constant, int bundles)
{
    const linear_program *first = &t->stages.at[0].program;
    int n = program_columns(first), count = (int)events_count(t, FIRST_BRANCHING);
    double room = fmax(1, fmin(MOST_NUMBERS / n / n, MOST_BUNDLES));
    *c = (dual_decomposition){
        t, events, n, .bundles = (int)fmin(bundles ? fmin(bundles, INT_MAX / n) : room, count)};
    TRY(weigh_bundles(c, count));
    TRY(list_equalities(c));
    NEW(&c->memory, c->lower, n);
    NEW(&c->memory, c->upper, n);
    for (int j = 0; j < n; j++) {
        c->lower[j] = first->columns.at[j].lower;
        c->upper[j] = first->columns.at[j].upper;
    }
    TRY(size_columns(c));
    double squares = 1, largest_size = 1;
    for (int j = 0; j < n; j++) {
        squares += pow(first->columns.at[j].cost * c->size[j], 2);
        largest_size = fmax(largest_size, c->size[j]);
    }
    block_source source = {
        make_bundle, owner_of, {name_bundle, c}, constant, largest_cost(t) * largest_size};
    TRY(lagrangian_open(&c->relaxation, source, c->bundles * n, c->bundles));
    c->relaxation.engine.equalities = &c->equalities;
    c->relaxation.engine.first_radius = FIRST_REACH * sqrt(c->bundles * squares);
    return NULL;
}

void dual_decomposition_close(dual_decomposition *c)
{
    lagrangian_close(&c->relaxation);
    cuts_free(&c->equalities);
    arena_free(&c->memory);
}
