#include "problems/linear_support/diagnosis.h"

#include "problems/search/search.h"

#include <stdio.h>

enum { MOST_NAMED = 5 };

/* With prices of at most 1 and no costs, the value is the least violation of the linking rows. It
 * is a proof from this size on, in a scaled model, and from this share of the rows' sides. */
static const double CLEAR_VIOLATION = 1e-6, SHARE_OF_SIDES = 1e-8;
/* Centred prices that play no part in it stay well below the largest. */
static const double NOTABLE_SHARE = 0.5;

void name_list_add(name_list *c, const char *name)
{
    size_t length = strlen(name), end = strlen(c->text);
    for (const char *at = c->text; length && (at = strstr(at, name)); at++)
        if (!at[length] || at[length] == ',')
            return;
    if (c->count++ < MOST_NAMED)
        snprintf(c->text + end, sizeof c->text - end, "%s%.150s", end ? ", " : "", name);
}

const char *name_list_text(name_list *c)
{
    size_t end = strlen(c->text);
    if (c->count > MOST_NAMED)
        snprintf(c->text + end, sizeof c->text - end, " and %d more", c->count - MOST_NAMED);
    return c->text;
}

static failure *name_prices(const outcome *proof, labeller prices, int prices_per_name)
{
    name_list rows = {0};
    double largest = 0;
    for (int i = 0; i < proof->price_count; i++)
        largest = fmax(largest, fabs(proof->price[i]));
    for (int i = 0; i < proof->price_count; i++)
        if (fabs(proof->price[i]) >= NOTABLE_SHARE * largest)
            name_list_add(&rows, label_of(prices, i / prices_per_name).text);
    return failure_new(WALRAS_INFEASIBLE, "no solution satisfies all of: %s",
                       name_list_text(&rows));
}

static failure *box_prices(decomposition *d, arena *scratch)
{
    double *lower = NULL, *upper = NULL;
    NEW(scratch, lower, d->price_count);
    NEW(scratch, upper, d->price_count);
    for (int i = 0; i < d->price_count; i++) {
        lower[i] = d->lower ? fmax(d->lower[i], -1) : -1;
        upper[i] = d->upper ? fmin(d->upper[i], 1) : 1;
    }
    d->lower = lower;
    d->upper = upper;
    d->start = NULL;
    d->first_cuts = NULL;
    d->first_radius = 0;
    return NULL;
}

static bool is_clear(const decomposition *d, const outcome *least)
{
    double sides = 0;
    for (int i = 0; d->smooth.at && i < d->price_count; i++)
        sides += fabs(d->smooth.at(d->smooth.context, i, least->price[i]).value);
    return least->last.lower_bound > CLEAR_VIOLATION + SHARE_OF_SIDES * sides;
}

/* Fails as infeasible if the linking rows cannot be met. */
static failure *seek_violation(const comm *t, lagrangian *l, const settings *given, labeller prices,
                               int prices_per_name)
{
    const decomposition kept = l->engine;
    settings s = settings_for_opening(given, given->groups);
    outcome result = {0};
    arena scratch = {0};
    l->without_costs = true;
    failure *failed = comm_agree(t, box_prices(&l->engine, &scratch));
    failed = failed ? failed : master_solve(t, &l->engine, &s, &result);
    if (!failed && t->rank == 0 && is_clear(&l->engine, &result))
        failed = name_prices(&result, prices, prices_per_name);
    l->engine = kept;
    l->without_costs = false;
    outcome_free(&result);
    arena_free(&scratch);
    return comm_agree(t, failed);
}

/* The groups may hold several blocks, but a ray's primal combination is within one. */
static failure *name_rays(const lagrangian *l)
{
    const cut_list *proof = &l->model.proof;
    name_list blocks = {0};
    for (int j = 0; j < cuts_count(proof); j++) {
        const cut *c = &proof->cuts.at[j];
        if (c->feasibility && c->combination_length)
            name_list_add(&blocks,
                          label_of(l->source.names,
                                   l->source.owner(l->source.names.context,
                                                   proof->index.at[c->first + (size_t)c->length]))
                              .text);
    }
    return failure_new(WALRAS_UNBOUNDED, "the objective improves without limit%s%s",
                       blocks.count ? " in " : "", name_list_text(&blocks));
}

failure *diagnose_relaxation(const comm *t, lagrangian *l, const settings *given, labeller prices,
                             int prices_per_name, failure *verdict)
{
    bool no_prices = verdict && verdict->status == WALRAS_INFEASIBLE &&
                     comm_any(t, t->rank == 0 && l->model.infeasible);
    if (!verdict || (verdict->status != WALRAS_UNBOUNDED && !no_prices))
        return verdict;
    failure_free(verdict);
    if (no_prices)
        verdict = comm_agree(t, t->rank == 0 ? name_rays(l) : NULL);
    else
        verdict = failure_new(WALRAS_STALLED,
                              "the prices grow without limit, although the model seems feasible");
    return failure_first(seek_violation(t, l, given, prices, prices_per_name), verdict);
}

bool undercuts_bound(double cost, double bound, double gap)
{
    static const double SHARE_OF_GAP = 0.05;
    return bound - cost > fmax(SHARE_OF_GAP * gap, PROOF_TOLERANCE) * fmax(1, fabs(cost));
}

void leave_unsolved(outcome *result)
{
    result->solved = false;
    result->last.upper_bound = result->last.gap = INFINITY;
}
