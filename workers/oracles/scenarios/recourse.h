/* The expected cost of all later stages over a group of first events, as a function of the first
 * stage's decisions x. There are two methods for it: bunching.c and nested.c. */
#ifndef WALRAS_RECOURSE_H
#define WALRAS_RECOURSE_H

#include "common/contract/decomposition.h"
#include "common/data/event_tree.h"

typedef struct recourse_answer {
    enum {
        RECOURSE_EXACT,      /* `cost` is that of feasible decisions */
        RECOURSE_ESTIMATED,  /* it is only the cut's value at x */
        RECOURSE_INFEASIBLE, /* the cut is one of feasibility */
        RECOURSE_UNBOUNDED
    } kind;
    double cost;
    double at_x, *slope; /* a cut from below; the caller gives room for the slope */
    int culprit;         /* the event that is infeasible or unbounded */
} recourse_answer;

typedef struct recourse_request {
    const double *x;
    double margin;    /* an estimate will do once it has risen by this much */
    double tolerance; /* how far an exact cost may be above the cut */
} recourse_request;

typedef struct recourse_method {
    /* The caller calls `close` afterwards, even after a failure. */
    failure *(*open)(const event_tree *t, block_range events, void **state);
    failure *(*evaluate)(void *state, recourse_request asked, recourse_answer *out);
    void (*close)(void *state);
    archivist *cache;
} recourse_method;

static inline bool same_numbers(const double *left, const double *right, int count)
{
    int k = 0;
    while (k < count && left[k] == right[k])
        k++;
    return k == count;
}

/* Bunching needs two stages, in which only right-hand sides and links are random. */
extern const recourse_method BUNCHING;
bool bunching_applies(const event_tree *t);

extern const recourse_method NESTED;
/* After `evaluate`, this finds the cost of following the cuts along one scenario, which is drawn
 * from the whole distribution. The cost is infinite if they lead to an infeasible stage. */
failure *nested_simulate(void *state, const double *x, uint64_t seed, double *cost);

#endif
