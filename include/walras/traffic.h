/* Traffic assignment on arrays. Nodes, links, zones and classes count from 0, and a matrix has a
 * row for each origin. common.h has the calls that set options, solve and read the result.
 *
 * Trips and links may change between solves. A solve then starts from the routes of the last one.
 *
 * Arrays of the result, by link:
 *     "flow"           in car equivalents
 *     "time"           with the queue
 *     "cost"           what a trip pays; with several classes, the time
 *     "class_flow"     by class, then link: in vehicles
 *     "class_cost"     likewise
 *     "queue_delay"    with hard-capacities
 *     "marginal_toll"  with objective = system
 *
 * With several ranks, the arrays that count are those of rank 0. */
#ifndef WALRAS_TRAFFIC_PUBLIC_H
#define WALRAS_TRAFFIC_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_traffic_create(void);

/* Starts the model afresh, but for its options. Each zone is another node. Traffic may pass through
 * zones, unless the option through-zones is "no". */
walras_status walras_traffic_set_network(walras_model *m, int nodes, int links, const int *from,
                                         const int *to, int zones, const int *zone_node);
/* Optional: what messages call each node, in place of a number from 1. */
walras_status walras_traffic_set_node_ids(walras_model *m, const char *const *ids);

/* Sets one attribute of all links: "capacity" and "free_flow_time", which every model needs;
 * "alpha" and "beta", 0.15 and 4 by default; "length", "toll" and "preload", 0 by default. A link
 * takes the time  free_flow_time (1 + alpha ((flow + preload) / capacity)^beta),  or as the option
 * cost says. */
walras_status walras_traffic_set_links(walras_model *m, const char *attribute,
                                       const double *values);

/* A model starts with one class of cars, and may have up to 64. Classes that are added are cars. */
walras_status walras_traffic_set_class_count(walras_model *m, int classes);
/* A vehicle counts as `pce` cars, and pays  time + toll_factor toll + distance_factor length.  A
 * factor that is NaN is taken from the options. The name is for messages and the summary. */
walras_status walras_traffic_set_class(walras_model *m, int index, const char *name, double pce,
                                       double toll_factor, double distance_factor);
/* The vehicles of a class, zones by zones. Those within a zone are not loaded. */
walras_status walras_traffic_set_trips(walras_model *m, int class_index, const double *trips);

/* Forgets the last solve's routes. The next solve begins at the link costs of these flows and queue
 * delays, and skims are measured at them until then. NULL stands for zeros. */
walras_status walras_traffic_set_flows(walras_model *m, const double *flow,
                                       const double *queue_delay);

/* Fills those of the four matrices that are not NULL, along the class's shortest paths at the last
 * solve's flows, or on empty roads before any. A cell is 0 within a zone, and infinite where there
 * is no path. It is not collective: any rank may call it. */
walras_status walras_traffic_skim(walras_model *m, int class_index, double *cost, double *time,
                                  double *distance, double *toll);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
