/* The state of a solve, and the methods that work on it. Costs are minimised, whatever the
 * model's own sense. */
#ifndef WALRAS_STOCHASTIC_STATE_H
#define WALRAS_STOCHASTIC_STATE_H

#include "formats/smps/smps_program.h"
#include "problems/linear_support/name_table.h"
#include "problems/search/search.h"
#include "workers/oracles/scenarios/benders.h"
#include "workers/oracles/scenarios/dual_decomposition.h"
#include "workers/solvers/linear/scaling.h"

/* An estimate, and the half-width of its 95% confidence interval. NaN where there is none. */
typedef struct interval {
    double middle, margin;
} interval;

/* The proof of a lower bound that `verify` can follow: each group of first events pays slope . x
 * less for its own copy of the first stage, and one more copy pays it all. */
typedef struct certificate {
    int groups;
    double *slopes; /* by group; NULL for no proof */
    double bound;
} certificate;

/* Gives the `count` values of this name to start from, or leaves `start` NULL. It is collective. */
typedef failure *start_source(const void *context, const char *name, int count, arena *owner,
                              const double **start);

typedef struct stochastic_settings {
    const comm *comm;
    const notifier *warnings;
    search_options search; /* its gap and `bound_only` hold for every method */
    int groups;            /* of the dual method; 0 for one per scenario */
    int batches;           /* fresh samples on which the decisions are tried */
    int replications;      /* samples that are solved to estimate the bound; 0 for the default */
    bool value_of_information;
    start_source *start; /* optional */
    const void *start_context;
} stochastic_settings;

typedef struct stochastic_state {
    smps model; /* its tree is scaled, and so is all that follows */
    stochastic_settings asked;
    linear_scaling units;
    linear_program first_stage; /* as the user gave it */
    int columns;                /* of the first stage */
    bool integer_first, integer_later;
    bool by_dual, by_saddle, sampled;
    failure *opening; /* of the runs before the main one, until that is due */

    benders benders;
    cut_list relaxed_cuts; /* from before the first stage had to be whole */
    dual_decomposition copies;
    search search;

    double *decisions;  /* on all ranks; NULL without a solution */
    double *row_prices; /* on rank 0, and only of a linear program */
    certificate proof;  /* on rank 0 */
    interval least_cost, cost_of_decisions;
    bool values_asked;
    double wait_and_see, cost_of_mean_decisions;
    arena memory;
} stochastic_state;

void stochastic_free(stochastic_state *t);
/* Collective. Asks the start_source, if there is one. */
failure *stochastic_find_start(stochastic_state *t, const char *name, int count,
                               const double **start);
failure *stochastic_open_benders(const stochastic_state *t, const event_tree *future,
                                 const double *fixed, benders *b);

/* by_benders.c and by_dual.c: the steps of solve.h for each method. */
failure *by_benders_load(stochastic_state *t, decomposition *d);
failure *by_benders_prepare(stochastic_state *t, bool resumed, settings *s, decomposition *d);
failure *by_benders_conclude(stochastic_state *t, outcome *result, failure *verdict);
failure *by_dual_load(stochastic_state *t, decomposition *d);
failure *by_dual_conclude(stochastic_state *t, const settings *s, outcome *result,
                          failure *verdict);

/* by_equivalent.c: collective; see simplex_fallback.h. */
failure *by_equivalent_settle(stochastic_state *t, outcome *result, failure *verdict);

/* by_saddle.c: collective. */
failure *by_saddle_solve(stochastic_state *t, const settings *s, outcome *result);

/* side_costs.c: collective, and all ranks get the cost. It is infinite for what is infeasible. */
failure *cost_of_appraisal(const comm *ranks, const event_tree *future, const double *x,
                           const double *floor, double slack, int groups, double *cost);
failure *cost_of_decisions(const comm *ranks, const stochastic_state *t, const event_tree *future,
                           const double *x, double *cost);
failure *cost_bound(const comm *ranks, const stochastic_state *t, const event_tree *future,
                    const settings *given, double *bound);
failure *value_information(const comm *ranks, stochastic_state *t);

/* estimates.c: collective. `bound` is that of the sample that was solved. */
failure *estimate_bounds(stochastic_state *t, const settings *given, double bound);

#endif
