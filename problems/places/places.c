/* Tells the formats apart, and brings what was read to all ranks. */
#include "problems/places/places.h"

#include "formats/orlib/orlib_graph.h"
#include "formats/places/distance_matrix.h"
#include "formats/places/points.h"
#include "formats/tsplib/tsplib.h"
#include "problems/places/graph_distances.h"

#include <ctype.h>
#include <strings.h>

/* A graph starts with three whole numbers between blanks. With other separators, or below a title,
 * those could be a point and its weight, so then the rest must fit too. */
static const char *guess_format(scanner *s)
{
    scanner_next_word(s);
    if (strcasestr(s->at, "EDGE_WEIGHT_") || strcasestr(s->at, "NODE_COORD_") ||
        scanner_accept_word(&(scanner){.at = s->at}, "NAME:") ||
        scanner_accept_word(&(scanner){.at = s->at}, "NAME :"))
        return "tsplib";
    if (distances_fit(*s))
        return "distances";
    if (strcasestr(s->path, ".csv"))
        return "csv";
    if (orlib_graph_fits(*s))
        return "orlib";
    int words = 0;
    for (; !scanner_at_line_end(s) && isdigit((unsigned char)*s->at); words++)
        s->at += strspn(s->at, "0123456789");
    return words == 3 && scanner_at_line_end(s) ? "orlib" : "csv";
}

/* Each island needs a median. A job without medians, such as a tour, allows only one island. */
static int most_islands(job *j, const places_file *f)
{
    option *found = NULL;
    failure *unknown = options_find(&j->options, "p", "", &found);
    int medians = unknown ? 1 : options_integer(&j->options, "p", 0);
    failure_free(unknown);
    return medians ? medians : f->medians;
}

static failure *parse(job *j, void *file, record *to)
{
    places_file *f = file;
    TRY(job_open_input(j, "places", options_text(&j->options, "places"), '#', &f->text));
    const char *format = options_is(&j->options, "format", "auto")
                             ? guess_format(&f->text)
                             : options_text(&j->options, "format");
    const input_log inputs = job_input_log(j);
    int islands = 1;
    scanner_rewind(&f->text);
    TRY(!strcasecmp(format, "tsplib")      ? tsplib_read(f)
        : !strcasecmp(format, "orlib")     ? orlib_graph_read(f)
        : !strcasecmp(format, "distances") ? distances_read(f)
                                           : points_read(f, &inputs));
    if (!strcasecmp(format, "orlib"))
        TRY(graph_distances(f, most_islands(j, f), &islands));
    while (f->weight.count < (size_t)f->count)
        APPEND(f->weight, 1);
    int figures[] = {(int)f->kind, f->medians, islands};
    RECORD_PUT(to, "figures", figures, COUNT_OF(figures));
    RECORD_PUT(to, "weight", f->weight.at, f->count);
    RECORD_PUT(to, "names", f->names.at, f->names.count);
    RECORD_PUT(to, "x", f->x.at, f->x.count);
    RECORD_PUT(to, "y", f->y.at, f->y.count);
    RECORD_PUT(to, "table", f->table, f->table ? (size_t)f->count * (size_t)f->count : 0);
    return NULL;
}

failure *places_read(job *j, places *p)
{
    const record *from = &p->storage;
    places_file f = {0};
    failure *failed = job_read_for_all(j, parse, &f, &p->storage);
    places_file_free(&f);
    TRY(failed);

    const int *figures = NULL;
    size_t count = record_count(from, "weight"), letters = record_count(from, "names");
    RECORD_VIEW(from, "figures", figures, 3);
    RECORD_VIEW(from, "weight", p->weight, count);
    p->metric =
        (metric){(metric_kind)figures[0], (int)count, record_view(from, "x", FIELD_DOUBLE, count),
                 record_view(from, "y", FIELD_DOUBLE, count),
                 record_view(from, "table", FIELD_DOUBLE, count * count)};
    p->medians = figures[1];
    p->islands = figures[2];
    p->names = letters ? record_view(from, "names", FIELD_TEXT, letters) : NULL;
    return NULL;
}
