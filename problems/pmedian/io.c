#include "problems/pmedian/io.h"

#include "common/base/number.h"
#include "common/io/files.h"

void pmedian_apply_distance(const job *j, metric *m)
{
    const options *o = &j->options;
    if (options_is(o, "distance", "file"))
        return;
    if (m->kind != METRIC_TABLE)
        m->kind = options_is(o, "distance", "floor")   ? METRIC_FLOOR
                  : options_is(o, "distance", "round") ? METRIC_ROUND
                                                       : METRIC_EXACT;
    else if (j->comm->rank == 0)
        notify(&j->warnings,
               "--distance has no effect: the file's distances are not straight lines");
}

failure *pmedian_read(job *j, places *p)
{
    const char *path = options_text(&j->options, "places");
    TRY(places_read(j, p));
    pmedian_apply_distance(j, &p->metric);
    if (!p->medians && !options_given(&j->options, "p"))
        return failure_new(WALRAS_BAD_INPUT, "%s does not say how many medians to open: give -p N",
                           path);
    p->medians = options_integer(&j->options, "p", p->medians);
    if (p->medians < 1 || p->medians > p->metric.count)
        return failure_new(WALRAS_BAD_INPUT, "-p: found %d, expected 1 to the %d places in %s",
                           p->medians, p->metric.count, path);
    if (p->islands > p->medians)
        return failure_new(WALRAS_INFEASIBLE,
                           "the graph has %d parts that no path joins, and only %d medians",
                           p->islands, p->medians);
    return NULL;
}

typedef struct service {
    const places *places;
    const char **name;
    int *median;    /* by place */
    int *customers; /* by median; at least itself */
    double *served_cost;
    arena memory;
} service;

double pmedian_nearest(const metric *m, const int_list *sites, int place, int *median)
{
    double least = INFINITY;
    for (const int *site = sites->at; site < sites->at + sites->count; site++) {
        double distance = metric_between(m, place, *site);
        *median = distance < least || *site == place ? *site : *median;
        least = fmin(least, distance);
    }
    return least;
}

static failure *assign(service *v, const int_list *sites)
{
    const metric *m = &v->places->metric;
    const char *name = v->places->names;
    NEW(&v->memory, v->name, m->count);
    NEW(&v->memory, v->median, m->count);
    NEW(&v->memory, v->customers, m->count);
    NEW(&v->memory, v->served_cost, m->count);
    for (int i = 0; i < m->count; i++) {
        double least = pmedian_nearest(m, sites, i, &v->median[i]);
        v->customers[v->median[i]]++;
        v->served_cost[v->median[i]] += v->places->weight[i] * least;
        v->name[i] = name ? name : "";
        name = name ? name + strlen(name) + 1 : NULL;
    }
    return NULL;
}

static void print_place(FILE *file, const service *v, int i)
{
    fprintf(file, "%d,", i + 1);
    file_print_cell(file, v->name[i]);
}

static void print_medians(FILE *file, const void *context)
{
    const service *v = context;
    fputs(MEDIANS_HEADER "\n", file);
    for (int i = 0; i < v->places->metric.count; i++) {
        if (!v->customers[i])
            continue;
        print_place(file, v, i);
        fprintf(file, ",%d,%s\n", v->customers[i], number_format(v->served_cost[i]).text);
    }
}

static void print_service(FILE *file, const void *context)
{
    const service *v = context;
    fputs(SERVICE_HEADER "\n", file);
    for (int i = 0; i < v->places->metric.count; i++) {
        double distance = metric_between(&v->places->metric, i, v->median[i]);
        print_place(file, v, i);
        fprintf(file, ",%d,%s,%s\n", v->median[i] + 1, number_format(distance).text,
                number_format(v->places->weight[i] * distance).text);
    }
}

failure *pmedian_write(const places *p, const int_list *sites, const char *folder)
{
    service v = {p, .name = NULL};
    failure *failed = assign(&v, sites);
    failed = failed ? failed : file_write(folder, MEDIANS_FILE, print_medians, &v);
    failed = failed ? failed : file_write(folder, SERVICE_FILE, print_service, &v);
    arena_free(&v.memory);
    return failed;
}
