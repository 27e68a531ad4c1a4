#include "formats/tntp/tntp.h"

#include "common/base/number.h"
#include "common/base/sum.h"
#include "formats/tntp/header.h"

#include <math.h>
#include <strings.h>

/* Headers round their total, often to six digits. */
static const double TOTAL_TOLERANCE = 1e-5;

typedef struct trip_reader {
    scanner scanner;
    const road_network *network;
    trip_file *file;
    trip_table *trips;
    int64_t zones;
    bool *is_zone; /* by node */
    int64_t zone_count, highest_zone;
    int64_t stray; /* the first zone id above `zones`, and its line */
    int stray_line;
    int64_t origin, destination; /* the last read */
    precise_sum total;
    arena memory;
} trip_reader;

/* `node` is -1 for a zone without links. Zone ids are labels, like node ids: one above <NUMBER OF
 * ZONES> is a mistake if it names no node, or makes too many zones. */
static failure *read_zone(trip_reader *r, int64_t *id, int *node)
{
    TRY(scanner_integer(&r->scanner, "a zone", 0, INT64_MAX, id));
    if (r->network->is_gmns) {
        *node = names_find(road_zone_ids(r->network), integer_format(*id).text);
        r->highest_zone = *id > r->highest_zone ? *id : r->highest_zone;
        return NULL;
    }
    *node = road_network_node(r->network, *id);
    if (*node >= 0 && r->is_zone[*node])
        return NULL;
    bool beyond = *id < 1 || *id > r->zones;
    if (beyond && (*node < 0 || !r->stray_line)) {
        r->stray = *id;
        r->stray_line = r->scanner.line;
    }
    if (*node >= 0) {
        r->is_zone[*node] = true;
        r->zone_count++;
    }
    r->highest_zone = *id > r->highest_zone ? *id : r->highest_zone;
    if ((beyond && *node < 0) || (r->stray_line && r->zone_count > r->zones))
        return input_failure(
            r->scanner.path, r->stray_line,
            "found zone %lld, out of range: expected 1 to %lld by <NUMBER OF ZONES>",
            (long long)r->stray, (long long)r->zones);
    return NULL;
}

/* A TNTP network has all zones up to its count, with links or without. */
static failure *name_missing_zone(trip_reader *r, int64_t id, int *zone)
{
    number_text name = integer_format(id);
    if (!r->network->is_gmns)
        return trips_lone_zone(r->trips, r->network, name.text, zone);
    return failure_prefix(trips_find_zone(r->trips, r->network, r->file, name.text, zone),
                          "%s:%d: ", r->scanner.path, r->scanner.line);
}

static failure *read_entry(trip_reader *r, int from)
{
    scanner *s = &r->scanner;
    int to = -1;
    double volume = 0;
    TRY(read_zone(r, &r->destination, &to));
    if (!scanner_accept(s, ':'))
        return scanner_expected(s, "a colon, as in \"destination : trips;\"");
    TRY(scanner_nonnegative(s, "a number of trips", &volume));
    scanner_accept(s, ';');
    sum_add(&r->total, volume);
    if (r->destination == r->origin) {
        r->file->within_zones += volume;
    } else if (volume > 0) {
        if (from < 0)
            TRY(name_missing_zone(r, r->origin, &from));
        if (to < 0)
            TRY(name_missing_zone(r, r->destination, &to));
        TRY(trips_append(r->trips, from, to, volume));
    }
    return NULL;
}

/* A file cut at the end of a line looks whole, except for its total. */
static failure *check_total(const trip_reader *r, const tntp_header *header,
                            const notifier *warnings)
{
    double total = sum_value(r->total), stated = header->total_trips;
    if (!isfinite(total))
        return scanner_failure(&r->scanner, "the trips add up beyond the range of numbers");
    if (!(fabs(total - stated) >
          TOTAL_TOLERANCE * stated + (stated == trunc(stated) && stated > 1e3)))
        return NULL;
    bool reaches_last_cell = r->origin == r->highest_zone && r->destination >= r->highest_zone - 1;
    if (total < stated && !reaches_last_cell)
        return scanner_failure(
            &r->scanner,
            "the file ends after %.10g trips, expected %.10g by <TOTAL OD FLOW>; "
            "is it truncated? If not, correct or remove line %d",
            total, stated, header->total_line);
    notify(warnings,
           "%s:%d: the header says %.10g trips, but the table has %.10g; the table is used",
           r->scanner.path, header->total_line, stated, total);
    return NULL;
}

static failure *read_trips(trip_reader *r, const notifier *warnings)
{
    scanner *s = &r->scanner;
    tntp_header header;
    s->comment = TNTP_COMMENT;
    TRY(tntp_read_header(s, &header));
    r->file->toll_factor = header.toll_factor;
    r->file->distance_factor = header.distance_factor;
    if (header.links >= 0 && strncasecmp(s->at, "Origin", strlen("Origin")) != 0)
        return scanner_failure(s, "found a network, expected a trip table; the order is NET TRIPS");
    r->zones = header.zones >= 0 ? header.zones : r->network->declared_zones;
    if (r->zones < 0)
        r->zones = (int64_t)r->network->nodes.count;
    NEW(&r->memory, r->is_zone, r->network->nodes.count);

    /* Room that stays unused costs nothing, and growing would copy. No entry is under 4 bytes. */
    size_t most_pairs = r->trips->volume.count + (size_t)fmin((double)s->text.count / 4,
                                                              (double)r->zones * (double)r->zones);
    RESERVE(r->trips->from, most_pairs);
    RESERVE(r->trips->to, most_pairs);
    RESERVE(r->trips->volume, most_pairs);

    int from = -1;
    for (r->origin = -1; scanner_next_word(s);) {
        if ((*s->at == 'O' || *s->at == 'o') && scanner_accept_word(s, "Origin"))
            TRY(read_zone(r, &r->origin, &from));
        else
            TRY(r->origin < 0 ? scanner_expected(s, "\"Origin\"") : read_entry(r, from));
    }
    return check_total(r, &header, warnings);
}

failure *tntp_read_trips(scanner *text, const notifier *warnings, const road_network *network,
                         trip_file *file, trip_table *trips)
{
    trip_reader r = {*text, network, file, trips, .zones = 0};
    failure *failed = read_trips(&r, warnings);
    arena_free(&r.memory);
    return failed;
}
