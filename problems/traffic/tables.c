/* Writes a study: the link flows of each case, the table of schemes, and the stored solution. */
#include "problems/traffic/study.h"

/* Returns the cost of a link. With several classes, this is the part of the cost that they all
 * pay. */
static double cost_of(const case_view *v, int link)
{
    if (!case_is_open(&v->costs, link))
        return NAN;
    return v->costs.class_count == 1 ? view_cost(v, 0, link) : v->time[link];
}

static void print_titles(FILE *to, const case_view *v)
{
    const scenario *s = v->costs.scenario;
    fputs("from,to,flow,cost", to);
    fputs(names_count(&s->network.link_ids) ? ",link_id,time,volume_to_capacity" : "", to);
    fputs(v->queue ? ",queue_delay" : "", to);
    fputs(s->asked.system_optimum ? ",marginal_toll" : "", to);
    for (int k = 0; plan_names_classes(&s->plan) && k < v->costs.class_count; k++) {
        plain_name name = plan_plain_name(s->plan.classes.at[k].name);
        fprintf(to, ",flow_%s,cost_%s", name.text, name.text);
    }
    fputc('\n', to);
}

static void print_links(FILE *to, const void *context)
{
    const case_view *v = context;
    const scenario *s = v->costs.scenario;
    const road_network *n = &s->network;
    bool system = s->asked.system_optimum;
    print_titles(to, v);
    for (int a = 0; a < v->costs.link_count; a++) {
        if (!case_has_link(&v->costs, a))
            continue;
        file_print_cell(to, names_at(&n->node_ids, n->links.at[a].from));
        fputc(',', to);
        file_print_cell(to, names_at(&n->node_ids, n->links.at[a].to));
        file_print_number(to, v->flow[a]);
        file_print_number(to, cost_of(v, a));
        if (names_count(&n->link_ids)) {
            fputc(',', to);
            file_print_cell(to, names_at(&n->link_ids, a));
            file_print_number(to, case_is_open(&v->costs, a) ? v->time[a] : NAN);
            file_print_number(to, view_load(v, a));
        }
        if (v->queue)
            file_print_number(to, v->queue[a]);
        if (system)
            file_print_number(to, v->marginal_toll[a]);
        for (int k = 0; plan_names_classes(&s->plan) && k < v->costs.class_count; k++) {
            file_print_number(to, view_vehicles(v, k, a));
            file_print_number(to, view_cost(v, k, a));
        }
        fputc('\n', to);
    }
}

static void print_schemes(FILE *to, const void *rows)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (json_array_get(rows, 0), key, value)
        fprintf(to, "%s%s", strcmp(key, "scheme") == 0 ? "" : ",", key);
    for (size_t row = 0; row < json_array_size(rows); row++)
        json_object_foreach (json_array_get(rows, row), key, value) {
            if (!json_is_string(value)) {
                file_print_number(to, json_is_null(value) ? NAN : json_number_value(value));
                continue;
            }
            fputc(strcmp(key, "scheme") == 0 ? '\n' : ',', to);
            file_print_cell(to, json_string_value(value));
        }
    fputc('\n', to);
}

int64_t stored_node_id(const road_network *n, int node)
{
    return n->is_gmns ? node + 1 : n->node_number.at[node];
}

static failure *store_base(const case_view *v, record *to)
{
    const road_network *n = &v->costs.scenario->network;
    int count = n->base_link_count;
    const double *bound_price = NULL;
    double *cost = NULL;
    for (int end = 0; end < 2; end++) {
        int64_t *ids = NULL;
        RECORD_ADD(to, end ? "to" : "from", ids, count);
        for (int a = 0; a < count; a++)
            ids[a] = stored_node_id(n, end ? n->links.at[a].to : n->links.at[a].from);
    }
    RECORD_PUT(to, "flow", v->flow, count);
    RECORD_ADD(to, "cost", cost, count);
    for (int a = 0; a < count; a++)
        cost[a] = cost_of(v, a);
    RECORD_VIEW(v->results, "bound_price", bound_price, v->costs.arc_count);
    RECORD_PUT(to, "bound_price", bound_price, count);
    return NULL;
}

/* Stores the results that `verify` needs. If the case is `plain`, the base's own arrays already
 * hold the first two. */
static failure *store_results(const record *results, const char *prefix, bool plain, record *to)
{
    static const char *const ARRAYS[] = {"flow",       "bound_price", "queue",
                                         "class_flow", "trips_made",  "time"};
    for (size_t i = plain ? 2 : 0; i < COUNT_OF(ARRAYS); i++) {
        char name[FIELD_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", prefix, ARRAYS[i]);
        TRY(record_copy_fields(to, name, results, ARRAYS[i]));
    }
    return NULL;
}

static failure *write_case(const traffic_study *t, int scheme, case_view *v, stored_result *to)
{
    const road_network *n = &t->scenario.network;
    TRY(case_view_open(v, &t->scenario, scheme, &t->results[scheme]));
    TRY(file_write(to->folder, case_file_name(&v->costs, "link_flows", "csv").name, print_links,
                   v));
    if (!scheme)
        TRY(store_base(v, &to->solution));
    TRY(store_results(v->results, case_prefix_of(scheme).text,
                      !scheme && v->costs.arc_count == n->base_link_count, &to->solution));
    if (map_has_places(n))
        TRY(map_store_case(v, &to->solution));
    if (map_has_places(n) && (n->is_gmns || options_given(t->scenario.options, "nodes")))
        TRY(map_write_geojson(v, to->folder));
    if (!scheme && t->counts.count)
        TRY(counts_write(t, v, to->folder));
    if (options_on(t->scenario.options, "skims"))
        TRY(skims_write(t, v, to->folder));
    return trip_tables_write(t, v, to->folder);
}

failure *study_write(const void *study, const outcome *result, stored_result *to)
{
    (void)result;
    const traffic_study *t = study;
    for (int scheme = 0; scheme < t->scheme_count; scheme++) {
        case_view v = {0};
        failure *failed =
            record_count(&t->results[scheme], "flow") ? write_case(t, scheme, &v, to) : NULL;
        arena_free(&v.costs.memory);
        TRY(failed);
    }
    TRY(store_results(&t->equilibrium, EQUILIBRIUM_PREFIX, false, &to->solution));
    if (map_has_places(&t->scenario.network))
        TRY(map_store(&t->scenario.network, &to->solution));
    if (t->scheme_count == 1)
        return NULL;
    return file_write(to->folder, "schemes.csv", print_schemes,
                      json_object_get(t->summary, "schemes"));
}
