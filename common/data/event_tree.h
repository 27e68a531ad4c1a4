/* A stochastic program: an LP for each stage, and a tree of events that change some of their
 * numbers. The tree is never built. Any event is made from its place in it, where it is needed. */
#ifndef WALRAS_EVENT_TREE_H
#define WALRAS_EVENT_TREE_H

#include "common/data/linear_program.h"

/* A stage's *state* is those columns of earlier stages that it or a later stage uses. That of stage
 * 1, the first with events, is all of stage 0. */
typedef struct column_place {
    int stage, column;
} column_place;

typedef struct stage {
    linear_program program;   /* its own columns and rows */
    LIST(linear_entry) links; /* its rows' entries in the state */
    LIST(column_place) state;
    int_list sites;
} stage;

/* A number that is random. A side moves both bounds of its row, and counts from the core's. */
typedef enum site_kind {
    SITE_SIDE,
    SITE_LINK,
    SITE_COST,
    SITE_LOWER,
    SITE_UPPER,
    SITE_ENTRY
} site_kind;

typedef struct site {
    site_kind kind;
    int stage, index; /* of the row, link, column or entry, within the stage */
    double core;      /* its value where nothing changes it */
} site;

typedef struct change {
    int site;
    double value;
} change;

typedef struct alternative {
    double probability, cumulative;
    int first_change, change_count;
    int next;     /* in an explicit tree: the factor that follows */
    int scenario; /* there too: the number of one that passes through */
} alternative;

typedef enum distribution { DISCRETE, UNIFORM, NORMAL } distribution;

/* One independent draw. With a continuous distribution, its one alternative has two changes of one
 * site: the interval's ends, or the mean and the variance. */
typedef struct factor {
    distribution distribution;
    int stage, last_stage; /* when it is drawn, and the last that it changes */
    int first, count;      /* its alternatives */
    double reached;        /* the probability that it is drawn at all */
} factor;

typedef struct event_tree {
    LIST(stage) stages;
    LIST(site) sites;
    LIST(change) changes;
    LIST(alternative) alternatives;
    LIST(factor) factors;
    /* Each inner node has a factor of its own. Otherwise all of a stage's are drawn at each. */
    bool is_explicit;
    /* Where there are more events than this, that many are drawn in their place. 0 for never. */
    int sample;
    uint64_t seed;
} event_tree;

/* Where the events of a stage part. Nodes with the same future share a branching. */
typedef struct branching {
    int stage, number;
} branching;

#define FIRST_BRANCHING ((branching){1, 0})

typedef struct event {
    double probability; /* given its branching */
    branching next;
} event;

static inline int events_stages(const event_tree *t)
{
    return (int)t->stages.count;
}

/* Counts are reals, since they may be astronomical. */
double events_count(const event_tree *t, branching at);
double events_branchings(const event_tree *t, int of_stage); /* above all their numbers */
double events_scenarios(const event_tree *t);

/* Sets `value`, which goes by site, for the sites of the branching's stage. */
event events_make(const event_tree *t, branching at, int index, double *value);
/* Likewise, for an event drawn from all that there are, whatever the tree's `sample`. */
event events_draw(const event_tree *t, branching at, uint64_t seed, double *value);
/* Sets all sites to their means. `changed` gets the probability that each is not the core's. */
void events_mean(const event_tree *t, double *value, double *changed);

/* Makes `to` a copy of the program and links of a stage. */
failure *stage_copy(stage *to, const event_tree *t, int number);
/* Sets the sites in such a copy. Returns whether an entry of its program has changed. */
bool stage_set(stage *copy, const event_tree *t, int number, const double *value);
void stage_free(stage *s);

void events_free(event_tree *t);

#endif
