#include "formats/places/distance_matrix.h"

/* A table of points has up to three columns. */
enum { FEWEST_PLACES = 4 };

static bool next_row(scanner *s)
{
    while (scanner_next_word(s))
        if (!scanner_skip_empty_row(s))
            return true;
    return false;
}

/* Returns the number of fields in the first line, where it leaves the scanner, or 0 if the first
 * field is not 0. */
static int count_columns(scanner *s)
{
    next_row(s);
    scanner_find_separator(s, ' ');
    scanner ahead = *s;
    text_buffer text = {0};
    double first = 0;
    int count = 1;
    failure *failed = scanner_number_field(&ahead, "a distance", 0, 0, &first);
    for (; !failed && !scanner_at_line_end(&ahead) && count <= MOST_PLACES; count++, text.count = 0)
        failed = scanner_text_field(&ahead, &text);
    count = failed ? 0 : count;
    failure_free(failed);
    free(text.at);
    return count;
}

bool distances_fit(scanner s)
{
    int columns = count_columns(&s), rows = 0;
    for (; columns >= FEWEST_PLACES && rows <= columns && next_row(&s); rows++)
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
        next_row(s);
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
