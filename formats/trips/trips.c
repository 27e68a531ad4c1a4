#include "formats/road/trip_table.h"

#include "formats/csv/csv_table.h"
#include "formats/omx/omx.h"
#include "formats/tntp/tntp.h"

#include <ctype.h>
#include <math.h>

enum { MOST_PAIRS = INT32_MAX / 4 };

#define ORIGIN                                                  \
    "o_zone_id|origin|origin_id|from_zone_id|from_zone|from|o|" \
    "orig_taz|origin_taz|o_taz|from_taz|origin_zone_id|origin_zone|orig_zone|o_zone|orig|i"
#define DESTINATION                                                                                \
    "d_zone_id|destination|destination_id|to_zone_id|to_zone|to|d|"                                \
    "dest_taz|destination_taz|d_taz|to_taz|destination_zone_id|destination_zone|dest_zone|d_zone|" \
    "dest|j"
#define VOLUME "volume|trips|demand|flow|value|total|total_trips|vehicles|count|vol"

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

failure *trips_add(const job *j, trip_table *trips, const road_network *n, trip_file *file,
                   const char *origin, const char *destination, double volume)
{
    int from = 0, to = 0;
    if (volume == 0)
        return NULL;
    TRY(trips_find_zone(j, trips, n, origin, &from));
    TRY(trips_find_zone(j, trips, n, destination, &to));
    if (from != to)
        return trips_append(trips, from, to, volume);
    file->within_zones += volume;
    return NULL;
}

/* The column that --matrix names, or the class's, or one with a usual title, or the only other. */
static failure *find_volume(table *t, const trip_file *f, int *column)
{
    if (f->matrix && (*column = table_exact_column(t, f->matrix)) < 0)
        return input_failure(t->text.path, t->header_line, "found no header with the column %s",
                             f->matrix);
    if (f->matrix || (f->usual_matrix && (*column = table_column(t, f->usual_matrix)) >= 0))
        return NULL;
    failure *failed = table_need(t, VOLUME, column);
    if (!failed || (*column = table_last_unused(t)) < 0)
        return failure_suffix(failed, "; --matrix names the column of the trips");
    failure_free(failed);
    notify(t->warnings, "%s:%d: the column \"%s\" is taken for volume", t->text.path,
           t->header_line, table_title(t, *column));
    return NULL;
}

static failure *read_csv(job *j, table *t, const road_network *n, trip_file *f, trip_table *trips)
{
    int from = 0, to = 0, column = 0, rows = 0;
    TRY(table_read_header(t, ORIGIN));
    TRY(table_need(t, ORIGIN, &from));
    TRY(table_need(t, DESTINATION, &to));
    TRY(find_volume(t, f, &column));
    FOR_ROWS (t) {
        double volume = 0;
        TRY(table_number(t, column, 0, INFINITY, &volume));
        TRY(table_locate(t, trips_add(j, trips, n, f, table_id(t, from), table_id(t, to), volume)));
        rows++;
    }
    return rows ? NULL : scanner_expected(&t->text, "a row of trips");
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

static failure *read_text(job *j, table *t, const road_network *n, trip_file *f, trip_table *trips)
{
    TRY(job_open_input(j, f->name, f->path, 0, &t->text));
    if (options_is(&j->options, "format", "tntp") || looks_like_tntp(t->text))
        return tntp_read_trips(j, &t->text, n, f, trips);
    return read_csv(j, t, n, f, trips);
}

failure *trips_read(job *j, const road_network *n, trip_file *file, trip_table *trips)
{
    if (omx_recognise(file->path))
        return trips_read_omx(j, n, file, trips);
    table t = {.warnings = &j->warnings};
    failure *failed = read_text(j, &t, n, file, trips);
    table_close(&t);
    return failed;
}

void trips_free(trip_table *trips)
{
    free(trips->from.at);
    free(trips->to.at);
    free(trips->volume.at);
    names_free(&trips->lone_zones);
    *trips = (trip_table){0};
}
