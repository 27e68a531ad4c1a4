#include "include/walras/tour.h"

#include "library/models/arrays.h"
#include "library/models/places.h"
#include "problems/tour/state.h"
#include "problems/tour/tour.h"

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    tour_state *t = state;
    metric *m = &t->places.metric;
    TRY(places_share(j, &w->given, "walras_tour_set_points or _set_distances", m));
    if (m->count < 3)
        return failure_new(WALRAS_BAD_INPUT, "found %d places, expected at least 3 for a tour",
                           m->count);
    TRY(comm_agree(j->comm, tour_solver_create(&t->solver, m, d)));
    return warm_start_find(j, w, "prices", d->price_count, &d->start);
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const tour_state *t = *state;
    const int *found = t->solver.search.tree.solution.at;
    int count = t->places.metric.count, first = 0, *order = NULL;
    if (j->comm->rank > 0 || !result->price)
        return NULL;
    RECORD_PUT(arrays, "price", result->price, count);
    TRY(warm_start_keep(data, "prices", result->price, count));
    if (!found)
        return NULL;
    while (found[first] != 0)
        first++;
    RECORD_ADD(arrays, "order", order, count);
    for (int i = 0; i < count; i++)
        order[i] = found[(first + i) % count];
    return NULL;
}

static const model_kind KIND = {&TOUR,   sizeof(warm_arrays), "format", load,
                                collect, warm_arrays_free};

walras_model *walras_tour_create(void)
{
    return model_new(&KIND);
}

walras_status walras_tour_set_points(walras_model *m, int count, const double *x, const double *y)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh, failed ? failed : places_put_points(&fresh, count, x, y));
}

walras_status walras_tour_set_distances(walras_model *m, int count, const double *distances)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(m, &fresh,
                           failed ? failed : places_put_distances(&fresh, count, distances));
}
