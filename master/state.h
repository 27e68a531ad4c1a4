/* The master's state on rank 0, and the steps of an outer iteration. Private to this folder. */
#ifndef WALRAS_STATE_H
#define WALRAS_STATE_H

#include "master/master.h"
#include "master/pool.h"
#include "workers/crew.h"

/* What the next iterations depend on, besides the arrays. checkpoint.c names each member. */
typedef struct memory_of_run {
    progress now;
    double gain;           /* of the last pass over the lower bound; negative if it fell short */
    double height;         /* how far the model rose above the best value, at the last centre */
    double reach;          /* of the proximal term */
    double stride;         /* from the anchor to the last query point, as a share of the reach */
    double constant;       /* of the recovered solution; NaN before there is one */
    double excess, effort; /* from the last exact pass */
    double crowding;
    double pass_relative_gap;
    double record_gap, record_iteration; /* the last time that the gap fell markedly */
} memory_of_run;

typedef struct master {
    const decomposition *problem;
    const settings *settings;
    outcome *result; /* holds the best prices and the best solution */
    int price_count;
    crew crew;
    pool pool;
    model model;
    memory_of_run run;
    double *argument; /* of the smooth term, at the query point */
    double *quantity; /* recovered from the cuts' weights */
    double *scratch;
    int *moving;
    marks moved;
    double *share; /* by group: how much of its last change was taken */
    double started, last_checkpoint, checkpoint_cost, restored_iteration;
    arena memory;
} master;

/* Times the workers' part of an order. */
failure *master_ask(master *m, const order *o);

/* bounds.c */
void bounds_after_pass(master *m, double smooth); /* h at the prices of the pass */
void bounds_after_centring(master *m);
double bounds_stopping_gap(const master *m);
/* The least distance to the optimum that an estimate allows for. */
double bounds_least_distance(const master *m);

/* query.c: the next prices, from the centre of the model */
void query_start(master *m);
failure *query_next(master *m);
/* Sets the market from the smooth term's argument. Returns h there. */
double query_publish(master *m);

/* rounds.c: the next prices, from refining oracles */
failure *rounds_enter(master *m);
failure *rounds_refine(master *m);

/* checkpoint.c */
failure *checkpoint_if_due(master *m, walras_status verdict);
failure *checkpoint_restore(master *m);

#endif
