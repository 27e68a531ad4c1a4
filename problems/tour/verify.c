/* Checks the tour from its table, and the bound from the prices, with a 1-tree by the book. */
#include "problems/tour/tour.h"

#include "common/files.h"
#include "problems/result.h"

typedef struct audit {
    places places;
    scanner table;
    file_path path;
    arena memory;
} audit;

static failure *check_tour(audit *v, const char *folder, double *length)
{
    const metric *m = &v->places.metric;
    scanner *s = &v->table;
    bool *visited = NULL;
    int64_t place = 0, first = 0, last = 0;
    NEW(&v->memory, visited, m->count);
    TRY(path_join(&v->path, folder, TOUR_FILE));
    TRY(scanner_open_table(s, v->path.text, TOUR_HEADER));
    *length = 0;
    for (int row = 0; row < m->count; row++, last = place, scanner_skip_line(s)) {
        TRY(scanner_integer(s, "a place", 1, m->count, &place));
        if (visited[--place])
            return scanner_failure(s, "found place %d a second time", (int)place + 1);
        visited[place] = true;
        first = row ? first : place;
        *length += row ? metric_between(m, (int)last, (int)place) : 0;
    }
    *length += metric_between(m, (int)last, (int)first);
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

static failure *find_bound(audit *v, const double *price, double *bound)
{
    const metric *m = &v->places.metric;
    double *cheapest = NULL, least = INFINITY, second = INFINITY;
    bool *inside = NULL;
    long double sum = 2 * price[0];
    NEW(&v->memory, cheapest, m->count);
    NEW(&v->memory, inside, m->count);
    for (int i = 1; i < m->count; i++) {
        double cost = metric_between(m, 0, i) - price[0] - price[i];
        second = fmin(second, fmax(least, cost));
        least = fmin(least, cost);
        cheapest[i] = i == 1 ? 0 : INFINITY;
        sum += 2 * price[i];
    }
    for (int added = 1, next = 0; added; added = next, next = 0) {
        sum += cheapest[added];
        inside[added] = true;
        for (int i = 1; i < m->count; i++) {
            if (inside[i])
                continue;
            cheapest[i] = fmin(cheapest[i], metric_between(m, added, i) - price[added] - price[i]);
            next = !next || cheapest[i] < cheapest[next] ? i : next;
        }
    }
    *bound = (double)(sum + least + second);
    return NULL;
}

static failure *check(job *j, const stored_result *result, audit *v, json_t *findings)
{
    const double *price = NULL;
    double length = NAN, bound = 0;
    TRY(places_read(j, &v->places));
    if (search_claims_solution(result))
        TRY(check_tour(v, result->folder, &length));
    RECORD_VIEW(&result->solution, "prices", price, v->places.metric.count);
    TRY(find_bound(v, price, &bound));
    return search_confirm(result, length, bound, findings);
}

failure *tour_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {0};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.places.storage);
    scanner_close(&v.table);
    arena_free(&v.memory);
    return failed;
}
