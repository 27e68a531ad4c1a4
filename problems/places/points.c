/* A table of points. A header names the columns x, y and optionally weight and name, among others;
 * without one they are x, y and optionally weight. */
#include "problems/places/places.h"

#include "common/number.h"

#include <strings.h>

enum { X, Y, WEIGHT, NAME, ROLES };
static const char *const TITLES[ROLES][5] = {{"x", "easting"},
                                             {"y", "northing"},
                                             {"weight", "w", "demand", "population"},
                                             {"name", "id", "label"}};

typedef struct columns {
    int of[ROLES]; /* -1 for none */
    int count;     /* 0 without a header */
} columns;

static failure *read_header(places_file *f, columns *c)
{
    scanner *s = &f->text;
    *c = (columns){{-1, -1, -1, -1}, 0};
    for (; !scanner_at_line_end(s); c->count++) {
        f->names.count = 0;
        TRY(scanner_text_field(s, &f->names));
        for (int role = 0; role < ROLES; role++)
            for (const char *const *title = TITLES[role]; *title; title++)
                c->of[role] =
                    c->of[role] < 0 && !strcasecmp(f->names.at, *title) ? c->count : c->of[role];
    }
    f->names.count = 0;
    return NULL;
}

/* Skips any title above the header. */
static failure *find_columns(places_file *f, columns *c)
{
    scanner *s = &f->text;
    double number = 0;
    bool unknown_header = false;
    while (scanner_next_word(s)) {
        scanner_find_separator(s, ' ');
        if (number_parse(s->at, &number)) {
            *c = (columns){{0, 1, 2, -1}, 0};
            if (!unknown_header)
                return NULL;
            break;
        }
        TRY(read_header(f, c));
        if (c->of[X] >= 0 && c->of[Y] >= 0)
            return NULL;
        unknown_header |= c->count > 1 && s->separator != ' ';
    }
    scanner_rewind(s);
    return scanner_failure(s, "found no columns x and y, expected a TSPLIB file, an OR-Library "
                              "graph or a table of points");
}

static failure *read_field(places_file *f, const columns *c, int column, double *values)
{
    scanner *s = &f->text;
    size_t letters = f->names.count;
    int role = 0;
    while (role < ROLES && c->of[role] != column)
        role++;
    if (role >= NAME) {
        TRY(scanner_text_field(s, &f->names));
        if (role == NAME && strcasecmp(f->names.at + letters, "total") == 0)
            return scanner_failure(s, "found a row of totals, expected a point");
        f->names.count = role == NAME ? f->names.count : letters;
        return NULL;
    }
    return scanner_number_field(s, role == WEIGHT ? "a weight" : "a coordinate",
                                role == WEIGHT ? 0 : -FURTHEST, FURTHEST, &values[role]);
}

static failure *read_point(places_file *f, const columns *c)
{
    scanner *s = &f->text;
    double values[] = {0, 0, 1};
    for (int column = 0; column < (c->count ? c->count : 3); column++)
        if (c->count || column < 2 || !scanner_at_line_end(s))
            TRY(read_field(f, c, column, values));
    if (++f->count > MOST_PLACES)
        return scanner_failure(s, "found more than %d places", MOST_PLACES);
    APPEND(f->x, values[X]);
    APPEND(f->y, values[Y]);
    APPEND(f->weight, values[WEIGHT]);
    return scanner_end_row(s);
}

failure *points_read(places_file *f)
{
    scanner *s = &f->text;
    columns c = {0};
    TRY(find_columns(f, &c));
    s->comment = 0; /* a name may start with # */
    while (scanner_next_word(s))
        if (!scanner_skip_empty_row(s))
            TRY(read_point(f, &c));
    f->kind = METRIC_EXACT;
    return f->count ? NULL : scanner_expected(s, "a point");
}
