/* Checks the tour from its table, and the bound from the prices, with a plain 1-tree algorithm. */
#include "problems/tour/verify.h"

#include "problems/family/written_table.h"
#include "problems/search/claims.h"
#include "problems/tour/io.h"

typedef struct verifier {
    places places;
    search_proof proof;
    arena memory;
} verifier;

static failure *check_leg(verifier *v, const written_table *table, int from, int to, double stated)
{
    double distance = metric_between(&v->places.metric, from, to);
    sized_add(&v->proof.cost, distance);
    if (fabs(stated - distance) <= 1e-14 * distance)
        return NULL;
    return scanner_failure(&table->text, "found %.17g from place %d to place %d, expected %.17g",
                           stated, from + 1, to + 1, distance);
}

static failure *check_tour(written_table *table, void *context)
{
    verifier *v = context;
    int count = v->places.metric.count, place = 0, first = 0, last = 0;
    bool *visited = NULL;
    double leg = 0;
    NEW(&v->memory, visited, count);
    for (int row = 0; row < count; row++, last = place) {
        TRY(written_row(table));
        TRY(written_integer(table, 1, count, &place));
        if (visited[--place])
            return scanner_failure(&table->text, "found place %d a second time", place + 1);
        visited[place] = true;
        first = row ? first : place;
        TRY(row ? check_leg(v, table, last, place, leg) : NULL);
        TRY(written_number(table, &leg));
    }
    return check_leg(v, table, last, first, leg);
}

static failure *find_bound(verifier *v, const double *price)
{
    const metric *m = &v->places.metric;
    double *cheapest = NULL, least = INFINITY, second = INFINITY;
    bool *inside = NULL;
    sized_sum *sum = &v->proof.relaxation;
    NEW(&v->memory, cheapest, m->count);
    NEW(&v->memory, inside, m->count);
    for (int i = 1; i < m->count; i++) {
        double cost = metric_between(m, 0, i) - price[0] - price[i];
        second = fmin(second, fmax(least, cost));
        least = fmin(least, cost);
        cheapest[i] = i == 1 ? 0 : INFINITY;
        sized_add(sum, 2 * price[i]);
    }
    for (int added = 1, next = 0; added; added = next, next = 0) {
        sized_add(sum, cheapest[added]);
        inside[added] = true;
        for (int i = 1; i < m->count; i++) {
            if (inside[i])
                continue;
            cheapest[i] = fmin(cheapest[i], metric_between(m, added, i) - price[added] - price[i]);
            next = !next || cheapest[i] < cheapest[next] ? i : next;
        }
    }
    sized_add(sum, 2 * price[0]);
    sized_add(sum, least);
    sized_add(sum, second);
    return NULL;
}

static failure *check(job *j, const stored_result *result, verifier *v, json_t *findings)
{
    const double *price = NULL;
    TRY(places_read(j, &v->places));
    if (search_claims_solution(result))
        TRY(written_check(result->folder, TOUR_FILE, TOUR_HEADER, check_tour, v));
    RECORD_VIEW(&result->solution, "prices", price, v->places.metric.count);
    TRY(find_bound(v, price));
    v->proof.unit = metric_unit(&v->places.metric);
    return search_check_claims(j, result, &v->proof, findings);
}

failure *tour_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {0};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.places.storage);
    arena_free(&v.memory);
    return failed;
}
