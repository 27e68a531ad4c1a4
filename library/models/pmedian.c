#include "include/walras/pmedian.h"

#include "formats/places/places_file.h"
#include "library/models/arrays.h"
#include "library/models/places.h"
#include "problems/pmedian/io.h"
#include "problems/pmedian/pmedian.h"
#include "problems/pmedian/state.h"

static failure *take_weights(const record *given, places *p)
{
    size_t count = record_count(given, "weight");
    if (count && count != (size_t)p->metric.count)
        return failure_new(WALRAS_BAD_INPUT, "found %zu weights for %d places", count,
                           p->metric.count);
    TRY(arrays_put_or_fill(&p->storage, "weight", count ? arrays_reals(given, "weight") : NULL,
                           p->metric.count, 1));
    p->weight = arrays_reals(&p->storage, "weight");
    return NULL;
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    pmedian_state *t = state;
    places *p = &t->places;
    TRY(places_share(j, &w->given, "walras_pmedian_set_points or _set_distances", &p->metric));
    TRY(comm_agree(j->comm, take_weights(&w->given, p)));
    pmedian_apply_distance(j, &p->metric);
    p->medians = options_integer(&j->options, "p", 0);
    TRY(check_count("the option p", p->medians, 1, p->metric.count));
    TRY(pmedian_set_up(j, t, d));
    return warm_start_find(j, w, "prices", p->metric.count, &d->start);
}

static failure *put_service(const metric *m, const int_list *sites, record *arrays)
{
    int *median = NULL;
    double *distance = NULL;
    RECORD_ADD(arrays, "medians", median, sites->count);
    COPY(median, sites->at, sites->count);
    sort_ints(median, sites->count);
    RECORD_ADD(arrays, "median", median, m->count);
    ZERO(median, m->count);
    for (int i = 0; i < m->count; i++)
        pmedian_nearest(m, sites, i, &median[i]);
    RECORD_ADD(arrays, "distance", distance, m->count);
    const int *serving = arrays_integers(arrays, "median");
    for (int i = 0; i < m->count; i++)
        distance[i] = metric_between(m, i, serving[i]);
    return NULL;
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const pmedian_state *t = *state;
    const search *done = &t->solver.search;
    const metric *m = &t->places.metric;
    if (j->comm->rank > 0 || !result->price)
        return NULL;
    RECORD_PUT(arrays, "price", result->price, m->count);
    TRY(warm_start_keep(data, "prices", result->price, m->count));
    return search_found(done) ? put_service(m, &done->tree.solution, arrays) : NULL;
}

static const model_kind KIND = {&PMEDIAN, sizeof(warm_arrays), "format", load,
                                collect,  warm_arrays_free};

walras_model *walras_pmedian_create(void)
{
    return model_new(&KIND);
}

walras_status walras_pmedian_set_points(walras_model *m, int count, const double *x,
                                        const double *y)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh, failed ? failed : places_put_points(&fresh, count, x, y));
}

walras_status walras_pmedian_set_distances(walras_model *m, int count, const double *distances)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh,
                           failed ? failed : places_put_distances(&fresh, count, distances));
}

static failure *put_weights(record *to, int count, const double *weight)
{
    TRY(check_count("the number of weights", count, 0, MOST_PLACES));
    TRY(check_reals("weight", weight, (size_t)count, 0, FURTHEST));
    RECORD_PUT(to, "weight", weight, count);
    return NULL;
}

walras_status walras_pmedian_set_weights(walras_model *m, int count, const double *weight)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh, failed ? failed : put_weights(&fresh, count, weight));
}
