/* What the parts of traffic's `verify` share. verify.c checks a case's flows, and the other
 * files then compare its figures and tables with those flows. */
#ifndef WALRAS_TRAFFIC_VERIFY_VERIFIER_H
#define WALRAS_TRAFFIC_VERIFY_VERIFIER_H

#include "formats/omx/omx.h"
#include "problems/family/claims.h"
#include "problems/family/written_table.h"
#include "problems/traffic/study.h"
#include "workers/solvers/paths/bounded.h"

/* Flows and costs must hold to this share of their size. */
#define VERIFY_TOLERANCE 1e-9

enum { TOTAL_COST, TOTAL_TIME, TOTAL_DISTANCE, TOTAL_TOLLS, TOTAL_LOADED, TOTAL_DROPPED, TOTALS };

typedef struct verifier {
    const stored_result *result;
    json_t *findings;
    traffic_study inputs;          /* only its scenario and its counts are read */
    const scenario *scenario;      /* the scenario of `inputs` */
    demand pairs;                  /* by origin */
    bounded_search search;         /* its `forwards` is Dijkstra's */
    double *reference_cost;        /* by given pair, with elastic demand */
    double *cost, *normal, *least; /* scratch: two by sorted arc, one by given pair */
    sized_sum base_totals[TOTALS];
    arena memory;
} verifier;

typedef struct case_verifier {
    verifier *study;
    road_case costs;
    bool system;
    double detour_limit;  /* NaN for none */
    stored_result claims; /* with the scheme's row as its summary */
    record stored;
    file_path table_path; /* of the link flows */
    double *flow, *price; /* by arc; the price is without what a class pays on top */
    double *time;         /* by arc, with the queue */
    double *trips;        /* by given pair: those on the network, in car equivalents */
    double excess;        /* what the flows pay beyond the shortest paths */
    const double *class_flow, *queue, *made, *bound_price, *stored_flow;
} case_verifier;

static inline const road_link *verify_link(const case_verifier *c, int arc)
{
    static const road_link FREE = {0};
    return arc < c->costs.link_count && case_is_open(&c->costs, arc) ? &c->costs.links[arc] : &FREE;
}

static inline double verify_queue(const case_verifier *c, int arc)
{
    return c->queue ? c->queue[arc] : 0;
}

static inline const road_class *verify_class(const case_verifier *c, int class)
{
    return &c->costs.scenario->plan.classes.at[class];
}

static inline double verify_vehicles(const case_verifier *c, int class, int arc)
{
    return c->class_flow[case_cell(&c->costs, class, arc)] / verify_class(c, class)->pce;
}

/* Flow and preload over capacity; NaN without one. */
static inline double verify_load(const case_verifier *c, int link)
{
    const road_link *l = &c->costs.links[link];
    return l->capacity > 0 ? (c->flow[link] + l->preload) / l->capacity : NAN;
}

static inline const char *verify_vertex_id(const scenario *s, int vertex)
{
    int node = s->layout.node_of.at[vertex];
    return node < 0 ? scenario_zone_id(s, vertex) : names_at(&s->network.node_ids, node);
}

static inline expected_cell verify_near(double value)
{
    return CELL_NEAR(value, VERIFY_TOLERANCE * fabs(value));
}

/* links.c: reads `flow` from the case's table, sets `time`, and checks the other columns. */
failure *verify_read_links(case_verifier *c);
failure *verify_check_map(const case_verifier *c);

/* totals.c */
failure *verify_check_totals(const case_verifier *c);
failure *verify_check_counts(case_verifier *c);
/* Checks the schemes' names and statuses, and that their table agrees with the summary. */
failure *verify_check_schemes(verifier *v);

/* trips.c: checks the requested select-link, turn and path flows, and elastic demand */
failure *verify_check_trips(case_verifier *c);

/* skims.c: checks the skims against the shortest paths at `price`. */
failure *verify_check_skims(case_verifier *c);
/* Opens a matrix of the case's file STEM.omx, which must have the study's zones. Close it after a
 * failure too. */
failure *verify_open_matrix(const case_verifier *c, const char *stem, int class, const char *what,
                            omx *matrix);

#endif
