/* The results of one case. They are kept as a record, which checkpoints and solution.h5 can hold.
 * Arrays are by arc of the layout, or by given pair, and flows are in car equivalents.
 *
 *     figures             see below
 *     flow, bound_price   the solution, and the prices that prove the lower bound
 *     queue               with hard capacities
 *     class_flow          with several classes
 *     loaded, dropped     trips, by class
 *     trips_made          with elastic demand
 *     selected_flow, selected_trips                        as in analysis.h
 *     turn_in, turn_out, turn_flow                         the last by turn, then class
 *     route_pair, route_flow, route_length, route_links    the last from first to last
 */
#ifndef WALRAS_TRAFFIC_RESULTS_H
#define WALRAS_TRAFFIC_RESULTS_H

#include "common/io/files.h"
#include "problems/family/routing.h"
#include "problems/traffic/case.h"
#include "workers/oracles/assignment/analysis.h"

enum { STATUS, OBJECTIVE, LOWER_BOUND, RELATIVE_GAP, ITERATIONS, SECONDS, FIGURES };

failure *results_put_figures(record *results, const outcome *run, double seconds);

/* Collective: brings the ranks' analyses to rank 0, and adds them to its `results`. */
failure *results_gather(const comm *t, const analysis *a, const road_layout *layout,
                        record *results);

/* Stores `count` arrays by arc under one name, reordered from the sorted graph to the layout. */
failure *results_put_by_arc(record *results, const char *name, const graph *g, const double *sorted,
                            size_t count);

/* A case together with its results. */
typedef struct case_view {
    road_case costs;
    const record *results;
    const double *figures, *flow, *class_flow, *queue; /* the last may be NULL */
    double *time, *marginal_toll;                      /* by arc; the time includes the queue */
} case_view;

/* Free the memory of its `costs` after a failure too. */
failure *case_view_open(case_view *v, const scenario *s, int scheme, const record *results);

/* Its last step, for a view that has its costs, and its flows and queues by link or NULL. */
failure *case_view_find_times(case_view *v);

static inline double view_vehicles(const case_view *v, int class, int arc)
{
    return v->class_flow[case_cell(&v->costs, class, arc)] /
           v->costs.scenario->plan.classes.at[class].pce;
}

/* What a vehicle of the class pays; infinite where it may not go. */
static inline double view_cost(const case_view *v, int class, int arc)
{
    return v->time[arc] + case_surcharge(&v->costs, class, arc);
}

/* Flow and preload over capacity; NaN without one. */
static inline double view_load(const case_view *v, int link)
{
    const road_link *l = &v->costs.links[link];
    return l->capacity > 0 ? (v->flow[link] + l->preload) / l->capacity : NAN;
}

/* The name of a case's file: STEM.ENDING for the base, and STEM.SCHEME.ENDING for a scheme. */
typedef struct case_file {
    char name[128];
} case_file;

case_file case_file_name(const road_case *c, const char *stem, const char *ending);

/* Prints the cells link_id,from,to. */
void print_link_names(FILE *to, const road_network *n, int link);

/* The name of a matrix, which starts with the name of its class if that has one. */
typedef struct matrix_name {
    char text[96];
} matrix_name;

matrix_name matrix_name_for(const road_plan *plan, int class, const char *what);

/* The prefix of a case's fields in a stored solution. */
typedef struct case_prefix {
    char text[24];
} case_prefix;

case_prefix case_prefix_of(int scheme);
/* The prefix of the user equilibrium that is solved beside a system optimum. Older results store
 * only its `time`. */
#define EQUILIBRIUM_PREFIX "equilibrium_"

#endif
