#include "workers/barrier/structure.h"

#include "workers/barrier/knob.h"

#include <math.h>

/* A linking line is this many times as long as the mean, and is never shorter than the second. */
#define LINKING_OVER_MEAN KNOB(OVERMEAN, 8)
#define SHORTEST_LINKING KNOB(SHORTEST, 40)

int structure_linking_length(const int *entries, int lines)
{
    double total = 0;
    for (int k = 0; k < lines; k++)
        total += entries[k];
    return (int)fmin(total, fmax(SHORTEST_LINKING, LINKING_OVER_MEAN * total / fmax(1, lines)));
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
