#include "workers/barrier/structure.h"

#include <math.h>

/* No shorter line is a linking one. */
enum { SHORTEST_LINKING = 40 };
/* A longer one is if it has this many times the mean's entries, or this many for each long line. */
static const double LINKING_OVER_MEAN = 8, LINKING_OVER_COUNT = 3;

int structure_linking_length(const int *entries, int lines)
{
    double total = 0, long_lines = 0;
    for (int k = 0; k < lines; k++) {
        total += entries[k];
        long_lines += entries[k] > SHORTEST_LINKING;
    }
    double length =
        fmin(LINKING_OVER_MEAN * total / fmax(1, lines), LINKING_OVER_COUNT * long_lines);
    return (int)fmax(SHORTEST_LINKING, length);
}

static int count_linking(const int *entries, int lines)
{
    int count = 0, length = structure_linking_length(entries, lines);
    for (int k = 0; k < lines; k++)
        count += entries[k] > length;
    return count;
}

failure *structure_survey(const linear_program *p, structure_counts *out)
{
    int *in_row = calloc(p->rows.count + p->columns.count + 1, sizeof *in_row);
    NEED(in_row);
    int *in_column = in_row + p->rows.count;
    for (size_t e = 0; e < p->entries.count; e++) {
        in_row[p->entries.at[e].row]++;
        in_column[p->entries.at[e].column]++;
    }
    *out = (structure_counts){count_linking(in_row, program_rows(p)),
                              .linking_columns = count_linking(in_column, program_columns(p))};
    free(in_row);
    return NULL;
}
