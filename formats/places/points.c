#include "formats/places/points.h"

#include "common/base/number.h"
#include "common/io/options.h"
#include "formats/csv/csv_table.h"

#include <strings.h>

#define X_TITLES "x|easting"
#define WEIGHT_TITLES "weight|w|demand|population"

typedef struct point_file {
    csv_table table;
    int x, y, weight, name;
} point_file;

/* Moves to the first line that starts with a number. False if there is none, or if a line above it
 * has several fields, as a header has. */
static bool skip_to_numbers(scanner *s)
{
    double number = 0;
    for (; scanner_next_word(s); scanner_skip_line(s)) {
        if (number_parse(s->at + (*s->at == '"'), &number))
            return true;
        const char *second = s->at + strcspn(s->at, ",;\t\n");
        second += strspn(second, ",;\t\r ");
        if (*second && *second != '\n' && *s->at != ',' && *s->at != ';')
            return false;
    }
    return false;
}

static failure *read_header(csv_table *t)
{
    scanner *s = &t->text, numbers = *s;
    scanner_next_word(s);
    bool bare = skip_to_numbers(&numbers);
    if (!bare || numbers.at > s->at) {
        failure *failed = csv_read_header(t, X_TITLES);
        if (!failed || failed->status != WALRAS_BAD_INPUT)
            return failed;
        failure_free(failed);
    }
    if (!bare)
        return input_failure(s->path, 1,
                             "found no columns x and y, expected a TSPLIB file, an OR-Library "
                             "graph or a table of points");
    *s = numbers;
    return csv_assume_header(t, "x|y|weight");
}

static int leftmost(const csv_table *t, const char *titles)
{
    for (int column = 0; column < names_count(&t->titles); column++)
        if (word_among(names_at(&t->titles, column), titles))
            return column;
    return -1;
}

static failure *find_columns(const input_log *inputs, point_file *p)
{
    csv_table *t = &p->table;
    TRY(csv_need(t, X_TITLES, &p->x));
    TRY(csv_need(t, "y|northing", &p->y));
    p->name = leftmost(t, "name|id|label");
    p->weight = leftmost(t, WEIGHT_TITLES);
    for (int column = p->weight + 1; column < names_count(&t->titles); column++)
        if (word_among(names_at(&t->titles, column), WEIGHT_TITLES))
            notify(t->warnings, "%s:%d: the column \"%s\" has the weights, and \"%s\" is not used",
                   t->text.path, t->header_line, csv_title(t, p->weight), csv_title(t, column));
    if (p->weight >= 0)
        return NULL;
    p->weight = csv_guess(t, WEIGHT_TITLES "|pop|inhabitants|residents|customers|wt");
    return p->weight >= 0 ? input_note_inference(inputs, "weights", t->text.path) : NULL;
}

static failure *read_point(point_file *p, places_file *f)
{
    csv_table *t = &p->table;
    const char *name = csv_text(t, p->name);
    double x = 0, y = 0, weight = 1;
    if (strcasecmp(name, "total") == 0)
        return scanner_failure(&t->text, "found a row of totals, expected a point");
    TRY(csv_number(t, p->x, -FURTHEST, FURTHEST, &x));
    TRY(csv_number(t, p->y, -FURTHEST, FURTHEST, &y));
    if (p->weight >= 0)
        TRY((t->header_line ? csv_number : csv_optional)(t, p->weight, 0, FURTHEST, &weight));
    if (++f->count > MOST_PLACES)
        return scanner_failure(&t->text, "found more than %d places", MOST_PLACES);
    APPEND(f->x, x);
    APPEND(f->y, y);
    APPEND(f->weight, weight);
    for (size_t i = 0, size = strlen(name) + 1; p->name >= 0 && i < size; i++)
        APPEND(f->names, name[i]);
    return NULL;
}

static failure *read_points(const input_log *inputs, point_file *p, places_file *f)
{
    TRY(read_header(&p->table));
    TRY(find_columns(inputs, p));
    FOR_ROWS (&p->table)
        TRY(read_point(p, f));
    return f->count ? NULL : scanner_expected(&p->table.text, "a point");
}

failure *points_read(places_file *f, const input_log *inputs)
{
    point_file p = {.table = {.text = f->text, .warnings = inputs->warnings}};
    f->text = (scanner){0}; /* the table closes it */
    f->kind = METRIC_EXACT;
    failure *failed = read_points(inputs, &p, f);
    csv_close(&p.table);
    return failed;
}
