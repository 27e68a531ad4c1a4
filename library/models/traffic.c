#include "include/walras/traffic.h"

#include "library/models/arrays.h"
#include "problems/traffic/series.h"
#include "problems/traffic/traffic.h"

#include <float.h>

/* The most nodes and links leave room for the layout's own; a zone's cells are counted in an int.
 */
enum { MOST_LINKS = 100000000, MOST_ZONES = 46000, NAME_SIZE = 48 };

static const char SET_NETWORK[] = "walras_traffic_set_network";

typedef struct given_class {
    char name[NAME_SIZE];
    double pce, toll_factor, distance_factor;
} given_class;

typedef struct traffic_data {
    record given; /* nodes, from, to, zone_node, classes, node_ids and the links' attributes */
    double_list trips[MOST_CLASSES];
    traffic_series series;
    bool network_is_new; /* the series was made for another */
} traffic_data;

static int class_count(const traffic_data *t)
{
    return (int)(record_count(&t->given, "classes") / sizeof(given_class));
}

static given_class *classes_of(const traffic_data *t)
{
    return (given_class *)record_view(&t->given, "classes", FIELD_TEXT,
                                      record_count(&t->given, "classes"));
}

/* Collective. */
static failure *update_series(traffic_data *t, job *j)
{
    const record *r = &t->given;
    TRY(arrays_share(j, &t->given, "nodes", SET_NETWORK));
    if (comm_any(j->comm, t->network_is_new))
        series_forget_network(&t->series);
    t->network_is_new = false;
    road_class classes[MOST_CLASSES];
    for (int k = 0; k < class_count(t); k++) {
        const given_class *c = classes_of(t) + k;
        classes[k] = (road_class){c->name, .pce = c->pce, .toll_factor = c->toll_factor,
                                  .distance_factor = c->distance_factor};
    }
    const road_arrays roads = {
        .node_count = *arrays_integers(r, "nodes"),
        .link_count = (int)record_count(r, "from"),
        .tail = arrays_integers(r, "from"),
        .head = arrays_integers(r, "to"),
        .capacity = arrays_reals(r, "capacity"),
        .free_time = arrays_reals(r, "free_flow_time"),
        .alpha = arrays_reals(r, "alpha"),
        .beta = arrays_reals(r, "beta"),
        .length = arrays_reals(r, "length"),
        .toll = arrays_reals(r, "toll"),
        .preload = arrays_reals(r, "preload"),
        .node_ids = record_view(r, "node_ids", FIELD_TEXT, record_count(r, "node_ids"))};
    if (!roads.capacity || !roads.free_time)
        return failure_new(WALRAS_BAD_INPUT, "the links have no %s",
                           roads.capacity ? "free_flow_time" : "capacity");
    return series_update(&t->series, j,
                         &(series_inputs){roads, (int)record_count(r, "zone_node"), class_count(t),
                                          arrays_integers(r, "zone_node"), classes});
}

static failure *list_trips(const traffic_data *t, const double **matrices)
{
    size_t zones = record_count(&t->given, "zone_node");
    if (zones * zones * (size_t)class_count(t) >= INT32_MAX)
        return failure_new(WALRAS_BAD_INPUT, "the classes have over %d cells in all", INT32_MAX);
    for (int k = 0; k < class_count(t); k++) {
        if (!t->trips[k].count)
            return failure_new(WALRAS_BAD_INPUT,
                               "class %d has no trips: call walras_traffic_set_trips", k);
        matrices[k] = t->trips[k].at;
    }
    return NULL;
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    traffic_data *t = data;
    const double *matrices[MOST_CLASSES] = {0};
    *d = (decomposition){0};
    *(traffic_series **)state = &t->series;
    TRY(update_series(t, j));
    TRY(comm_agree(j->comm, j->comm->rank == 0 ? list_trips(t, matrices) : NULL));
    return series_take_trips(&t->series, matrices);
}

static failure *put_links(const traffic_series *s, case_view *v, record *arrays)
{
    TRY(case_view_open(v, &s->study.scenario, 0, &s->results));
    int links = v->costs.link_count, classes = v->costs.class_count;
    double *column = NULL;
    RECORD_PUT(arrays, "flow", v->flow, links);
    RECORD_PUT(arrays, "time", v->time, links);
    RECORD_ADD(arrays, "cost", column, links);
    for (int a = 0; a < links; a++)
        column[a] = classes == 1 ? view_cost(v, 0, a) : v->time[a];
    RECORD_ADD(arrays, "class_flow", column, (size_t)classes * (size_t)links);
    for (int k = 0; k < classes; k++)
        for (int a = 0; a < links; a++)
            *column++ = view_vehicles(v, k, a);
    RECORD_ADD(arrays, "class_cost", column, (size_t)classes * (size_t)links);
    for (int k = 0; k < classes; k++)
        for (int a = 0; a < links; a++)
            *column++ = view_cost(v, k, a);
    if (v->queue)
        RECORD_PUT(arrays, "queue_delay", v->queue, links);
    if (s->study.asked.system_optimum)
        RECORD_PUT(arrays, "marginal_toll", v->marginal_toll, links);
    return NULL;
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    (void)state;
    case_view v = {0};
    if (j->comm->rank > 0 || !result->solved)
        return NULL;
    failure *failed = put_links(&((traffic_data *)data)->series, &v, arrays);
    arena_free(&v.costs.memory);
    return failed;
}

static void release(void *data)
{
    traffic_data *t = data;
    record_free(&t->given);
    series_free(&t->series);
    for (int k = 0; k < MOST_CLASSES; k++)
        free(t->trips[k].at);
    *t = (traffic_data){0};
}

static const model_kind KIND = {
    &TRAFFIC_IN_SERIES,
    sizeof(traffic_data),
    "format|matrix|mapping|length-unit|speed-unit|capacity-per|undirected|detour-limit|detour-by|"
    "elasticity|pivot|skims|select-link|turn-flows|path-flows",
    load,
    collect,
    release};

walras_model *walras_traffic_create(void)
{
    return model_new(&KIND);
}

static failure *check_zones(int nodes, int zones, const int *zone_node)
{
    TRY(check_count("the number of zones", zones, 1, MOST_ZONES));
    TRY(check_integers("zone_node", zone_node, (size_t)zones, 0, nodes - 1));
    bool *taken = calloc((size_t)nodes, sizeof *taken);
    NEED(taken);
    int zone = 0;
    while (zone < zones && !taken[zone_node[zone]])
        taken[zone_node[zone++]] = true;
    free(taken);
    if (zone < zones)
        return failure_new(WALRAS_BAD_INPUT, "zone %d has the node of an earlier zone", zone);
    return NULL;
}

static const given_class CARS = {"", 1, NAN, NAN};

static failure *put_network(record *r, int nodes, int links, const int *from, const int *to,
                            int zones, const int *zone_node)
{
    RECORD_PUT(r, "nodes", &nodes, 1);
    RECORD_PUT(r, "from", from, links);
    RECORD_PUT(r, "to", to, links);
    RECORD_PUT(r, "zone_node", zone_node, zones);
    RECORD_PUT(r, "classes", (const char *)&CARS, sizeof CARS);
    TRY(arrays_put_or_fill(r, "alpha", NULL, links, 0.15));
    return arrays_put_or_fill(r, "beta", NULL, links, 4);
}

static failure *set_network(walras_model *m, int nodes, int links, const int *from, const int *to,
                            int zones, const int *zone_node)
{
    TRY(model_check_kind(m, &KIND));
    TRY(check_count("the number of nodes", nodes, 1, MOST_LINKS));
    TRY(check_count("the number of links", links, 1, MOST_LINKS));
    TRY(check_integers("from", from, (size_t)links, 0, nodes - 1));
    TRY(check_integers("to", to, (size_t)links, 0, nodes - 1));
    TRY(check_zones(nodes, zones, zone_node));
    traffic_data *t = m->data;
    release(t);
    t->network_is_new = true;
    failure *failed = put_network(&t->given, nodes, links, from, to, zones, zone_node);
    if (failed)
        record_free(&t->given);
    return failed;
}

walras_status walras_traffic_set_network(walras_model *m, int nodes, int links, const int *from,
                                         const int *to, int zones, const int *zone_node)
{
    return model_report(m, set_network(m, nodes, links, from, to, zones, zone_node));
}

static failure *check_network(const walras_model *m)
{
    TRY(model_check_kind(m, &KIND));
    return arrays_need(&((const traffic_data *)m->data)->given, "nodes", SET_NETWORK);
}

static failure *join_ids(const char *const *ids, int count, text_buffer *joined)
{
    for (int v = 0; v < count; v++) {
        if (!ids || !ids[v])
            return failure_new(WALRAS_BAD_INPUT, "found no id for node %d", v);
        for (const char *c = ids[v], *end = c + strlen(c); c <= end; c++)
            APPEND(*joined, *c);
    }
    return NULL;
}

static failure *set_node_ids(walras_model *m, const char *const *ids)
{
    TRY(check_network(m));
    record *given = &((traffic_data *)m->data)->given;
    text_buffer joined = {0};
    failure *failed = join_ids(ids, *arrays_integers(given, "nodes"), &joined);
    failed =
        failed ? failed : arrays_replace(given, "node_ids", FIELD_TEXT, joined.at, joined.count);
    free(joined.at);
    return failed;
}

walras_status walras_traffic_set_node_ids(walras_model *m, const char *const *ids)
{
    return model_report(m, set_node_ids(m, ids));
}

static failure *set_links(walras_model *m, const char *attribute, const double *values)
{
    static const char *const KNOWN[] = {"capacity", "free_flow_time", "alpha",  "beta",
                                        "length",   "toll",           "preload"};
    TRY(check_network(m));
    record *given = &((traffic_data *)m->data)->given;
    size_t links = record_count(given, "from"), at = 0;
    while (attribute && at < COUNT_OF(KNOWN) && strcmp(attribute, KNOWN[at]) != 0)
        at++;
    if (!attribute || at == COUNT_OF(KNOWN))
        return failure_new(WALRAS_BAD_INPUT,
                           "found the attribute \"%s\", expected capacity, free_flow_time, alpha, "
                           "beta, length, toll or preload",
                           attribute ? attribute : "");
    TRY(check_reals(attribute, values, links, strcmp(attribute, "toll") ? 0 : -DBL_MAX, DBL_MAX));
    return arrays_replace(given, attribute, FIELD_DOUBLE, values, links);
}

walras_status walras_traffic_set_links(walras_model *m, const char *attribute, const double *values)
{
    return model_report(m, set_links(m, attribute, values));
}

static failure *set_class_count(walras_model *m, int count)
{
    TRY(check_network(m));
    TRY(check_count("the number of classes", count, 1, MOST_CLASSES));
    traffic_data *t = m->data;
    given_class classes[MOST_CLASSES];
    for (int k = 0; k < count; k++)
        classes[k] = k < class_count(t) ? classes_of(t)[k] : CARS;
    for (int k = count; k < MOST_CLASSES; k++)
        t->trips[k].count = 0;
    return arrays_replace(&t->given, "classes", FIELD_TEXT, classes, (size_t)count * sizeof CARS);
}

walras_status walras_traffic_set_class_count(walras_model *m, int classes)
{
    return model_report(m, set_class_count(m, classes));
}

static failure *check_class(const walras_model *m, int index)
{
    TRY(check_network(m));
    return check_count("the class", index, 0, class_count(m->data) - 1);
}

static bool is_factor(double factor)
{
    return isnan(factor) || (factor >= 0 && isfinite(factor));
}

static failure *set_class(walras_model *m, int index, const char *name, given_class c)
{
    TRY(check_class(m, index));
    if (!(c.pce > 0) || isinf(c.pce) || !is_factor(c.toll_factor) || !is_factor(c.distance_factor))
        return failure_new(WALRAS_BAD_INPUT,
                           "class %d needs a pce above 0, and finite factors of 0 or more", index);
    if (snprintf(c.name, sizeof c.name, "%s", name ? name : "") >= NAME_SIZE)
        return failure_new(WALRAS_BAD_INPUT, "a class's name has at most %d bytes", NAME_SIZE - 1);
    classes_of(m->data)[index] = c;
    return NULL;
}

walras_status walras_traffic_set_class(walras_model *m, int index, const char *name, double pce,
                                       double toll_factor, double distance_factor)
{
    return model_report(
        m, set_class(m, index, name, (given_class){"", pce, toll_factor, distance_factor}));
}

static failure *set_trips(walras_model *m, int class, const double *trips)
{
    TRY(check_class(m, class));
    traffic_data *t = m->data;
    size_t zones = record_count(&t->given, "zone_node"), cell = 0;
    if (!trips)
        return failure_new(WALRAS_BAD_INPUT, "trips: found no array");
    while (cell < zones * zones && trips[cell] >= 0 && trips[cell] <= DBL_MAX)
        cell++;
    if (cell < zones * zones)
        return failure_new(WALRAS_BAD_INPUT,
                           "trips[%zu, %zu]: found %g, expected a finite number of 0 or more",
                           cell / zones, cell % zones, trips[cell]);
    RESIZE(t->trips[class], zones * zones);
    COPY(t->trips[class].at, trips, zones * zones);
    return NULL;
}

walras_status walras_traffic_set_trips(walras_model *m, int class_index, const double *trips)
{
    return model_report(m, set_trips(m, class_index, trips));
}

static failure *set_flows(walras_model *m, const double *flow, const double *queue)
{
    TRY(check_network(m));
    traffic_data *t = m->data;
    size_t links = record_count(&t->given, "from");
    TRY(check_reals("flow", flow, flow ? links : 0, 0, DBL_MAX));
    TRY(check_reals("queue_delay", queue, queue ? links : 0, 0, DBL_MAX));
    return series_restart(&t->series, flow, queue, links);
}

walras_status walras_traffic_set_flows(walras_model *m, const double *flow,
                                       const double *queue_delay)
{
    return model_report(m, set_flows(m, flow, queue_delay));
}

static failure *skim(walras_model *m, int class, double *const matrices[SKIMS])
{
    TRY(check_class(m, class));
    traffic_data *t = m->data;
    job alone = m->job;
    alone.comm = &COMM_SELF;
    TRY(update_series(t, &alone));
    return series_skim(&t->series, class, matrices);
}

walras_status walras_traffic_skim(walras_model *m, int class_index, double *cost, double *time,
                                  double *distance, double *toll)
{
    return model_report(m, skim(m, class_index, (double *const[]){cost, time, distance, toll}));
}
