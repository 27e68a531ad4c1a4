#include "formats/tsplib/tsplib.h"

#include "common/io/tidy.h"

typedef enum { EUC_2D, CEIL_2D, ATT, GEO, EXPLICIT, WEIGHT_TYPES } weight_type;
static const char *const WEIGHT_TYPE_NAMES[] = {"EUC_2D", "CEIL_2D", "ATT", "GEO", "EXPLICIT"};

/* Which entries of each row the file has. By columns, a triangle reads as the other one by rows. */
typedef struct layout {
    const char *name;
    bool lower, diagonal, upper;
} layout;

static const layout LAYOUTS[] = {
    {"FULL_MATRIX", true, true, true},     {"UPPER_ROW", false, false, true},
    {"LOWER_ROW", true, false, false},     {"UPPER_DIAG_ROW", false, true, true},
    {"LOWER_DIAG_ROW", true, true, false}, {"UPPER_COL", true, false, false},
    {"LOWER_COL", false, false, true},     {"UPPER_DIAG_COL", true, true, false},
    {"LOWER_DIAG_COL", false, true, true}, {"FUNCTION", false, false, false}};

typedef struct header {
    weight_type type;
    const layout *layout;
} header;

static bool accept_key(scanner *s, const char *key)
{
    bool found = scanner_accept_word(s, key);
    if (found)
        scanner_accept(s, ':');
    return found;
}

static failure *read_header_line(places_file *f, header *h)
{
    scanner *s = &f->text;
    int64_t count = 0;
    if (accept_key(s, "TYPE")) {
        if (!scanner_accept_word(s, "TSP"))
            return scanner_expected(s, "the type TSP");
    } else if (!f->count && accept_key(s, "DIMENSION")) {
        TRY(scanner_integer(s, "the number of places", 1, MOST_PLACES, &count));
        f->count = (int)count;
    } else if (accept_key(s, "EDGE_WEIGHT_TYPE")) {
        for (h->type = 0;
             h->type < WEIGHT_TYPES && !scanner_accept_word(s, WEIGHT_TYPE_NAMES[h->type]);)
            h->type++;
        if (h->type == WEIGHT_TYPES)
            return scanner_expected(s, "EUC_2D, CEIL_2D, ATT, GEO or EXPLICIT");
    } else if (accept_key(s, "EDGE_WEIGHT_FORMAT")) {
        for (h->layout = LAYOUTS; !scanner_accept_word(s, h->layout->name);)
            if (++h->layout == LAYOUTS + COUNT_OF(LAYOUTS))
                return scanner_expected(s, "a format such as FULL_MATRIX or UPPER_ROW");
    } else if (!accept_key(s, "NAME") && !accept_key(s, "COMMENT") &&
               !accept_key(s, "DISPLAY_DATA_TYPE") && !accept_key(s, "NODE_COORD_TYPE")) {
        return scanner_expected(s, "a keyword of a symmetric TSPLIB problem");
    }
    scanner_skip_line(s);
    return NULL;
}

/* The file's size limits what its header can make us allocate. */
static failure *check_size(const places_file *f, double numbers)
{
    if (!f->count)
        return scanner_failure(&f->text, "found a section, expected DIMENSION first");
    if (numbers > (double)f->text.text.count)
        return scanner_failure(&f->text, "found a file too short for %d places (is it truncated?)",
                               f->count);
    return NULL;
}

static failure *read_coordinates(places_file *f)
{
    scanner *s = &f->text;
    TRY(check_size(f, f->count));
    RESIZE(f->x, f->count);
    RESIZE(f->y, f->count);
    for (int i = 0; i < f->count; i++)
        f->x.at[i] = NAN;
    for (int64_t row = 0, id = 0; row < f->count; row++) {
        scanner_next_word(s);
        TRY(scanner_integer(s, "a place's number", 1, f->count, &id));
        if (!isnan(f->x.at[id - 1]))
            return scanner_failure(s, "found place %d a second time", (int)id);
        TRY(scanner_within(s, "a coordinate", -FURTHEST, FURTHEST, &f->x.at[id - 1]));
        TRY(scanner_within(s, "a coordinate", -FURTHEST, FURTHEST, &f->y.at[id - 1]));
        TRY(scanner_end_row(s));
    }
    return NULL;
}

static failure *read_table(places_file *f, const layout *has)
{
    scanner *s = &f->text;
    size_t count = (size_t)f->count;
    if (!has || !(has->lower || has->upper))
        return scanner_failure(s, "found the weights, expected their EDGE_WEIGHT_FORMAT first");
    TRY(check_size(f, (double)count * (double)count / 4));
    TRY(places_make_table(f));
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++) {
            double distance = 0;
            if (!(b < a ? has->lower : b == a ? has->diagonal : has->upper))
                continue;
            scanner_next_word(s);
            TRY(scanner_within(s, "a distance", 0, a == b ? INFINITY : FURTHEST, &distance));
            if (b < a && has->upper && distance != f->table[a * count + b])
                return scanner_failure(s, "found %g from %zu to %zu, expected %g as the other way",
                                       distance, a + 1, b + 1, f->table[a * count + b]);
            f->table[a * count + b] = f->table[b * count + a] = a == b ? 0 : distance;
        }
    return NULL;
}

/* From degrees and minutes, with TSPLIB's own value of pi. */
static double radians(double written)
{
    return 3.141592 * (trunc(written) + 5 * (written - trunc(written)) / 3) / 180;
}

static failure *measure_on_globe(places_file *f)
{
    static const double EARTH_RADIUS = 6378.388;
    size_t count = (size_t)f->count;
    TRY(places_make_table(f));
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < a; b++) {
            double east = cos(radians(f->y.at[a]) - radians(f->y.at[b]));
            double north = radians(f->x.at[a]), other = radians(f->x.at[b]);
            double cosine = ((1 + east) * cos(north - other) - (1 - east) * cos(north + other)) / 2;
            f->table[a * count + b] = f->table[b * count + a] =
                floor(EARTH_RADIUS * acos(fmin(fmax(cosine, -1), 1)) + 1);
        }
    return NULL;
}

failure *tsplib_read(places_file *f)
{
    scanner *s = &f->text;
    header h = {WEIGHT_TYPES, NULL};
    tidy_title(s, "NAME|TYPE|COMMENT|DIMENSION|EDGE_|NODE_|DISPLAY_");
    TRY(tidy_fields(s, ROWS_OF_NUMBERS));
    while (scanner_next_word(s) && !scanner_accept_word(s, "EOF")) {
        if (accept_key(s, "NODE_COORD_SECTION") ||
            (h.type == EXPLICIT && accept_key(s, "DISPLAY_DATA_SECTION")))
            TRY(read_coordinates(f));
        else if (h.type == EXPLICIT && accept_key(s, "EDGE_WEIGHT_SECTION"))
            TRY(read_table(f, h.layout));
        else
            TRY(read_header_line(f, &h));
    }
    if (h.type == WEIGHT_TYPES || (h.type == EXPLICIT ? !f->table : !f->x.count))
        return scanner_failure(s, "found the end, expected %s",
                               h.type == WEIGHT_TYPES ? "EDGE_WEIGHT_TYPE"
                               : h.type == EXPLICIT   ? "EDGE_WEIGHT_SECTION"
                                                      : "NODE_COORD_SECTION");
    if (h.type < GEO)
        f->kind = h.type == EUC_2D ? METRIC_ROUND : h.type == ATT ? METRIC_ATT : METRIC_CEILING;
    return h.type == GEO ? measure_on_globe(f) : NULL;
}
