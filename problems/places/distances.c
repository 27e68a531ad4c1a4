/* A bare matrix of distances, as OBOE takes it: a line for each place, and no header. */
#include "problems/places/places.h"

/* A table of points has up to three columns. */
enum { FEWEST_PLACES = 4 };

/* Returns the number of fields in the first line, where it leaves the scanner. */
static int count_columns(scanner *s)
{
    int count = 0;
    scanner_next_word(s);
    scanner_find_separator(s, ' ');
    for (scanner ahead = *s; !scanner_at_line_end(&ahead) && count <= MOST_PLACES; count++) {
        double distance = 0;
        failure *failed = scanner_number_field(&ahead, "a distance", 0, FURTHEST, &distance);
        failure_free(failed);
        if (failed || (count == 0 && distance != 0))
            return 0;
    }
    return count;
}

bool distances_fit(scanner s)
{
    int columns = count_columns(&s), rows = 0;
    for (; columns >= FEWEST_PLACES && rows <= columns && scanner_next_word(&s); rows++)
        scanner_skip_line(&s);
    /* Each number takes two bytes or more, so the file's size limits the table's. */
    return rows && rows == columns && (size_t)rows * (size_t)rows <= s.text.count;
}

failure *distances_read(places_file *f)
{
    scanner *s = &f->text;
    f->count = count_columns(s);
    TRY(places_make_table(f));
    size_t count = (size_t)f->count;
    for (size_t a = 0; a < count; a++) {
        scanner_next_word(s);
        for (size_t b = 0; b < count; b++) {
            double *distance = &f->table[a * count + b], back = f->table[b * count + a];
            TRY(scanner_number_field(s, "a distance", 0, FURTHEST, distance));
            if (b <= a && *distance != back)
                return scanner_failure(s, "found %g from %zu to %zu, expected %g%s", *distance,
                                       a + 1, b + 1, back, a == b ? "" : " as the other way");
        }
        TRY(scanner_end_row(s));
    }
    return NULL;
}
