/* Checks the solution from its tables, and the bound from the prices: their sum, less what the p
 * best sites make at them. */
#include "problems/pmedian/verify.h"

#include "common/base/ranking.h"
#include "problems/family/written_table.h"
#include "problems/pmedian/io.h"
#include "problems/search/claims.h"

#include <float.h>

/* Distances and their sums may differ by this share, through rounding. */
static const double ROUNDING = 1e-12;

typedef struct verifier {
    places places;
    const char **name;
    int *customers; /* by site, as are the next */
    long double *served_cost;
    search_proof proof;
    arena memory;
} verifier;

static failure *check_service(written_table *table, void *context)
{
    verifier *v = context;
    const metric *m = &v->places.metric;
    for (int i = 0, site = 0; i < m->count; i++) {
        TRY(written_row(table));
        EXPECT_CELLS(table, CELL_EXACT(i + 1), CELL_TEXT(v->name[i]));
        TRY(written_integer(table, 1, m->count, &site));
        double distance = metric_between(m, i, --site), cost = v->places.weight[i] * distance;
        EXPECT_CELLS(table, CELL_NEAR(distance, ROUNDING * distance),
                     CELL_NEAR(cost, ROUNDING * cost));
        v->customers[site]++;
        v->served_cost[site] += cost;
        sized_add(&v->proof.cost, cost);
    }
    return NULL;
}

/* The medians must be the sites that the other table uses. */
static failure *check_medians(written_table *table, void *context)
{
    const verifier *v = context;
    int open = 0;
    for (int site = 0; site < v->places.metric.count; site++) {
        if (!v->customers[site])
            continue;
        double cost = (double)v->served_cost[site];
        TRY(written_row(table));
        EXPECT_CELLS(table, CELL_EXACT(site + 1), CELL_TEXT(v->name[site]),
                     CELL_EXACT(v->customers[site]),
                     CELL_NEAR(cost, fmax(ROUNDING, DBL_EPSILON * v->customers[site]) * cost));
        open++;
    }
    if (open == v->places.medians)
        return NULL;
    return scanner_failure(&table->text, "found %d medians, expected %d", open, v->places.medians);
}

static failure *check_tables(verifier *v, const char *folder)
{
    int count = v->places.metric.count;
    const char *name = v->places.names;
    NEW(&v->memory, v->name, count);
    NEW(&v->memory, v->customers, count);
    NEW(&v->memory, v->served_cost, count);
    for (int i = 0; i < count; i++) {
        v->name[i] = name ? name : "";
        name = name ? name + strlen(name) + 1 : NULL;
    }
    TRY(written_check(folder, SERVICE_FILE, SERVICE_HEADER, check_service, v));
    return written_check(folder, MEDIANS_FILE, MEDIANS_HEADER, check_medians, v);
}

static failure *find_bound(verifier *v, const double *price)
{
    const metric *m = &v->places.metric;
    ranked *sites = NULL;
    NEW(&v->memory, sites, m->count);
    for (int site = 0; site < m->count; site++) {
        for (int i = 0; i < m->count; i++)
            sites[site].key += fmin(0, v->places.weight[i] * metric_between(m, i, site) - price[i]);
        sites[site].id = site;
        sized_add(&v->proof.relaxation, price[site]);
    }
    rank_all(sites, m->count);
    for (int place = 0; place < v->places.medians; place++)
        sized_add(&v->proof.relaxation, sites[place].key);
    return NULL;
}

static failure *check(job *j, const stored_result *result, verifier *v, json_t *findings)
{
    const double *price = NULL;
    TRY(pmedian_read(j, &v->places));
    if (search_claims_solution(result))
        TRY(check_tables(v, result->folder));
    RECORD_VIEW(&result->solution, "prices", price, v->places.metric.count);
    TRY(find_bound(v, price));
    v->proof.unit = metric_unit(&v->places.metric) *
                    common_unit(v->places.weight, (size_t)v->places.metric.count);
    return search_check_claims(j, result, &v->proof, findings);
}

failure *pmedian_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {.proof.branches = true};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.places.storage);
    arena_free(&v.memory);
    return failed;
}
