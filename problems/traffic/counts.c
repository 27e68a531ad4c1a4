/* Compares the base's flows with counted vehicles. */
#include "problems/traffic/study.h"

#include "formats/gmns/link_columns.h"
#include "problems/family/result.h"

/* A GEH statistic below this is the usual standard for a good match of hourly flows. */
static const double GOOD_GEH = 5;

static failure *read_counts(traffic_study *t, csv_table *file, int_list *links)
{
    link_key key;
    int column = 0;
    const input_log inputs = job_input_log(t->job);
    TRY(csv_open(file, &inputs, "counts", options_text(&t->job->options, "counts"), LINK_KEY));
    TRY(link_key_find(&key, file));
    TRY(csv_need(file, "count|obs_volume|observed|volume", &column));
    FOR_ROWS (file) {
        link_count row = {NAN, (int)t->counted_links.count, 0};
        TRY(csv_optional(file, column, 0, INFINITY, &row.count));
        if (isnan(row.count))
            continue;
        TRY(link_key_read(&key, file, &t->scenario.network, links));
        for (size_t i = 0; i < links->count; i++)
            APPEND(t->counted_links, links->at[i]);
        row.end = (int)t->counted_links.count;
        APPEND(t->counts, row);
    }
    return t->counts.count ? NULL : scanner_expected(&file->text, "a count");
}

failure *counts_read(traffic_study *t)
{
    csv_table file = {0};
    int_list links = {0};
    failure *failed = read_counts(t, &file, &links);
    csv_close(&file);
    free(links.at);
    return failed;
}

static double modelled(const traffic_study *t, const case_view *v, const link_count *row)
{
    double vehicles = 0;
    for (int i = row->first; i < row->end; i++)
        for (int k = 0; k < t->class_count; k++)
            vehicles += view_vehicles(v, k, t->counted_links.at[i]);
    return vehicles;
}

static double geh(double flow, double count)
{
    return flow == count ? 0 : fabs(flow - count) / sqrt((flow + count) / 2);
}

void counts_summarise(const traffic_study *t, const case_view *v, json_t *summary)
{
    double squares = 0, counted = 0, good = 0, rows = (double)t->counts.count;
    if (!t->counts.count)
        return;
    for (const link_count *row = t->counts.at; row < t->counts.at + t->counts.count; row++) {
        double flow = modelled(t, v, row);
        squares += (flow - row->count) * (flow - row->count);
        counted += row->count;
        good += geh(flow, row->count) < GOOD_GEH;
    }
    summary_set(summary, "counts_rmse", sqrt(squares / rows));
    summary_set(summary, "counts_percent_rmse", 100 * sqrt(squares / rows) / (counted / rows));
    summary_set(summary, "counts_geh_under_5", good / rows);
}

static void print_counts(FILE *to, const void *context)
{
    const case_table *shown = context;
    const traffic_study *t = shown->study;
    fputs("link_id,from,to,count,flow,difference,geh\n", to);
    for (const link_count *row = t->counts.at; row < t->counts.at + t->counts.count; row++) {
        double flow = modelled(t, shown->view, row);
        const double cells[] = {row->count, flow, flow - row->count, geh(flow, row->count)};
        print_link_names(to, &t->scenario.network, t->counted_links.at[row->first]);
        for (size_t i = 0; i < COUNT_OF(cells); i++)
            file_print_number(to, cells[i]);
        fputc('\n', to);
    }
}

failure *counts_write(const traffic_study *t, const case_view *v, const char *folder)
{
    return file_write(folder, "count_comparison.csv", print_counts, &(case_table){t, v});
}
