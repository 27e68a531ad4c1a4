/* The master's state, and the steps of an outer iteration. Private to this folder. */
#ifndef WALRAS_STATE_H
#define WALRAS_STATE_H

#include "master/centre/centre.h"
#include "master/master.h"
#include "master/cuts/pool.h"
#include "workers/dispatch/worker_pool.h"

/* What the next iterations depend on, besides the arrays. snapshot.c names each member. */
typedef struct memory_of_run {
    progress now;
    double level; /* the best value so far, which may be inexact */
    double smooth_at_anchor;
    double repairs; /* cuts shifted for convexity; after one, nothing is proven from the cuts */
    double rival_weight;   /* ACCPM's boldness, the bundle's proximal weight, or a step's length */
    double gain;           /* of the last pass over the level; negative if it fell short */
    double height;         /* how far the model rose above the best value, at the last centre */
    double barrier;        /* mu, there */
    double reach;          /* of the proximal term */
    double stride;         /* from the anchor to the last query point, as a share of the reach */
    double constant;       /* of the recovered solution */
    double excess, effort; /* from the last exact pass */
    double crowding;
    double pass_relative_gap;
    double record_gap, record_iteration; /* the last time that the gap fell markedly */
    double nearby; /* the estimate for prices near the last centre, even where there is a proof */
    double horizon, probe_length, home_reach, tested_value,
        losses_left; /* see horizon.c; no test has horizon 0 */
    double refusals; /* inexact passes that were asked to be exact, since the last exact one */
} memory_of_run;

struct master {
    const decomposition *problem;
    const settings *settings;
    outcome *result; /* holds the best prices and the best solution */
    int price_count;
    worker_pool workers;
    bool disaggregate;   /* a sparse problem, with a group for each of many blocks */
    bool spread;         /* each rank keeps the cuts of its own groups */
    const comm *holders; /* the ranks that keep cuts */
    comm alone;
    pool pool;
    model model;
    memory_of_run run;
    enum { QUERY_OTHER, QUERY_CENTRE, QUERY_VERTEX } query; /* what the next prices are */
    double *argument;           /* of the smooth term, at the query point */
    double *quantity;           /* recovered from the cuts' weights */
    double *scratch, *by_group; /* the second is scratch too */
    double *anchor;             /* of the proximal term: the prices at the level, or near them */
    double *best_values;        /* by group, at the lower bound's prices */
    double edge; /* with `only_domain`: the factor that puts the last prices on its edge */
    double *side_slope, side_constant; /* see centre_result */
    double *limit; /* by price: its reach or, for one on a capacity, its ceiling */
    int *moving, moving_count;
    cut_list mixture, best_mixture; /* the cuts' weights and lineages, on rank 0 */
    double_list past_prices;
    cut_list gathered; /* on rank 0: the cuts of ... */
    block_range slice; /* ... these groups */
    double rise; /* in a test: of the model at the last centre over the level, less rounding */
    double failed_centrings, next_centring; /* see vertex.c */
    struct {
        const decomposition *given;
        decomposition softened; /* stands in as `problem` */
        double *miss;           /* by price: how far off its aim it was at the last pass */
    } ceilings;
    marks moved;
    double *round_scratch[2];
    double *share; /* by group: how much of its last change was taken */
    double started, busy_seconds, last_checkpoint, checkpoint_cost, restored_iteration;
    arena memory;
};

static inline bool master_of_quantity(const master *m)
{
    return m->problem->smooth.form == SMOOTH_OF_QUANTITY;
}

/* Whether the next prices come from a slope, rather than from a model. */
static inline bool master_follows_slopes(const master *m)
{
    return m->settings->method == METHOD_SUBGRADIENT || m->settings->method == METHOD_VOLUME;
}

/* Times the workers' part of a request. */
failure *master_ask(master *m, const request *o);

/* bounds.c */
void bounds_after_pass(master *m, double smooth); /* h at the prices of the pass */
void bounds_after_centring(master *m);
void bounds_after_vertex(master *m, double bound);
bool bounds_prove_no_prices(master *m, const centre_result *centre); /* on all holders */
double bounds_stopping_gap(const master *m);
double bounds_asked(const master *m); /* the gap asked for, as a difference of values */
/* The least distance to the optimum that an estimate allows for. */
double bounds_least_distance(const master *m);

/* ceilings.c */
failure *ceilings_create(master *m);
typedef struct ceiling_terms {
    double profit; /* h at the query's prices */
    double cost;   /* of the quantities; infinite if one is above its ceiling */
    double slack;  /* the queues times the distances from the ceilings */
} ceiling_terms;
ceiling_terms ceilings_appraise(const master *m); /* sets the outcome's queues too */
void ceilings_adapt(master *m);                   /* after a pass */
failure *ceilings_save(const master *m, record *to);
failure *ceilings_load(master *m, const record *from);

/* together.c */
typedef enum task { TASK_NONE, TASK_ABSORB, TASK_CENTRE, TASK_GATHER_CUTS, TASK_SCATTER_CUTS } task;
failure *master_together(master *m, task t);
failure *master_follow(master *m); /* on the other ranks */
/* Rank 0: fills `gathered` with these groups' cuts. TASK_SCATTER_CUTS is the reverse. */
failure *master_collect(master *m, block_range groups);
/* Collective over the holders: appends the other ranks' cuts to rank 0's. */
failure *master_gather_cuts(master *m, cut_list *cuts);

/* region.c */
void region_start(master *m);
failure *region_choose(master *m);
void region_clamp(master *m);
void region_measure_step(master *m);
bool region_admits(const master *m); /* whether the prices are on the equalities and in the ball */
/* Whether cuts may be dropped and prices held again. They may be missed and come back, so waiting
 * for a gain rules out a cycle. */
bool region_may_shrink(const master *m);

/* query.c: the next prices, from the centre of the model */
failure *query_next(master *m);
failure *query_by_centre(master *m); /* whatever else is due */
failure *query_centre(master *m);    /* its part on all holders */
/* Sets the query from the smooth term's argument. Returns h there. */
double query_publish(master *m);

/* horizon.c */
void horizon_review(master *m); /* after a pass: begins a test, or takes in its probe */
failure *horizon_next(master *m);
void horizon_measure_rise(master *m); /* on all holders, after a centring */

/* consistency.c */
failure *consistency_check(master *m); /* before the answers go into the pool */
double consistency_model_value(master *m, const double *price); /* on all holders; without h */
void consistency_lower_level(master *m);                        /* after that, on all holders */

/* rivals.c */
failure *rivals_check(const master *m);
bool rivals_move_anchor(const master *m); /* after a pass that gained */
void rivals_adapt(master *m);
void rivals_take_long_steps(master *m, double gain, double length); /* as did one that paid */
void rivals_set_goal(const master *m, centre_goal *goal);
void rivals_subgradient_step(master *m);

/* vertex.c */
failure *vertex_tighten(master *m); /* after a pass */
void vertex_note_centring(master *m, bool converged);
bool vertex_needs_all_cuts(const master *m);
bool vertex_is_due(const master *m);
failure *vertex_step(master *m);

/* lazy.c: a pass's answers, with h at its prices */
failure *lazy_ask(master *m, double smooth);

/* equilibrium.c: with `curvature`, in place of the cuts' model */
failure *equilibrium_pass(master *m);
void equilibrium_next(master *m);

/* volume.c */
void volume_step(master *m);

/* recovery.c */
failure *recovery_weigh(master *m);     /* on all holders: the solution under the present weights */
void recovery_keep(master *m);          /* makes that the best one */
bool recovery_replays(const master *m); /* whether the solution in full takes a replay */
failure *recovery_note_prices(master *m);
failure *recovery_replay(master *m);
failure *recovery_mix(master *m); /* fills the outcome's `mixed` */

/* rounds.c: the next prices, from refining oracles */
failure *rounds_enter(master *m);
failure *rounds_refine(master *m);

/* weighing.c: each sets `share`, with the full changes in `scratch` and the first `moved` of
 * `moving` */
failure *weigh_at_centre(master *m, int moved, double promise);
void weigh_in_turn(master *m, int moved); /* by Newton steps on one share at a time */

/* checkpoint.c */
failure *checkpoint_if_due(master *m, walras_status verdict);
failure *checkpoint_write(master *m, const char *folder);
failure *checkpoint_restore(master *m);

#endif
