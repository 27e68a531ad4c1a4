#include "problems/tour/io.h"

#include "common/base/number.h"

failure *tour_read(job *j, places *p)
{
    TRY(places_read(j, p));
    if (p->metric.count < 3)
        return failure_new(WALRAS_BAD_INPUT, "%s: found %d places, expected at least 3 for a tour",
                           options_text(&j->options, "places"), p->metric.count);
    if (p->islands > 1)
        return failure_new(WALRAS_INFEASIBLE, "the graph has %d parts that no path joins",
                           p->islands);
    return NULL;
}

typedef struct tour_table {
    const metric *metric;
    const int *order;
} tour_table;

static void print_tour(FILE *file, const void *context)
{
    const tour_table *table = context;
    const int *order = table->order, count = table->metric->count;
    int first = 0;
    while (order[first] != 0)
        first++;
    fputs(TOUR_HEADER "\n", file);
    for (int i = first; i < first + count; i++) {
        int place = order[i % count], next = order[(i + 1) % count];
        fprintf(file, "%d,%s\n", place + 1,
                number_format(metric_between(table->metric, place, next)).text);
    }
}

failure *tour_write(const places *p, const int_list *order, const char *folder)
{
    return file_write(folder, TOUR_FILE, print_tour, &(tour_table){&p->metric, order->at});
}
