#include "problems/traffic/io.h"

#include "formats/tntp/tntp.h"
#include "formats/trips/trips.h"

gmns_reader traffic_gmns_reader(job *j, const road_plan *plan)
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

failure *traffic_read_tntp(job *j, road_network *n)
{
    scanner text = {0};
    failure *failed = job_open_input(j, "network", n->path, 0, &text);
    failed = failed ? failed : tntp_read_network(&text, &j->warnings, n);
    scanner_close(&text);
    return failed;
}

failure *traffic_read_coordinates(const job *j, road_network *n)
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

failure *traffic_read_trips(job *j, const road_network *n, trip_file *file, trip_table *trips)
{
    const input_log inputs = job_input_log(j);
    file->mapping = options_text(&j->options, "mapping");
    file->is_tntp = options_is(&j->options, "format", "tntp");
    file->allows_unknown_zones = options_is(&j->options, "unreachable", "drop");
    return trips_read(&inputs, n, file, trips);
}
