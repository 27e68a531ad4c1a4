/* What a person sees: progress and warnings on standard error, the summary on standard output. */
#include "cli/cli.h"

#include "problems/result.h"

#include <math.h>

/* On a terminal the first rows stay, and then one each second; those between overwrite each other.
 */
enum { ROWS_KEPT = 20 };
static const double SECONDS_PER_ROW = 1;

static void print_cell(int width, int digits, bool scientific, double value)
{
    if (isfinite(value))
        fprintf(stderr, scientific ? " %*.*e" : " %*.*g", width, digits, value);
    else
        fprintf(stderr, " %*s", width, "-");
}

void console_progress(void *table, const progress *row)
{
    progress_table *t = table;
    if (!t->rows++)
        fprintf(stderr, "iteration %18s %18s %9s%s   seconds\n", "lower bound", "upper bound",
                "gap", t->relative_gap ? "  relative gap" : "");
    fprintf(stderr, "%s%9.0f", t->row_open ? "\r" : "", row->iteration);
    print_cell(18, 12, false, row->lower_bound);
    print_cell(18, 12, false, row->upper_bound);
    print_cell(9, 2, true, row->gap);
    if (t->relative_gap)
        print_cell(13, 2, true, row->relative_gap);
    t->row_open =
        t->terminal && t->rows > ROWS_KEPT && row->seconds < t->last_kept + SECONDS_PER_ROW;
    fprintf(stderr, " %9.2f%s", row->seconds, t->row_open ? "" : "\n");
    fflush(stderr);
    if (!t->row_open)
        t->last_kept = row->seconds;
}

void console_end_table(progress_table *table)
{
    if (table && table->row_open) {
        fputc('\n', stderr);
        table->row_open = false;
    }
}

void console_warning(void *table, const char *message)
{
    console_end_table(table);
    fprintf(stderr, "walras: %s\n", message);
}

static bool worth_showing(const char *key, const json_t *value)
{
    static const char *const details[] = {"cause",   "newton_steps",  "scalapack_steps",
                                          "rounds",  "ranks",         "groups",
                                          "version", "format_version"};
    for (size_t i = 0; i < COUNT_OF(details); i++)
        if (strcmp(key, details[i]) == 0)
            return false;
    bool no_such_demand =
        strncmp(key, "demand_", strlen("demand_")) == 0 && json_number_value(value) == 0;
    return !json_is_null(value) && !no_such_demand;
}

void console_summary(json_t *summary, bool as_json)
{
    if (as_json) {
        summary_print(stdout, summary);
        return;
    }
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(summary, key, value)
    {
        if (!worth_showing(key, value))
            continue;
        if (json_is_object(value))
            value = json_object_get(value, "total");
        bool rough = strstr(key, "gap") || strstr(key, "accuracy") || strstr(key, "error") ||
                     strstr(key, "seconds") || strstr(key, "memory");
        if (json_is_string(value))
            printf("%-20s %s\n", key, json_string_value(value));
        else
            printf("%-20s %.*g\n", key, rough ? 4 : 13, json_number_value(value));
    }
}
