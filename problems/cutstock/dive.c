/* Dives on the master's weights: cut the patterns that the relaxation uses most, and solve it again
 * for what is left. A dive that can no longer beat the best plan backs up to another pattern.
 *
 * A node's choices are the length of its plan so far, that plan, and its parent's patterns. */
#include "problems/cutstock/dive.h"

#include "problems/cutstock/plan.h"

#include <math.h>

/* A long step cuts this share of the rolls that are left. The node's other children each cut a
 * single pattern. With several stocks there are more of them, since the best last rolls often
 * have small weights. */
static const double LONG_STEP_SHARE = 0.15;
enum { ALTERNATIVES = 3, ALTERNATIVES_WITH_STOCKS = 6 };

/* The weights need not be exact, but a bound must be accurate to this share of a roll. */
static const double ROLL_RESOLUTION = 0.002;

typedef struct dive {
    pattern_oracle *oracle;
    tree *tree;
    const node *from;
    int_list plan, trial, patterns;
    int *left;
    LIST(ranked) order;
    node child;
    outcome relaxed;
} dive;

static void dive_free(dive *v)
{
    free(v->plan.at);
    free(v->trial.at);
    free(v->patterns.at);
    free(v->left);
    free(v->order.at);
    node_free(&v->child);
    outcome_free(&v->relaxed);
}

static failure *begin_trial(dive *v)
{
    RESIZE(v->trial, v->plan.count);
    for (size_t i = 0; i < v->plan.count; i++)
        v->trial.at[i] = v->plan.at[i];
    COPY(v->left, v->oracle->left, v->oracle->orders->item_count);
    return NULL;
}

static failure *offer_trial(dive *v)
{
    const cutstock_model *orders = v->oracle->orders;
    TRY(plan_finish(&v->trial, orders, v->left));
    return tree_offer(v->tree, plan_cost(&v->trial, orders), v->trial.at, v->trial.count);
}

static bool is_whole(const cut_list *patterns, int j, const int *left)
{
    const cut *c = &patterns->cuts.at[j];
    bool whole = true;
    for (size_t e = c->first; e < c->first + (size_t)c->length; e++)
        whole &= -patterns->value.at[e] <= left[patterns->index.at[e]];
    return whole;
}

/* Cuts about `rolls` rolls, by the patterns from this place in the order on. */
static failure *cut_rolls(dive *v, const cut_list *patterns, size_t place, double rolls)
{
    TRY(begin_trial(v));
    for (size_t first = place; place < v->order.count && rolls > 0; place++) {
        int j = v->order.at[place].id;
        double wanted = fmax(1, floor(patterns->cuts.at[j].weight + 1e-3));
        if (place > first && !is_whole(patterns, j, v->left))
            continue;
        TRY(plan_cut(&v->trial, v->oracle->orders, patterns, j, (int)fmin(wanted, INT_MAX),
                     v->left));
        rolls -= wanted;
    }
    return NULL;
}

static failure *add_child(dive *v, double priority)
{
    int_list *choices = &v->child.choices;
    RESIZE(*choices, 1 + v->trial.count + v->patterns.count);
    choices->at[0] = (int)v->trial.count;
    COPY(choices->at + 1, v->trial.at, v->trial.count);
    COPY(choices->at + 1 + v->trial.count, v->patterns.at, v->patterns.count);
    v->child.priority = priority;
    return tree_add(v->tree, &v->child);
}

static failure *list_patterns(dive *v, const cut_list *patterns)
{
    for (int j = 0; j < cuts_count(patterns); j++)
        APPEND(v->order, (ranked){-patterns->cuts.at[j].weight, j});
    rank_all(v->order.at, (int)v->order.count);
    for (int j = 0; j < cuts_count(patterns); j++) {
        COPY(v->left, v->oracle->left, v->oracle->orders->item_count);
        TRY(plan_cut(&v->patterns, v->oracle->orders, patterns, j, 1, v->left));
    }
    return NULL;
}

static failure *branch(dive *v, const outcome *relaxed, double bound)
{
    const cutstock_model *orders = v->oracle->orders;
    const cut_list *patterns = &relaxed->cuts;
    double rolls = 0;
    for (int j = 0; j < cuts_count(patterns); j++)
        rolls += patterns->cuts.at[j].weight;
    TRY(list_patterns(v, patterns));
    TRY(cut_rolls(v, patterns, 0, rolls));
    TRY(offer_trial(v));

    v->child.bound = bound;
    RESIZE(v->child.prices, orders->item_count + 1);
    COPY(v->child.prices.at, relaxed->price, orders->item_count);
    /* A child is expanded sooner if it has few rolls left to cut, and if its dive has seldom passed
     * over the heaviest pattern. `detours` counts the patterns that were passed over. */
    double detours = v->from ? v->from->prices.at[orders->item_count] : 0;
    int alternatives = orders->stock_count > 1 ? ALTERNATIVES_WITH_STOCKS : ALTERNATIVES;
    for (int place = (int)fmin(alternatives, (double)v->order.count) - 1; place >= 0; place--) {
        v->child.prices.at[orders->item_count] = detours + place;
        TRY(cut_rolls(v, patterns, (size_t)place, 1));
        TRY(add_child(v, rolls * pow(1 + detours + place, 2)));
    }
    if (LONG_STEP_SHARE * rolls <= 1 || !v->order.count)
        return NULL;
    TRY(cut_rolls(v, patterns, 0, LONG_STEP_SHARE * rolls));
    return add_child(v, 0);
}

static failure *begin(dive *v, const outcome *relaxed)
{
    const cutstock_model *orders = v->oracle->orders;
    NEED(v->left = calloc((size_t)orders->item_count, sizeof *v->left));
    COPY(v->oracle->left, orders->demand, orders->item_count);
    TRY(begin_trial(v));
    TRY(offer_trial(v));
    return branch(v, relaxed, relaxed->last.lower_bound);
}

failure *dive_begin(void *state, const outcome *relaxed, tree *t)
{
    dive v = {state, t, .from = NULL};
    failure *failed = begin(&v, relaxed);
    dive_free(&v);
    return failed;
}

/* Takes over the parent's patterns, with no more copies than are left. A pattern with a piece
 * that has run out is dropped. */
static failure *inherit_patterns(pattern_oracle *m, const int_list *runs)
{
    cuts_clear(&m->first_patterns);
    FOR_RUNS (r, runs) {
        cut shape = {.feasibility = true, .constant = m->orders->stock_cost[r->stock]};
        for (int e = 0; e < r->kinds; e++) {
            m->items[shape.length] = r->pieces[e].item;
            m->values[shape.length] = -fmin(r->pieces[e].copies, m->left[r->pieces[e].item]);
            shape.length += m->values[shape.length] != 0;
        }
        if (shape.length == r->kinds)
            TRY(cuts_add(&m->first_patterns, shape, m->items, m->values));
    }
    return NULL;
}

static failure *expand(dive *v)
{
    pattern_oracle *m = v->oracle;
    const cutstock_model *orders = m->orders;
    const int_list *choices = &v->from->choices;
    NEED(v->left = calloc((size_t)orders->item_count, sizeof *v->left));
    RESIZE(v->plan, choices->at[0]);
    for (size_t i = 0; i < v->plan.count; i++)
        v->plan.at[i] = choices->at[1 + i];
    COPY(m->left, orders->demand, orders->item_count);
    FOR_RUNS (r, &v->plan)
        for (int e = 0; e < r->kinds; e++)
            m->left[r->pieces[e].item] -= r->rolls * r->pieces[e].copies;
    TRY(begin_trial(v));
    TRY(offer_trial(v));
    double spent = plan_cost(&v->plan, orders), kinds = 0;
    for (int i = 0; i < orders->item_count; i++)
        kinds += m->left[i] > 0;
    if (kinds == 0)
        return NULL;

    decomposition d;
    m->any_pattern = false;
    patterns_decompose(m, &d);
    TRY(inherit_patterns(
        m, &(int_list){choices->at + 1 + v->plan.count, choices->count - 1 - v->plan.count, 0}));
    for (int i = 0; i < orders->item_count; i++)
        m->start[i] = m->left[i] ? v->from->prices.at[i] : 0;
    settings s = search_node_settings(v->tree, 1);
    s.enough -= spent;
    s.gap = ROLL_RESOLUTION * orders->stock_cost[0] /
            fmax(v->from->bound - spent, orders->stock_cost[0]);
    m->packer.work = 0;
    TRY(master_solve(&COMM_SELF, &d, &s, &v->relaxed));
    v->tree->work +=
        m->packer.work + 1e5 + v->relaxed.last.newton_steps * kinds * (1500 + kinds * kinds / 60);
    double bound = fmax(v->from->bound, spent + v->relaxed.last.lower_bound);
    return bound > tree_cutoff(v->tree) ? NULL : branch(v, &v->relaxed, bound);
}

failure *dive_expand(void *state, const node *n, tree *t)
{
    dive v = {state, t, .from = n};
    failure *failed = expand(&v);
    dive_free(&v);
    return failed;
}
