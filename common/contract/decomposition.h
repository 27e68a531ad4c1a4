/* What a problem family gives the engine:
 *
 *     maximise over prices u:   sum_k f_k(u) - h(u),   lower <= u <= upper.
 *
 * The blocks of the problem are divided among groups, and f_k is the value of group k's blocks:
 * concave, and known only through the oracle. The slope of a cut is the quantity that the group
 * takes at those prices. h is convex and known exactly; its gradient is the quantity supplied. */
#ifndef WALRAS_DECOMPOSITION_H
#define WALRAS_DECOMPOSITION_H

#include "common/contract/step_rule.h"
#include "common/data/archive.h"
#include "common/data/cuts.h"

typedef struct curve_point {
    double value, first, second; /* a function and two derivatives */
} curve_point;

/* h is a sum of one function per price. It may be given as itself, or by its conjugate: the cost
 * g(y) of supplying a quantity y, whose derivative is the price. The second form suits prices that
 * barely respond to quantity, where h'' is all but infinite; it takes no bounds on the prices. */
typedef struct smooth_term {
    enum { SMOOTH_NONE, SMOOTH_OF_PRICE, SMOOTH_OF_QUANTITY } form;
    curve_point (*at)(const void *context, int index, double argument);
    const void *context;
    /* Optional, for a cost: above these quantities `at` only underestimates it. */
    const double *true_up_to;
    /* Optional, for h itself: h'' is nowhere below this, which gives a second bound without a box.
     */
    double least_curvature;
    /* Optional, for an h that is no sum: this is called with all prices before `at` is asked about
     * any, and `at` may divide the value among the prices that move as it likes. Where there is a
     * `hessian`, it fills that, and the second derivatives from `at` are 0. */
    void (*refresh)(const void *context, const double *price);
    const double *hessian;
} smooth_term;

static inline curve_point demand_at(const void *demands, int index, double price)
{
    double own = ((const double *)demands)[index];
    return (curve_point){-own * price, -own, 0};
}

/* Adds demands . u to the objective. */
static inline smooth_term smooth_linear(const double *demands)
{
    return (smooth_term){SMOOTH_OF_PRICE, demand_at, .context = demands};
}

/* The model promises a gain of this many times the `accuracy` below. */
enum { PROMISE_PER_ACCURACY = 10 };

/* What the master asks the groups about. */
typedef struct query {
    double *price;
    int pass;           /* how many exact passes came before */
    double accuracy;    /* an error in the values, in all, that would not hold the master back */
    double margin;      /* with `on_demand`, a group may stop once its estimate falls this far */
    const int *changed; /* which prices are new since the last call; NULL for all */
    int changed_count;
    /* The rest is for refining oracles. */
    double *quantity;
    double *slope;   /* of price against quantity */
    double excess;   /* the cost at the last exact pass, less the least possible there */
    double *damping; /* how many times its own effect on each price a group should expect */
    double effort;   /* how much work to spend on this round, in the oracle's units */
    bool sliced;     /* that is a small part of a sweep, and to be kept to */
    /* With `capacities`: above its threshold, a price includes the multiplier
     * penalty (quantity - threshold). */
    double *threshold, *penalty;
} query;

static inline curve_point with_penalty(curve_point cost, const query *m, int index, double quantity)
{
    if (!m->threshold || quantity <= m->threshold[index])
        return cost;
    double over = quantity - m->threshold[index], multiplier = m->penalty[index] * over;
    return (curve_point){cost.value + multiplier * over / 2, cost.first + multiplier,
                         cost.second + m->penalty[index]};
}

/* What a group says back. */
typedef struct answer {
    cut_list *cuts; /* to append to */
    int group;
    double known; /* a cut is wanted only if the value is below this */
    double value; /* f_k at the prices; -INFINITY where a feasibility cut applies */
    /* From other than refining oracles, a positive excess marks the value as inexact. */
    double excess; /* what the group could still save at these prices, without a new exact pass */
    double effort; /* the work of one sweep over all that it can change */
} answer;

/* The state of a group that needs none of its own. Its `close` is free. */
typedef struct block_run {
    void *problem;
    block_range blocks;
} block_run;

static inline failure *block_run_open(void *problem, int group, block_range blocks, void **state)
{
    (void)group;
    NEED(*state = malloc(sizeof(block_run)));
    *(block_run *)*state = (block_run){problem, blocks};
    return NULL;
}

/* Accuracy on demand. Most prices are no better than the best so far, and some oracles can show
 * that with little work. They answer with estimates from above, and go on from there if they are
 * asked again. The master asks again while the estimates leave it open whether the prices gain. */
typedef struct on_demand_accuracy {
    /* Adjusts the query before a pass. `best` is the best value so far, or -INFINITY, and
     * `tolerance` is the gap that was asked for, as a difference of values. */
    void (*begin)(query *m, double best, double tolerance);
    /* Adjusts it before the groups are asked again. So far the prices seem to gain `gain` over the
     * best, and `inexact` groups have given only estimates. */
    void (*tighten)(query *m, double gain, int inexact);
} on_demand_accuracy;

typedef struct oracle {
    /* Sets up a group on the rank that will own it. `close` follows, after a failure too. */
    failure *(*open)(void *problem, int group, block_range blocks, void **state);
    void (*close)(void *state);

    /* Optional: the work that all groups on a rank share, once before they answer new prices.
     * `exact` is false before `refine`. */
    failure *(*prepare)(void *problem, const query *m, bool exact);

    /* The exact pass: the group's value, and at least one cut. A refining oracle gives just one,
     * which describes the solution that the group holds. */
    failure *(*evaluate)(void *state, const query *m, answer *out);

    /* A refining oracle keeps a solution of its own, and improves it between exact passes. `enter`
     * builds the first one in stages, with prices moving in between. It and `refine` answer with
     * one cut: the change in the group's solution. After `refine`, the master may take only a
     * share of that change, and says so through `settle`. A group that enters with a
     * solution which it can refine before any exact pass says so by its answer's `effort`. */
    failure *(*enter)(void *state, const query *m, int stage, int stages, answer *out);
    failure *(*refine)(void *state, const query *m, answer *out);
    void (*settle)(void *state, double share);

    /* Optional, at the end: adds `share` of the group's answer to these prices to the solution that
     * the problem keeps. A refining oracle is called once, for the solution that it holds. */
    failure *(*recover)(void *state, const query *m, double share);

    /* Optional: what the group must remember across a checkpoint. */
    failure *(*save)(void *state, record *to);
    failure *(*load)(void *state, const record *from);
    /* In their place, for a group that can do without, but would not give the same bits. */
    archivist *cache;

    /* Optional, for groups that have no value and only mark a domain round the origin, each with
     * its deepest feasibility cut. Returns the least t for which price / t satisfies these cuts of
     * a pass. The master takes its bound from those prices, which lie on the domain's edge. */
    double (*gauge)(const cut_list *cuts, const double *price);
    const on_demand_accuracy *on_demand; /* optional */
} oracle;

/* The optimum of the cuts' model. */
typedef struct model_optimum {
    int groups;
    /* Where the model has no optimum, it is sought in this trust region. */
    const double *proximal_centre;
    double trust_radius;
    double bound;  /* on the objective; infinite if there is none */
    double *price; /* to be filled, unless it is NULL */
} model_optimum;

/* What the master knows of one price before a centring. */
typedef struct price_standing {
    int index;
    double *argument; /* of the smooth term; the rule may move it */
    double taken;     /* by the groups, in the solution that the last centre gave */
    double barrier;   /* mu at that centre */
    double gap;       /* between the bounds, but at most the size of the lower one */
    bool may_hold;    /* false while a price that moves must go on moving, to rule out a cycle */
} price_standing;

struct decomposition;

/* For a problem with too many prices for one Newton system, of which most hardly matter. Only those
 * that the rule chooses move, within limits that take the place of the trust region. */
typedef struct active_set_rule {
    /* Whether the price moves in the next centring. If so, and unless the argument is a quantity,
     * this sets an upper `limit`, and leaves the price strictly between its lower bound and that.
     */
    bool (*moves)(const struct decomposition *d, price_standing price, double *limit);
    /* Optional: how much of `taken - supplied` the upper bound must account for. */
    double (*imbalance)(double taken, double supplied);
} active_set_rule;

/* Where the solution behind a cut is kept. master/cuts/recovery.c has a scheme for each. */
typedef enum primal_form {
    /* The oracle's `recover` builds it again, if there is one. */
    PRIMAL_IN_ORACLE,
    /* The oracle gives each cut a primal combination, and the outcome has their weighted sum. */
    PRIMAL_IN_COMBINATIONS,
    /* The cut is itself a column that the family wants back. So cuts are never merged, and the
     * outcome has those that were kept. */
    PRIMAL_IN_CUTS
} primal_form;

typedef struct decomposition {
    int price_count, block_count;
    const double *block_work;    /* expected, in any unit; NULL for equal blocks */
    const double *lower, *upper; /* NULL, or infinite entries, for no bound */
    /* On rank 0: the first argument of the smooth term, a price or a quantity; NULL for zeros. */
    const double *start;
    double first_radius; /* how far from there the optimum is expected; 0 if that is not known */
    bool unknown_scale;  /* the optimum may be at any distance, so estimates are tested */
    const cut_list *first_cuts; /* optional, on every rank: true cuts, sorted by group */
    smooth_term smooth;         /* a refining oracle needs SMOOTH_OF_QUANTITY */

    /* Optional, for a refining oracle: no quantity may pass its capacity, which may be infinite.
     * A quantity at its capacity gets a multiplier, which is added to its price. */
    const double *capacities, *first_multipliers; /* the second may be NULL */
    double typical_price; /* the scale of a capacity's price; 0 where there are no capacities */

    primal_form primal;
    const step_rule *steps;            /* NULL for FEW_CUTS_STEPS */
    int cuts_per_price;                /* about so many cuts are kept; 0 for the default */
    bool sparse_cuts;                  /* the cuts of a single block touch few prices */
    const active_set_rule *active_set; /* NULL if all prices move */

    /* Optional. A lower bound above this proves the objective unbounded. */
    const double *most_value;

    const cut_list *equalities; /* optional: constant + a . u = 0 for each */
    const double *ball_centre;  /* NULL for the origin */
    double ball_radius;         /* 0 for no ball */

    /* The user's problem is to minimise the negative of the objective: its solution is the prices.
     */
    bool prices_are_solution;
    /* Optional, with a linear h: solves the cuts' model as an LP. The run then ends only on a
     * proven bound. */
    struct {
        failure *(*solve)(void *context, const cut_list *cuts, model_optimum *out);
        void *context;
        bool only; /* the prices are never centres */
        archivist *cache;
    } model_lp;
    /* Optional: the typical size of each price, and of its quantity. Smooth groups then give their
     * curvature: after its one cut, each has a row for each price, with that slope's derivatives.
     * The master only balances the slopes, within the bounds, and proves nothing. A price has no
     * upper bound unless it is fixed. The query's `accuracy` is the weight of a barrier on the
     * groups' own bounds, and the relative gap is the largest imbalance. */
    struct {
        const double *price, *quantity;
    } curvature;
    bool integer;       /* as in `family`, where that depends on the input */
    bool maximises;     /* the user's objective is the negative of the cost */
    int default_groups; /* 0 for one per rank */

    const oracle *oracle;
    void *problem;
} decomposition;

#endif
