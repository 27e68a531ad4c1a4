/* What follows the relaxation of an integer problem: the search for solutions and a better bound.
 *
 * It goes in rounds. In each, a few lanes take a node and plunge from it, each on one rank, and all
 * ranks then hear what all found. Lanes and rounds are measured in counted work, so the result
 * depends on neither the ranks nor the clock. */
#ifndef WALRAS_SEARCH_H
#define WALRAS_SEARCH_H

#include "problems/family/job.h"
#include "problems/search/tree.h"

#define SEARCH_OPTIONS                                                                          \
    {"bound-only", OPTION_SWITCH, OPTION_STEERS, NULL, "no", "skip the search for a solution"}, \
    {                                                                                           \
        "effort", OPTION_NUMBER, OPTION_STEERS, "X", "1", "multiplies the search's work limit"  \
    }

typedef struct search_plan {
    double unit, most_cost; /* see `tree` */
    double work_limit;
    bool exhaustive; /* a node's children hold all its solutions that are worth looking for */
    /* On all ranks alike: offers quick solutions, and adds the root. */
    failure *(*begin)(void *state, const outcome *relaxed, tree *t);
    /* Offers what it finds under the node, adds the children, and counts its work. The child added
     * last is expanded next. With only one node left, all ranks call this, as `t->communicator`
     * tells. */
    failure *(*expand)(void *state, const node *n, tree *t);
} search_plan;

/* How far to search. */
typedef struct search_options {
    bool bound_only; /* skip the search, and only round the relaxation's bound */
    double effort;   /* multiplies the plan's work limit */
    double gap;
    bool exact_if_integral; /* if all costs are multiples of a unit, search on to a gap of 0 */
    const record *saved;    /* on rank 0: the section "problem" of a checkpoint, or NULL */
} search_options;

search_options search_options_of(const job *j);

typedef struct search {
    tree tree;
    double relaxation;
} search;

/* Collective, as a family's `conclude`. Leaves the integer problem's bounds and status in `result`.
 */
failure *search_run(search *s, const search_plan *plan, const comm *all, search_options asked,
                    void *state, const settings *given, outcome *result);

static inline bool search_found(const search *s)
{
    return s->tree.solution.at != NULL;
}

/* For the master's run at a node: no checkpoints, no reports, and an end at the cutoff. */
settings search_node_settings(const tree *t, int groups);

/* Likewise with a few quick steps, for a node that has this cost besides its relaxation's. */
settings search_quick_settings(const tree *t, double settled_cost, int passes);
/* For a run that only finds prices to start from. It ends with the time, but not on a signal:
 * it has no checkpoint. */
settings settings_for_opening(const settings *given, int groups);

/* Collective. Takes quick steps towards `target`, the cost of a solution. Leaves the best prices in
 * `start`, and has the decomposition start from there. */
failure *search_opening(const comm *t, decomposition *d, const settings *given, double target,
                        int passes, double *start);

/* Takes a search. It serves as a family's `summarise`, if the family's state begins with one. */
void search_summarise(const void *state, const outcome *result, json_t *summary);
/* Stores the prices and the lower bound. */
failure *search_write(const outcome *result, stored_result *to);

bool search_claims_solution(const stored_result *result);

#endif
