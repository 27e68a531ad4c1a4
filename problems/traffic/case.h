/* The base network or one scheme, with what each class may use and must pay. */
#ifndef WALRAS_CASE_H
#define WALRAS_CASE_H

#include "problems/traffic/scenario.h"
#include "workers/oracles/assignment/delay.h"

#include <math.h>

typedef struct road_case {
    const scenario *scenario;
    int scheme; /* 0 for the base */
    int link_count, arc_count, class_count;
    const road_link *links;
    double *toll;      /* by class, then arc */
    double *penalty;   /* by class, then arc: a turn's time; infinite where the arc is closed */
    double hard_limit; /* as a share of the capacities; infinite for none */
    bool measures_distance;     /* for --detour-limit */
    double scale[MOST_CLASSES]; /* of the demand */
    arena memory;
} road_case;

/* Free its memory after a failure too. */
failure *case_create(road_case *c, const scenario *s, int scheme);

static inline size_t case_cell(const road_case *c, int class, int arc)
{
    return (size_t) class * (size_t)c->arc_count + (size_t)arc;
}

/* Whether the link is part of this case, open or not. */
static inline bool case_has_link(const road_case *c, int link)
{
    return !c->links[link].scheme || c->links[link].scheme == c->scheme;
}

/* Whether some class may use the arc. */
bool case_is_open(const road_case *c, int arc);

/* The travel time function of an arc, without turn penalties. It is zero for a closed arc. */
delay case_delay(const road_case *c, int arc);
/* The cost that the class pays on an arc besides that time. */
double case_surcharge(const road_case *c, int class, int arc);
/* The most that an arc may carry besides its preload; infinite without --hard-capacities. */
double case_flow_limit(const road_case *c, int arc);
/* The length of an arc by which --detour-limit compares paths. `equilibrium_time` is by arc, and
 * may be NULL unless --detour-by asks for it. */
double case_normal_length(const road_case *c, int class, int arc, const double *equilibrium_time);

#endif
