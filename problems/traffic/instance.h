/* A case as numbers on every rank, by arc of the sorted graph. */
#ifndef WALRAS_POSE_H
#define WALRAS_POSE_H

#include "problems/family/routing.h"
#include "problems/traffic/case.h"
#include "workers/oracles/assignment/trips.h"

typedef struct posed_case {
    record numbers; /* as they came from rank 0 */
    int class_count;
    const delay *delays;                    /* with a single class, they include what it pays */
    const double *ceilings, *normal_length; /* either may be NULL; the second is by class first */
    trip_class classes[MOST_CLASSES];
    double loaded[MOST_CLASSES], dropped[MOST_CLASSES]; /* in car equivalents */
    arena memory;
} posed_case;

/* On rank 0. `equilibrium_time` is for case_normal_length. */
failure *pose_pack(posed_case *p, const road_case *c, const graph *g,
                   const double *equilibrium_time);

/* Collective. `first_pair` says where each class begins among the given pairs, and `s` counts on
 * rank 0 only. Trips without a path fail or are dropped, and `where` goes in front of the message.
 * Free it after a failure too. */
failure *pose_share(posed_case *p, const job *j, const routing *r, const int *first_pair,
                    const scenario *s, const char *where);
void pose_free(posed_case *p);

#endif
