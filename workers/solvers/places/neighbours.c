#include "workers/solvers/places/neighbours.h"

failure *neighbours_create(neighbours *n, const metric *m, const double *weight, int first_length)
{
    *n = (neighbours){m, weight, first_length, calloc((size_t)m->count, sizeof *n->of),
                      calloc((size_t)m->count, sizeof *n->scratch)};
    NEED(n->of && n->scratch);
    return NULL;
}

void neighbours_free(neighbours *n)
{
    for (int place = 0; n->of && place < n->metric->count; place++)
        free(n->of[place].at);
    free(n->of);
    free(n->scratch);
}

failure *neighbours_lengthen(neighbours *n, int place)
{
    const metric m = *n->metric;
    neighbour_list *list = &n->of[place];
    int known = list->count, rest = 0;
    int more = (int)fmin(fmax(known, n->first_length), m.count - known);
    ranked *longer = realloc(list->at, (size_t)(known + more) * sizeof *longer);
    NEED(longer);
    ranked last = known ? longer[known - 1] : (ranked){-INFINITY, 0};
    for (int other = 0; other < m.count; other++) {
        double key = n->weight[place] * metric_between(&m, place, other);
        n->scratch[rest] = (ranked){key, other};
        rest += key > last.key || (key == last.key && other > last.id);
    }
    rank_least(n->scratch, rest, more);
    COPY(longer + known, n->scratch, more);
    *list = (neighbour_list){longer, known + more};
    return NULL;
}
