/* What the steps of a coupled run share. Rank 0 keeps the book and decides; the other ranks run its
 * errands. */
#ifndef WALRAS_COUPLE_STUDY_H
#define WALRAS_COUPLE_STUDY_H

#include "problems/couple/coupling.h"

/* Why the tangents prove nothing, as bits. */
enum { NOT_DECLARED = 1, DIFFERENCED = 2, SHIFTED = 4, INEXACT_BLOCK = 8 };

typedef struct figures {
    double passes, newton_steps;
    double money;   /* the size of the costs, as first guessed */
    double ceiling; /* on the price of a row */
    double floor;   /* no plans that meet the rows cost less */
    double best_cost, best_visit;
    double visit_cost; /* at the last visit; infinite if that broke a limit */
    double forecast;   /* the value of the mix that led there, until the next mix */
    double surprise;   /* how far that one's differed, relatively */
    double record_surprise, record_visit;
    double open_gap, idle_auctions; /* after the last auction, and how many have not narrowed it */
    double stuck; /* the last visit was one of least violation, and taught little */
    double shifts, doubts;
    /* Older checkpoints lack these. */
    double centre_steps, kelley_steps;
    double violation; /* of the mix when the ceiling last rose */
} figures;

/* All that the run knows between two steps, and so its checkpoint. A visit is a simulation at one
 * point. Each leaves a tangent of every limit: sign (value + slope . (y - point) - bound) <= shift.
 */
typedef struct book {
    figures now;
    double_list *plans;   /* by block */
    double_list points;   /* by visit and good */
    double_list values;   /* by visit and limit */
    double_list lowered;  /* likewise: the shifts */
    double_list slopes;   /* by visit, limit and good */
    double_list sloped;   /* by simulator: whether it gave gradients last time */
    double_list sizes;    /* by good: the most that the quantities' sizes added up to at a visit */
    double_list prices;   /* by good, at the floor */
    double_list worth;    /* by tangent: the multipliers behind those prices */
    double_list solution; /* at the best cost: each block's mixed plan, in turn */
    double_list weights;  /* the shares of the plans in it, after their count, block by block */
    double_list history;  /* by pass: the HISTORY columns */
} book;

enum { HISTORY_FLOOR, HISTORY_COST, HISTORY_VISITS, HISTORY_NEWTON, HISTORY_SECONDS, HISTORY };

/* The tangents as rows, slope . y <= side, each divided by its size. */
typedef struct row {
    int tangent; /* visit * limits + limit */
    double size, side;
    double price; /* in the last mix */
    bool equality, of_goods;
} row;

typedef struct rows {
    LIST(row) all;
    double_list slopes;
} rows;

/* The cheapest mixture of the known plans, where a row may be broken at the ceiling's price. */
typedef struct mix {
    double value; /* with that penalty; -INFINITY if rays make it unbounded */
    double cost;
    bool broken;
    double violation;           /* of all rows together, each as a share of its size */
    double_list weights, plans; /* laid out as the book's weights and solution */
    double_list total;          /* by good */
    double_list gross;          /* likewise: the sum of the sizes of the terms in the total */
} mix;

typedef struct study {
    coupling coupling;
    book book;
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
    record order;    /* the errand at hand */
    record saved;    /* the book before the step at hand */
} study;

static inline int book_visits(const study *t)
{
    return (int)t->book.points.count / goods_count(&t->coupling);
}

static inline bool book_has_doubts(const study *t)
{
    return t->book.now.doubts > 0;
}

static inline void book_doubt(study *t, int cause)
{
    t->book.now.doubts = (int)t->book.now.doubts | cause;
}

/* book.c */
failure *book_open(study *t);
void book_close(study *t);
failure *book_pack(const study *t, record *to);
failure *book_unpack(study *t, const record *from);
failure *book_add_plan(study *t, int block, const double *plan);
/* Makes the mix the solution, if the last visit is the best so far. */
failure *book_keep_if_best(study *t);
/* For a run without a lower bound; NaN if the last visit broke a limit. */
double book_estimated_gap(const study *t);

/* tangents.c */
/* Holds the last visit against the earlier ones. Returns whether it had to shift a tangent. */
bool tangents_reconcile(study *t);
failure *tangents_list_rows(study *t);
/* How far a limit is exceeded at the last visit, beyond rounding and as a share of its size. */
double tangents_excess(const study *t, int limit);
/* What the last visit gains by its excesses over the limits on goods, at the mix's prices. */
double tangents_windfall(const study *t);

/* mix.c */
/* Also prices the rows. It spends the share `margin` of the cost on staying inside the outcomes'
 * rows. */
failure *mix_find(study *t, double margin);
failure *mix_first_plans(study *t);
/* Takes the columns of all blocks in turn, which must be models. */
failure *mix_take_columns(study *t, const double *x);
/* Whether the known plans and rays lower the cost for ever within the limits on goods; or, where
 * there are simulators, at the totals of the best visit. */
failure *mix_falls_for_ever(study *t, bool *falls);

/* endings.c. The first two fail with a verdict, or as stalled. */
failure *endings_out_of_reach(study *t);
failure *endings_run_away(study *t);
/* After a stall: solves the blocks as one LP, if they are linear models. Fails with its verdict, or
 * takes its solution if there are no simulators. */
failure *endings_join(study *t);

/* auction.c: a run of the master on the rows */
typedef struct auction_goal {
    double gap;
    double enough; /* a floor that ends it */
} auction_goal;
/* Before there are rows, it makes one pass. `status` is the master's. */
failure *auction_hold(study *t, auction_goal goal, walras_status *status);
failure *auction_attend(study *t);

/* probes.c: a visit to the mix's totals */
failure *probes_visit(study *t);
failure *probes_attend(study *t);

/* steps.c */
failure *steps_solve(study *t); /* collective */
/* Rank 0 sends the order to the others. They all fail alike. */
failure *steps_announce(study *t);
/* Adds a row to the history, and shows it. */
failure *steps_note_pass(study *t, double floor, double newton_steps);

#endif
