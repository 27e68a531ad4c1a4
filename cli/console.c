/* What a person sees: progress and warnings on standard error, the summary on standard output. */
#include "cli/cli.h"

#include "problems/family/result.h"
#include "runner/result_files.h"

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

/* A value that is not proven has a tilde before it. */
static void print_estimate(int width, int digits, bool scientific, double value)
{
    char text[32];
    snprintf(text, sizeof text, scientific ? "~%.*e" : "~%.*g", digits, value);
    fprintf(stderr, " %*s", width, text);
}

void console_progress(void *table, const progress *row)
{
    progress_table *t = table;
    if (!t->rows++)
        fprintf(stderr, "iteration %18s %18s %9s%s   seconds\n", "lower bound", "upper bound",
                "gap", t->relative_gap ? "  relative gap" : "");
    fprintf(stderr, "%s%9.0f", t->row_open ? "\r" : "", row->iteration);
    print_cell(18, 12, false, row->lower_bound);
    bool estimated = !t->relative_gap && isinf(row->gap) && isfinite(row->estimate) &&
                     isfinite(row->relative_gap);
    if (estimated && isinf(row->upper_bound))
        print_estimate(18, 10, false, row->estimate);
    else
        print_cell(18, 12, false, row->upper_bound);
    if (estimated)
        print_estimate(9, 2, true, row->relative_gap);
    else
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
    static const char *const details[] = {
        "cause",        "newton_steps", "scalapack_steps", "rounds",     "ranks",
        "groups",       "version",      "format_version",  "message_mb", "divisible_seconds",
        "rank_seconds", "structure"};
    for (size_t i = 0; i < COUNT_OF(details); i++)
        if (strcmp(key, details[i]) == 0)
            return false;
    bool none = (strncmp(key, "demand_", strlen("demand_")) == 0 ||
                 strcmp(key, "toll_revenue") == 0 || strcmp(key, "kelley_steps") == 0) &&
                json_number_value(value) == 0;
    return !json_is_null(value) && !none;
}

static void print_value(const char *key, const json_t *value, int width, int digits)
{
    bool rough = strstr(key, "gap") || strstr(key, "accuracy") || strstr(key, "error") ||
                 strstr(key, "seconds") || strstr(key, "memory");
    if (json_is_number(value))
        printf(" %*.*g", width, rough ? 4 : digits, json_number_value(value));
    else if (json_is_boolean(value))
        printf(" %*s", width, json_is_true(value) ? "yes" : "no");
    else
        printf(" %*s", width, json_is_string(value) ? json_string_value(value) : "-");
}

/* Each of the rows becomes a column, a few to a block. */
static void print_table(const json_t *rows)
{
    enum { COLUMNS = 5, WIDTH = 14, DIGITS = 8 };
    const char *key = NULL;
    json_t *value = NULL;
    for (size_t first = 0; first < json_array_size(rows); first += COLUMNS) {
        putchar('\n');
        json_object_foreach (json_array_get(rows, 0), key, value) {
            printf("%-24s", key);
            for (size_t k = first; k < first + COLUMNS && k < json_array_size(rows); k++)
                print_value(key, json_object_get(json_array_get(rows, k), key), WIDTH, DIGITS);
            putchar('\n');
        }
    }
}

void console_summary(json_t *summary, bool as_json)
{
    if (as_json) {
        summary_print(stdout, summary);
        return;
    }
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (summary, key, value)
        if (worth_showing(key, value) && !json_is_array(value)) {
            printf("%-20s", key);
            print_value(key, json_is_object(value) ? json_object_get(value, "total") : value, 0,
                        13);
            putchar('\n');
        }
    const json_t *found = json_object_get(summary, "structure");
    if (found)
        printf("%-20s blocks %.0f, linking rows %.0f, linking columns %.0f\n", "structure",
               summary_number(found, "blocks"), summary_number(found, "linking_rows"),
               summary_number(found, "linking_columns"));
    const json_t *mean = json_object_get(summary, "rank_seconds");
    if (summary_number(summary, "ranks") > 1)
        printf("%-20s work %.3g, waiting %.3g, messages %.3g, master %.3g; imbalance %.2f\n",
               "rank_seconds", summary_number(mean, "work"), summary_number(mean, "waiting"),
               summary_number(mean, "messages"), summary_number(mean, "master"),
               summary_number(mean, "imbalance"));
    json_object_foreach (summary, key, value)
        if (json_is_object(json_array_get(value, 0)))
            print_table(value);
}
