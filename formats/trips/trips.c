#include "formats/trips/trips.h"

#include "formats/csv/csv_table.h"
#include "formats/omx/omx.h"
#include "formats/tntp/tntp.h"
#include "formats/trips/trips_omx.h"

#include <ctype.h>
#include <math.h>

#define ORIGIN                                                  \
    "o_zone_id|origin|origin_id|from_zone_id|from_zone|from|o|" \
    "orig_taz|origin_taz|o_taz|from_taz|origin_zone_id|origin_zone|orig_zone|o_zone|orig|i"
#define DESTINATION                                                                                \
    "d_zone_id|destination|destination_id|to_zone_id|to_zone|to|d|"                                \
    "dest_taz|destination_taz|d_taz|to_taz|destination_zone_id|destination_zone|dest_zone|d_zone|" \
    "dest|j"
#define VOLUME "volume|trips|demand|flow|value|total|total_trips|vehicles|count|vol"

/* The column that --matrix names, or the class's, or one with a usual title, or the only other. */
static failure *find_volume(csv_table *t, const trip_file *f, int *column)
{
    if (f->matrix && (*column = csv_exact_column(t, f->matrix)) < 0)
        return input_failure(t->text.path, t->header_line, "found no header with the column %s",
                             f->matrix);
    if (f->matrix || (f->usual_matrix && (*column = csv_column(t, f->usual_matrix)) >= 0))
        return NULL;
    failure *failed = csv_need(t, VOLUME, column);
    if (!failed || (*column = csv_last_unused(t)) < 0)
        return failure_suffix(failed, "; --matrix names the column of the trips");
    failure_free(failed);
    notify(t->warnings, "%s:%d: the column \"%s\" is taken for volume", t->text.path,
           t->header_line, csv_title(t, *column));
    return NULL;
}

static failure *read_csv(csv_table *t, const road_network *n, trip_file *f, trip_table *trips)
{
    int from = 0, to = 0, column = 0, rows = 0;
    TRY(csv_read_header(t, ORIGIN));
    TRY(csv_need(t, ORIGIN, &from));
    TRY(csv_need(t, DESTINATION, &to));
    TRY(find_volume(t, f, &column));
    FOR_ROWS (t) {
        double volume = 0;
        TRY(csv_number(t, column, 0, INFINITY, &volume));
        TRY(csv_locate(t, trips_add(trips, n, f, csv_id(t, from), csv_id(t, to), volume)));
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

static failure *read_text(const input_log *inputs, csv_table *t, const road_network *n,
                          trip_file *f, trip_table *trips)
{
    TRY(input_open(inputs, f->name, f->path, 0, &t->text));
    if (f->is_tntp || looks_like_tntp(t->text))
        return tntp_read_trips(&t->text, inputs->warnings, n, f, trips);
    return read_csv(t, n, f, trips);
}

failure *trips_read(const input_log *inputs, const road_network *n, trip_file *file,
                    trip_table *trips)
{
    if (omx_recognise(file->path))
        return trips_read_omx(inputs, n, file, trips);
    csv_table t = {.warnings = inputs->warnings};
    failure *failed = read_text(inputs, &t, n, file, trips);
    csv_close(&t);
    return failed;
}
