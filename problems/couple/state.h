/* The state of a coupled run, which is an outer approximation. An auction prices the tangents of
 * the limits, an LP mixes the blocks' known plans, and the simulators run at the totals of that
 * mix. Rank 0 holds the outer state and decides each step; the other ranks serve its requests. */
#ifndef WALRAS_COUPLE_STATE_H
#define WALRAS_COUPLE_STATE_H

#include "problems/couple/coupling.h"

/* The reasons, as bits, why the tangents may not give a true lower bound. */
enum { NOT_DECLARED = 1, DIFFERENCED = 2, SHIFTED = 4, INEXACT_BLOCK = 8 };

typedef struct outer_scalars {
    double passes, newton_steps;
    double cost_scale;  /* the size of the costs, as first guessed */
    double price_limit; /* the highest price that a row may have */
    double model_bound; /* a lower bound on the cost of plans that meet the rows */
    double best_cost, best_simulation;
    double simulated_cost; /* at the last simulation; infinite if that broke a limit */
    double forecast;       /* the value of the mix that was simulated last */
    double forecast_error; /* the relative error of that forecast */
    double least_error, least_error_at;
    double open_gap, idle_auctions; /* after the last auction, and how many have not narrowed it */
    double stuck;                   /* the last simulation, of least violation, changed little */
    double shifts, doubts;
    /* Older checkpoints lack these. */
    double centre_steps, kelley_steps;
    double violation; /* of the mix when the price limit last rose */
} outer_scalars;

/* Everything that the run knows between two steps, which is what its checkpoint stores. Each
 * simulation at a point adds a tangent of every limit:
 *
 *     sign (value + slope . (y - point) - bound) <= shift. */
typedef struct outer_state {
    outer_scalars now;
    double_list *plans;         /* by block */
    double_list points;         /* by simulation and good */
    double_list values;         /* by simulation and limit */
    double_list tangent_shifts; /* by simulation and limit */
    double_list slopes;         /* by simulation, limit and good */
    double_list has_gradients;  /* by simulator: whether it gave gradients last time */
    double_list sizes;          /* by good: the largest sum of absolute quantities so far */
    double_list prices;         /* by good, at the model bound */
    double_list multipliers;    /* by tangent: the multipliers behind those prices */
    double_list solution;       /* at the best cost: each block's mixed plan, in turn */
    double_list weights; /* the shares of the plans in it, after their count, block by block */
    double_list history; /* by pass: the HISTORY columns */
} outer_state;

enum { HISTORY_BOUND, HISTORY_COST, HISTORY_SIMULATIONS, HISTORY_NEWTON, HISTORY_SECONDS, HISTORY };

/* The tangents as rows, slope . y <= side, each divided by its size. */
typedef struct row {
    int tangent; /* simulation * limits + limit */
    double size, side;
    double price; /* in the last mix */
    bool equality, of_goods;
} row;

typedef struct rows {
    LIST(row) all;
    double_list slopes;
} rows;

/* The cheapest mixture of the known plans, where a row may be broken at the price limit's price. */
typedef struct mix {
    double value; /* with that penalty; -INFINITY if rays make it unbounded */
    double cost;
    bool broken;
    double violation;           /* of all rows together, each as a share of its size */
    double_list weights, plans; /* laid out as the outer state's weights and solution */
    double_list total;          /* by good */
    double_list gross;          /* by good: the sum of the absolute terms in the total */
} mix;

typedef struct couple_state {
    coupling coupling;
    outer_state outer;
    rows rows;
    mix mix;
    const settings *settings;
    const notifier *warnings;
    outcome *result;
    const double *start; /* prices by good, or NULL */
    bool resumed;
    bool estimated_verdict; /* the run ends as infeasible, but without a proof */
    double started;
    double repeated; /* calls that failed and were made again */
    record order;    /* the request that the ranks are serving */
} couple_state;

static inline int outer_simulations(const couple_state *t)
{
    return (int)t->outer.points.count / goods_count(&t->coupling);
}

static inline bool outer_has_doubts(const couple_state *t)
{
    return t->outer.now.doubts > 0;
}

static inline void outer_doubt(couple_state *t, int cause)
{
    t->outer.now.doubts = (int)t->outer.now.doubts | cause;
}

/* outer_state.c */
failure *outer_open(couple_state *t);
void outer_close(couple_state *t);
failure *outer_pack(const couple_state *t, record *to);
failure *outer_unpack(couple_state *t, const record *from);
failure *outer_add_plan(couple_state *t, int block, const double *plan);
/* Makes the mix the solution, if the last simulation is the best so far. */
failure *outer_keep_if_best(couple_state *t);
/* For a run without a lower bound; NaN if the last simulation broke a limit. */
double outer_estimated_gap(const couple_state *t);

/* Collective. Rank 0 sends its request to the other ranks, and all return the same failure. */
failure *outer_broadcast_request(couple_state *t);

/* history.c */
/* Adds a row to the history, and shows it. */
failure *history_note_pass(couple_state *t, double model_bound, double newton_steps);
/* Brings the last row up to date. */
void history_update_last(couple_state *t, double model_bound);
progress history_row(const couple_state *t, size_t pass);

/* tangents.c */
/* Compares the last simulation with the earlier ones, and shifts the tangents that cut it off.
 * Returns whether it shifted any. */
bool tangents_reconcile(couple_state *t);
failure *tangents_list_rows(couple_state *t);
/* How far a limit is exceeded at the last simulation, beyond rounding and as a share of its size.
 */
double tangents_excess(const couple_state *t, int limit);
/* What the last simulation gains by its excesses over the limits on goods, at the mix's prices. */
double tangents_excess_value(const couple_state *t);

/* mix.c */
/* Finds the cheapest mix, and the prices of the rows. It spends the share `margin` of the cost
 * on staying strictly inside the rows of the outcomes. */
failure *mix_find(couple_state *t, double margin);
failure *mix_first_plans(couple_state *t);
/* Takes the columns of all blocks in turn, which must be models. */
failure *mix_take_columns(couple_state *t, const double *x);
/* Whether the known plans and rays lower the cost for ever within the limits on goods; or, where
 * there are simulators, at the totals of the best simulation. */
failure *mix_falls_for_ever(couple_state *t, bool *falls);

/* endings.c. The first two return the failure that ends the run: infeasible, unbounded or
 * stalled. */
failure *endings_infeasible(couple_state *t);
failure *endings_unbounded(couple_state *t);
/* After a stall: solves the blocks as one LP, if they are linear models. Fails with its verdict, or
 * takes its solution if there are no simulators. */
failure *endings_joint_lp(couple_state *t);

/* auction.c: a run of the master on the rows */
typedef struct auction_goal {
    double gap;
    double enough; /* a model bound that ends the auction */
} auction_goal;
/* Before there are rows, it makes one pass. `status` is the master's. */
failure *auction_run(couple_state *t, auction_goal goal, walras_status *status);
failure *auction_serve(couple_state *t);

/* simulations.c: runs the simulators at the totals of the mix. Rank 0 calls the first function,
 * and the other ranks call the second. */
failure *simulation_run(couple_state *t);
failure *simulation_serve(couple_state *t);

/* steps.c */
failure *steps_solve(couple_state *t);
#endif
