/* The instance of a case: its costs, limits and demand as plain arrays on every rank, by arc of
 * the sorted graph. */
#ifndef WALRAS_TRAFFIC_INSTANCE_H
#define WALRAS_TRAFFIC_INSTANCE_H

#include "problems/family/routing.h"
#include "problems/traffic/case.h"
#include "workers/oracles/assignment/trips.h"

typedef struct case_instance {
    record numbers; /* the arrays below, as rank 0 sent them */
    int class_count;
    const delay *delays;                    /* with a single class, they include what it pays */
    const double *ceilings, *normal_length; /* may be NULL; lengths go by class, then arc */
    trip_class classes[MOST_CLASSES];
    double loaded[MOST_CLASSES], dropped[MOST_CLASSES]; /* in car equivalents */
    arena memory;
} case_instance;

/* On rank 0: packs the case into `numbers`. `equilibrium_time` is passed to case_normal_length. */
failure *instance_pack(case_instance *p, const road_case *c, const graph *g,
                       const double *equilibrium_time);

/* Collective. Sends the packed case to all ranks, and builds each class's demand. `first_pair`
 * says where each class begins among the given pairs, and only rank 0 uses `s`. Trips without a
 * path are an error or are dropped, and `where` starts that message. Free the instance after a
 * failure too. */
failure *build_instance(case_instance *p, const traffic_settings *asked, const routing *r,
                        const int *first_pair, const scenario *s, const char *where);
void instance_free(case_instance *p);

#endif
