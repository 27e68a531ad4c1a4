/* A traffic study: the base case and its schemes, solved in turn on one graph. */
#ifndef WALRAS_TRAFFIC_STUDY_H
#define WALRAS_TRAFFIC_STUDY_H

#include "problems/traffic/instance.h"
#include "problems/traffic/results.h"
#include "workers/oracles/assignment/assignment.h"

typedef struct link_count {
    double count;
    int first, end; /* its links in `counted_links` */
} link_count;

typedef struct traffic_study {
    job *job; /* for reading and writing only */
    traffic_settings asked;
    routing routing;
    record outline;                /* the next members, as rank 0 sent them */
    int class_count, scheme_count; /* the base is a scheme too */
    const int *first_pair;         /* by class, and one more */
    int selection_count;
    bool *selected; /* by selection, then arc of the sorted graph */
    assignment assignment;
    case_instance base;
    double *base_price;     /* by arc of the sorted graph, if demand pivots about it */
    double *reference_cost; /* by given pair, for elastic demand */

    /* The rest is on rank 0 only. */
    scenario scenario;
    names selections;
    int_list selected_links; /* those of each selection, with -1 after its last */
    LIST(link_count) counts;
    int_list counted_links;
    double *start;      /* the flows of --warm-start, by arc of the layout */
    record *results;    /* by scheme; empty for one that was not solved */
    record equilibrium; /* the user equilibrium beside a system optimum */
    json_t *summary;    /* the family's keys */
    arena memory;
} traffic_study;

/* study.c: collective. Prepares for run_cases a zeroed study, whose scenario rank 0 has built. Free
 * the study after a failure too. */
failure *study_set_up(traffic_study *t, traffic_settings asked, routing_options paths);
void study_free(void *study);
/* The steps of study_set_up, for a caller that reads the trips while the network is being ordered.
 * The first two are for routing_share, and the last follows it. */
failure *study_put_network(void *study);
failure *study_put_pairs(void *study);
failure *study_share_outline(traffic_study *t);

/* load.c: the family's `load`, and its test of options that do not go together */
failure *study_check_options(const job *j);
failure *study_load(job *j, void *study, decomposition *d);

/* The context of a file_printer that writes a table of one case. */
typedef struct case_table {
    const traffic_study *study;
    const case_view *view;
} case_table;

/* Which case to solve, and how. */
typedef struct run_spec {
    int scheme;
    bool equilibrium; /* solve the user equilibrium for comparison, without analyses */
    bool keep;        /* keep its paths, for later runs to start from */
    bool in_series;   /* see assignment_case */
} run_spec;

/* solve.c: collective. Solves one case. If it has a solution, rank 0 fills in `results`. */
failure *solve_case(traffic_study *t, run_spec which, const settings *s, outcome *result,
                    record *results);

/* run_cases.c: collective. Solves all cases, with the settings in `asked`. Those of the master need
 * `gap_is_relative`. */
failure *run_cases(traffic_study *t, const settings *s, outcome *result);

/* totals.c: fills `summary` */
failure *study_summarise(traffic_study *t);

/* trip_times.c: warns if the base's mean trip time suggests a wrong unit. */
void trip_times_warn(const traffic_study *t, const case_view *v, double vehicle_time, double trips);

/* counts.c */
failure *counts_read(traffic_study *t);
void counts_summarise(const traffic_study *t, const case_view *v, json_t *summary);
failure *counts_write(const traffic_study *t, const case_view *v, const char *folder);

/* tables.c: the family's `write` */
failure *study_write(const void *study, const outcome *result, stored_result *to);
int64_t stored_node_id(const road_network *n, int node); /* for GMNS, its row */

/* trip_tables.c: what was asked for of select-link, turn and path flows, and elastic demand */
failure *trip_tables_write(const traffic_study *t, const case_view *v, const char *folder);

/* skims.c */
failure *skims_write(const traffic_study *t, const case_view *v, const char *folder);

/* map.c */
bool map_has_places(const road_network *n);
failure *map_store(const road_network *n, record *solution);
failure *map_store_case(const case_view *v, record *solution);
failure *map_write_geojson(const case_view *v, const char *folder);

#endif
