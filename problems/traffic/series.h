/* A series of assignments on one network, as in a demand model's loop. The order of the nodes, the
 * routers and each origin's flows last from one solve to the next, while trips and costs change. */
#ifndef WALRAS_TRAFFIC_SERIES_H
#define WALRAS_TRAFFIC_SERIES_H

#include "problems/traffic/skimmer.h"
#include "problems/traffic/study.h"
#include "problems/traffic/zone_trips.h"

typedef struct series_inputs {
    road_arrays roads; /* without pairs */
    int zone_count, class_count;
    const int *zone_node;
    const road_class *classes; /* as for plan_create_for */
} series_inputs;

/* A zeroed series is ready. */
typedef struct traffic_series {
    traffic_study study;
    record order;   /* of the nodes */
    record results; /* of the last solve, on rank 0 */
    record last;    /* its "flow" and "queue" by link, on every rank */
    /* What the study's routing and assignment were made for; 0 classes before they are made. */
    struct {
        int class_count, ranks;
        bool through_zones, u_turns;
        path_method method;
    } made_for;
    int groups, ranks, rank; /* of the solve whose flows the assignment holds */
    zone_trips trips;
    skimmer skimmer;
    arena memory;
} traffic_series;

/* Collective on the job's ranks, which all give the same inputs. Call it before each solve, and
 * before skims. The nodes, the links' ends and the zones must be those of the first call. */
failure *series_update(traffic_series *s, job *j, const series_inputs *given);
/* Collective, after series_update. Rank 0 gives each class's vehicles, zones by zones. */
failure *series_take_trips(traffic_series *s, const double *const *matrices);
/* Collective, after series_take_trips. */
failure *series_solve(traffic_series *s, const settings *given, outcome *result);

/* Drops the last solution. The next solve starts from the prices of these flows and queues, by
 * link, and skims are measured at them. NULL stands for zeros. */
failure *series_restart(traffic_series *s, const double *flow, const double *queue, size_t links);
/* After this, series_update takes any network. */
void series_forget_network(traffic_series *s);

/* Fills those of the matrices that are not NULL, zones by zones. */
failure *series_skim(traffic_series *s, int class, double *const matrices[SKIMS]);

void series_free(traffic_series *s);

#endif
