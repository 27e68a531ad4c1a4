#include "problems/traffic/io.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "formats/gmns/gmns.h"
#include "formats/gmns/link_columns.h"
#include "formats/gmns/turns.h"
#include "formats/gmns/uses.h"
#include "formats/tntp/tntp.h"
#include "formats/trips/trips.h"
#include "problems/traffic/link_delay.h"

#include <math.h>
#include <strings.h>

static gmns_reader gmns_reader_for(job *j, const road_plan *plan)
{
    _Static_assert((int)MOST_CLASSES <= (int)GMNS_MOST_CLASSES,
                   "the reader has room for every class");
    const options *o = &j->options;
    gmns_reader reader = {.inputs = job_input_log(j),
                          .class_count = plan_class_count(plan),
                          .length_unit = options_text(o, "length-unit"),
                          .speed_unit = options_text(o, "speed-unit")};
    for (int k = 0; k < reader.class_count; k++) {
        const road_class *class = &plan->classes.at[k];
        gmns_class *to = &reader.classes[k];
        *to = (gmns_class){.uses = class->uses, .pce = class->pce};
        snprintf(to->name, sizeof to->name, "%s", plan_plain_name(class->name).text);
    }
    if (!options_is(o, "capacity-per", "auto"))
        reader.capacity =
            options_is(o, "capacity-per", "link") ? CAPACITY_PER_LINK : CAPACITY_PER_LANE;
    if (!options_is(o, "undirected", "auto"))
        reader.undirected =
            options_is(o, "undirected", "one-way") ? UNDIRECTED_ONE_WAY : UNDIRECTED_TWO_WAY;
    if (!options_is(o, "through-zones", "auto"))
        reader.zones = options_is(o, "through-zones", "yes") ? ZONES_OPEN : ZONES_CLOSED;
    return reader;
}

static failure *read_tntp_links(job *j, road_network *n)
{
    scanner text = {0};
    failure *failed = job_open_input(j, "network", n->path, 0, &text);
    failed = failed ? failed : tntp_read_network(&text, &j->warnings, n);
    scanner_close(&text);
    return failed;
}

/* Reads a TNTP network's coordinates from --nodes, or else from a file beside it. They only place
 * the links on a map, so they may change between runs. */
static failure *read_coordinates(const job *j, road_network *n)
{
    const char *given = options_text(&j->options, "nodes");
    file_path sibling;
    if (!options_given(&j->options, "out") || (!given && !tntp_find_coordinates(n->path, &sibling)))
        return NULL;
    scanner text = {0};
    failure *failed = scanner_open(&text, given ? given : sibling.text, 0);
    failed = failed ? failed : tntp_read_coordinates(&text, n);
    scanner_close(&text);
    if (given || !failed)
        return failed;
    notify(&j->warnings, "%s; the map may lack links", failed->message);
    failure_free(failed);
    return NULL;
}

static failure *read_trip_file(job *j, const road_network *n, trip_file *file, trip_table *trips)
{
    const input_log inputs = job_input_log(j);
    file->mapping = options_text(&j->options, "mapping");
    file->is_tntp = options_is(&j->options, "format", "tntp");
    file->allows_unknown_zones = options_is(&j->options, "unreachable", "drop");
    return trips_read(&inputs, n, file, trips);
}

static failure *need_table(scenario *s, const char *name, const char **path)
{
    TRY(gmns_find(s->network.path, name, &s->memory, path));
    if (*path)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "%s has no %s, expected a GMNS folder", s->network.path,
                       name);
}

static failure *read_gmns(const gmns_reader *gmns, scenario *s, link_source *links)
{
    const char *nodes = NULL;
    TRY(need_table(s, "node.csv", &nodes));
    TRY(need_table(s, "link.csv", &links->path));
    TRY(gmns_find(s->network.path, "geometry.csv", &s->memory, &links->geometry_path));
    TRY(gmns_read_nodes(gmns, &s->network, nodes));
    TRY(gmns_read_links(gmns, &s->network, links));
    gmns_close_centroids(gmns, &s->network);
    return NULL;
}

/* Groups of uses come last, since any table may name them. */
static failure *read_other_tables(const gmns_reader *gmns, scenario *s)
{
    road_network *n = &s->network;
    const char *movements = NULL, *groups = NULL;
    TRY(gmns_find(n->path, "movement.csv", &s->memory, &movements));
    TRY(gmns_find(n->path, "use_group.csv", &s->memory, &groups));
    if (movements)
        TRY(turns_read(gmns, n, movements, true));
    if (groups)
        TRY(uses_add_groups(gmns, n, groups));
    return gmns_warn_of_unapplied(gmns, n, &s->memory);
}

static failure *read_tntp(job *j, scenario *s)
{
    road_network *n = &s->network;
    TRY(read_tntp_links(j, n));
    for (size_t v = 0; options_is(s->options, "through-zones", "yes") && v < n->nodes.count; v++)
        n->nodes.at[v].closed = false;
    for (size_t v = 0; options_is(s->options, "through-zones", "no") && v < n->nodes.count; v++)
        n->nodes.at[v].closed |= n->node_number.at[v] <= n->declared_zones;
    return read_coordinates(j, n);
}

static failure *read_added_links(const gmns_reader *gmns, scenario *s, link_source links)
{
    for (size_t k = 0; k < s->plan.changes.count; k++) {
        const road_change *change = &s->plan.changes.at[k];
        if (strcasecmp(change->action, "add") != 0)
            continue;
        NEED(links.name = arena_format(&s->memory, "links of change %zu", k + 1));
        links.path = change->value;
        links.scheme = change->scheme;
        links.geometry_path = NULL;
        TRY(gmns_read_links(gmns, &s->network, &links));
    }
    return NULL;
}

static bool names_links(const scenario *s)
{
    static const char *const OPTIONS[] = {"amend",      "turns",      "counts", "select-link",
                                          "turn-flows", "path-flows", "nodes"};
    bool any = s->network.is_gmns || s->plan.changes.count || plan_names_classes(&s->plan);
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        any |= options_given(s->options, OPTIONS[i]);
    return any;
}

failure *scenario_read_network(job *j, scenario *s)
{
    road_network *n = &s->network;
    const options *o = s->options = &j->options;
    s->asked = traffic_settings_of(j);
    link_source links = {.name = "link.csv"};
    TRY(plan_read(j, &s->plan));
    TRY(road_network_start(n, options_text(o, "network")));
    n->is_gmns = options_is(o, "format", "gmns") || folder_holds(n->path, ".");
    const gmns_reader gmns = gmns_reader_for(j, &s->plan);
    TRY(gmns_read_units(&gmns, n, &s->memory, &links.units));
    TRY(n->is_gmns ? read_gmns(&gmns, s, &links) : read_tntp(j, s));
    n->base_link_count = road_link_count(n);
    if (names_links(s))
        TRY(road_network_index(n));
    if (s->plan.changes.count) {
        TRY(read_added_links(&gmns, s, links));
        TRY(road_network_index(n));
    }
    TRY(road_links_choose_delays(n, o));
    if (options_given(o, "amend"))
        TRY(amendments_read(&gmns, n, options_text(o, "amend")));
    if (options_given(o, "turns"))
        TRY(turns_read(&gmns, n, options_text(o, "turns"), false));
    if (n->is_gmns)
        TRY(read_other_tables(&gmns, s));
    uses_warn_of_unknown(&gmns, n);
    return layout_create(&s->layout, n, options_is(o, "u-turns", "allow"));
}

/* The zones of a TNTP network are 1 to its count, unless its trips show that the ids are labels. */
static failure *list_matrix_zones(scenario *s)
{
    const road_network *n = &s->network;
    const names *ids = road_zone_ids(n);
    const trip_table *t = &s->trips;
    bool *listed = NULL, counted = !n->is_gmns && n->declared_zones <= (int64_t)n->nodes.count;
    NEW(&s->memory, listed, names_count(ids) + names_count(&t->lone_zones));
    for (size_t p = 0; p < t->volume.count; p++)
        listed[t->from.at[p]] = listed[t->to.at[p]] = true;
    for (int z = 0; counted && z < names_count(ids); z++)
        counted =
            !listed[z] || (n->node_number.at[z] >= 1 && n->node_number.at[z] <= n->declared_zones);
    for (int64_t id = 1; counted && id <= n->declared_zones; id++)
        TRY(names_add(&s->matrix_zones, integer_format(id).text));
    for (int z = 0; !counted && z < names_count(ids); z++)
        if (listed[z] || !n->zones_are_nodes || n->nodes.at[z].closed)
            TRY(names_add(&s->matrix_zones, names_at(ids, z)));
    return NULL;
}

static failure *read_class(job *j, scenario *s, int c)
{
    const road_network *n = &s->network;
    road_class *class = &s->plan.classes.at[c];
    bool named = *class->name;
    trip_file file = {"trips", class->trips, class->matrix, named ? class->name : NULL,
                      .within_zones = 0};
    if (named)
        NEED(file.name = arena_format(&s->memory, "trips of class %d", c + 1));
    if (!file.path && n->is_gmns)
        TRY(gmns_find(n->path, "demand.csv", &s->memory, &file.path));
    if (!file.path)
        return failure_new(
            WALRAS_BAD_INPUT,
            "TRIPS is missing (the key \"trips\" in a job file%s); see walras traffic "
            "--help",
            n->is_gmns ? ", or demand.csv in the folder" : "");
    TRY(read_trip_file(j, n, &file, &s->trips));
    s->first_pair[c + 1] = (int)s->trips.volume.count;
    s->within_zones += class->demand_scale * file.within_zones;
    if (isnan(class->toll_factor))
        class->toll_factor = named && file.toll_factor != 0 ? file.toll_factor : n->toll_factor;
    if (isnan(class->distance_factor))
        class->distance_factor =
            named && file.distance_factor != 0 ? file.distance_factor : n->distance_factor;
    return NULL;
}

failure *scenario_read_trips(job *j, scenario *s)
{
    const options *o = s->options;
    for (int c = 0; c < scenario_class_count(s); c++)
        TRY(read_class(j, s, c));
    if (options_on(o, "skims") || options_given(o, "select-link") ||
        options_number(o, "elasticity") > 0)
        TRY(list_matrix_zones(s));
    TRY(scenario_place_trips(s));
    if (s->within_zones > 0)
        notify(&j->warnings, "%.10g trips stay within their zone and are not loaded",
               s->within_zones);
    return NULL;
}
