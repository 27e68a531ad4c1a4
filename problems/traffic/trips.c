#include "problems/traffic/trips.h"

#include "common/omx.h"
#include "common/table.h"
#include "problems/traffic/tntp.h"

#include <ctype.h>
#include <math.h>
#include <xxhash.h>

enum { MOST_PAIRS = INT32_MAX / 4 };

#define ORIGIN "o_zone_id|origin|origin_id|from_zone_id|from_zone|from|o"

failure *trips_append(trip_table *trips, int from, int to, double volume)
{
    if (trips->volume.count == MOST_PAIRS)
        return failure_new(WALRAS_BAD_INPUT, "more than %d pairs of zones have trips", MOST_PAIRS);
    APPEND(trips->from, from);
    APPEND(trips->to, to);
    APPEND(trips->volume, volume);
    return NULL;
}

failure *trips_lone_zone(trip_table *trips, const road_network *n, const char *id, int *zone)
{
    if (names_find(&trips->lone_zones, id) < 0)
        TRY(names_add(&trips->lone_zones, id));
    *zone = names_count(road_zone_ids(n)) + names_find(&trips->lone_zones, id);
    return NULL;
}

failure *trips_find_zone(const job *j, trip_table *trips, const road_network *n, const char *id,
                         int *zone)
{
    if ((*zone = names_find(road_zone_ids(n), id)) >= 0)
        return NULL;
    if (*id && options_is(&j->options, "unreachable", "drop"))
        return trips_lone_zone(trips, n, id, zone);
    return failure_new(WALRAS_BAD_INPUT, "found trips for zone \"%s\", which the network lacks%s",
                       id, *id ? ". With --unreachable drop, the rest is loaded" : "");
}

const char *trips_zone_id(const trip_table *trips, const road_network *n, int zone)
{
    int known = names_count(road_zone_ids(n));
    return zone < known ? names_at(road_zone_ids(n), zone)
                        : names_at(&trips->lone_zones, zone - known);
}

typedef struct trip_reading {
    job *job;
    const road_network *network;
    trip_file *file;
    trip_table *trips;
    table table;
    omx omx;
    arena memory;
} trip_reading;

static failure *add_trips(trip_reading *r, const char *origin, const char *destination,
                          double volume)
{
    int from = 0, to = 0;
    if (volume == 0)
        return NULL;
    TRY(trips_find_zone(r->job, r->trips, r->network, origin, &from));
    TRY(trips_find_zone(r->job, r->trips, r->network, destination, &to));
    if (from != to)
        return trips_append(r->trips, from, to, volume);
    r->file->within_zones += volume;
    return NULL;
}

static failure *read_csv(trip_reading *r)
{
    table *t = &r->table;
    const trip_file *f = r->file;
    int from = 0, to = 0, volume = 0, rows = 0;
    TRY(table_read_header(t, ORIGIN));
    TRY(table_need(t, ORIGIN, &from));
    TRY(table_need(t, "d_zone_id|destination|destination_id|to_zone_id|to_zone|to|d", &to));
    volume = f->usual_matrix && !f->matrix ? table_column(t, f->usual_matrix) : -1;
    if (volume < 0)
        TRY(table_need(t, f->matrix ? f->matrix : "volume|trips|demand|flow|value", &volume));
    FOR_ROWS (t) {
        double trips = 0;
        TRY(table_number(t, volume, 0, INFINITY, &trips));
        TRY(table_locate(t, add_trips(r, table_id(t, from), table_id(t, to), trips)));
        rows++;
    }
    return rows ? NULL : scanner_expected(&t->text, "a row of trips");
}

static failure *add_row(trip_reading *r, int row, const double *values, const int *zone)
{
    const names *ids = &r->omx.zones;
    for (int column = 0; column < r->omx.size; column++) {
        double volume = values[column];
        if (!(volume >= 0 && volume < INFINITY))
            return failure_new(WALRAS_BAD_INPUT, "found %g for zone %s to zone %s, expected trips",
                               volume, names_at(ids, row), names_at(ids, column));
        if (volume > 0 && zone[row] >= 0 && zone[column] >= 0 && row != column)
            TRY(trips_append(r->trips, zone[row], zone[column], volume));
        else
            TRY(add_trips(r, names_at(ids, row), names_at(ids, column), volume));
    }
    return NULL;
}

static failure *read_omx(trip_reading *r)
{
    enum { ROWS = 256 };
    omx *o = &r->omx;
    const trip_file *f = r->file;
    TRY(omx_open(o, f->path, f->matrix, f->usual_matrix,
                 options_text(&r->job->options, "mapping")));
    size_t size = (size_t)o->size;
    int *zone = NULL;
    double *values = NULL;
    NEW(&r->memory, zone, size);
    NEW(&r->memory, values, ROWS * size);
    for (int z = 0; z < o->size; z++)
        zone[z] = names_find(road_zone_ids(r->network), names_at(&o->zones, z));
    uint64_t hash = XXH3_64bits(o->zones.text.at, o->zones.text.count);
    for (int row = 0; row < o->size; row++) {
        const double *own = values + (size_t)(row % ROWS) * size;
        if (row % ROWS == 0)
            TRY(omx_read_rows(o, row, o->size - row < ROWS ? o->size - row : ROWS, values));
        hash = XXH3_64bits_withSeed(own, size * sizeof *own, hash);
        TRY(failure_prefix(add_row(r, row, own, zone), "%s: row %d of %s: ", f->path, row + 1,
                           o->matrix_name));
    }
    return job_note_hash(r->job, f->name, f->path, hash);
}

/* A TNTP table has a header in angle brackets or, without one, a line such as "Origin 1". */
static bool looks_like_tntp(scanner probe)
{
    enum { LINES_TRIED = 20 };
    probe.comment = '~';
    for (int line = 0; line < LINES_TRIED && scanner_next_word(&probe); line++) {
        if (probe.at[*probe.at == '"'] == '<' ||
            (scanner_accept_word(&probe, "Origin ") && isdigit((unsigned char)*probe.at)))
            return true;
        scanner_skip_line(&probe);
    }
    return !strpbrk(probe.text.at, ",;\t") && strchr(probe.text.at, ':');
}

static failure *read_any(trip_reading *r)
{
    scanner *text = &r->table.text;
    if (omx_recognise(r->file->path))
        return read_omx(r);
    TRY(job_open_input(r->job, r->file->name, r->file->path, 0, text));
    if (options_is(&r->job->options, "format", "tntp") || looks_like_tntp(*text))
        return tntp_read_trips(r->job, text, r->network, r->file, r->trips);
    return read_csv(r);
}

failure *trips_read(job *j, const road_network *n, trip_file *file, trip_table *trips)
{
    trip_reading r = {j, n, file, trips, .memory = {0}};
    failure *failed = read_any(&r);
    table_close(&r.table);
    arena_free(&r.memory);
    return failure_first(failed, omx_close(&r.omx));
}

void trips_free(trip_table *trips)
{
    free(trips->from.at);
    free(trips->to.at);
    free(trips->volume.at);
    names_free(&trips->lone_zones);
    *trips = (trip_table){0};
}
