#include "library/models/places.h"

#include "formats/places/places_file.h"

static failure *put_places(record *to, int count, const double *x, const double *y,
                           const double *table)
{
    RECORD_PUT(to, "count", &count, 1);
    RECORD_PUT(to, "x", x, x ? count : 0);
    RECORD_PUT(to, "y", y, y ? count : 0);
    RECORD_PUT(to, "table", table, table ? (size_t)count * (size_t)count : 0);
    return NULL;
}

failure *places_put_points(record *to, int count, const double *x, const double *y)
{
    TRY(check_count("the number of places", count, 1, MOST_PLACES));
    TRY(check_reals("x", x, (size_t)count, -FURTHEST, FURTHEST));
    TRY(check_reals("y", y, (size_t)count, -FURTHEST, FURTHEST));
    return put_places(to, count, x, y, NULL);
}

failure *places_put_distances(record *to, int count, const double *table)
{
    size_t size = (size_t)count;
    TRY(check_count("the number of places", count, 1, MOST_PLACES_IN_A_TABLE));
    TRY(check_reals("distances", table, size * size, 0, FURTHEST));
    for (size_t a = 0; a < size; a++)
        for (size_t b = 0; b <= a; b++) {
            double back = a == b ? 0 : table[b * size + a];
            if (table[a * size + b] != back)
                return failure_new(WALRAS_BAD_INPUT,
                                   "distances[%zu, %zu]: found %.17g, expected %.17g%s", a, b,
                                   table[a * size + b], back, a == b ? "" : " as the other way");
        }
    return put_places(to, count, NULL, NULL, table);
}

failure *places_share(const job *j, record *given, const char *call, metric *m)
{
    TRY(arrays_share(j, given, "count", call));
    int count = *arrays_integers(given, "count");
    if (record_count(given, "table"))
        *m = (metric){METRIC_TABLE, count, .table = arrays_reals(given, "table")};
    else
        *m = (metric){METRIC_EXACT, count, arrays_reals(given, "x"), .y = arrays_reals(given, "y")};
    return NULL;
}
