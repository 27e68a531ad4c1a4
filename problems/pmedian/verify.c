/* Checks the solution from its tables, and the bound from the prices: their sum, less what the p
 * best sites make at them. */
#include "problems/pmedian/pmedian.h"

#include "common/files.h"
#include "problems/result.h"

typedef struct audit {
    places places;
    scanner medians, service;
    file_path medians_path, service_path;
    bool *open;
    text_buffer name;
    arena memory;
} audit;

static failure *read_medians(audit *v, const char *folder)
{
    scanner *s = &v->medians;
    int64_t site = 0;
    NEW(&v->memory, v->open, v->places.metric.count);
    TRY(path_join(&v->medians_path, folder, MEDIANS_FILE));
    TRY(scanner_open_table(s, v->medians_path.text, MEDIANS_HEADER));
    for (int row = 0; row < v->places.medians; row++, scanner_skip_line(s)) {
        TRY(scanner_integer(s, "the next median", site + 1, v->places.metric.count, &site));
        v->open[site - 1] = true;
    }
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

static failure *check_service(audit *v, const char *folder, double *cost)
{
    const metric *m = &v->places.metric;
    scanner *s = &v->service;
    long double sum = 0;
    TRY(path_join(&v->service_path, folder, SERVICE_FILE));
    TRY(scanner_open_table(s, v->service_path.text, SERVICE_HEADER));
    for (int i = 0; i < m->count; i++, scanner_skip_line(s)) {
        double place = 0;
        int64_t site = 0;
        scanner_next_word(s);
        TRY(scanner_number_field(s, "the next place", i + 1, i + 1, &place));
        TRY(scanner_text_field(s, &v->name));
        TRY(scanner_integer(s, "a median", 1, m->count, &site));
        if (!v->open[--site])
            return scanner_failure(s, "found place %d, which is no median", (int)site + 1);
        sum += v->places.weight[i] * metric_between(m, i, (int)site);
    }
    *cost = (double)sum;
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

static failure *find_bound(audit *v, const double *price, double *bound)
{
    const metric *m = &v->places.metric;
    ranked *sites = NULL;
    long double sum = 0;
    NEW(&v->memory, sites, m->count);
    for (int site = 0; site < m->count; site++) {
        for (int i = 0; i < m->count; i++)
            sites[site].key += fmin(0, v->places.weight[i] * metric_between(m, i, site) - price[i]);
        sites[site].id = site;
        sum += price[site];
    }
    rank_all(sites, m->count);
    for (int place = 0; place < v->places.medians; place++)
        sum += sites[place].key;
    *bound = (double)sum;
    return NULL;
}

static failure *check(job *j, const stored_result *result, audit *v, json_t *findings)
{
    const double *price = NULL;
    double cost = NAN, bound = 0;
    TRY(pmedian_read(j, &v->places));
    if (search_claims_solution(result)) {
        TRY(read_medians(v, result->folder));
        TRY(check_service(v, result->folder, &cost));
    }
    RECORD_VIEW(&result->solution, "prices", price, v->places.metric.count);
    TRY(find_bound(v, price, &bound));
    return search_confirm(result, cost, bound, findings);
}

failure *pmedian_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {0};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.places.storage);
    scanner_close(&v.medians);
    scanner_close(&v.service);
    free(v.name.at);
    arena_free(&v.memory);
    return failed;
}
