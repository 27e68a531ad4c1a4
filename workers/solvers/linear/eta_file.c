#include "workers/solvers/linear/eta_file.h"

/* A pivot must be this share of the largest that its column offers. */
static const double PIVOT_THRESHOLD = 1e-2;
/* In `waiting`, for a row that has its pivot. */
enum { PIVOTED = -1 };

failure *eta_open(eta_file *f, arena *owner, const packed_matrix *by_columns,
                  const packed_matrix *by_rows, double most_work)
{
    *f = (eta_file){packed_lines(by_rows), packed_lines(by_columns), by_columns, by_rows,
                    .most_work = most_work};
    NEW(owner, f->basic, f->rows);
    NEW(owner, f->column, f->rows);
    NEW(owner, f->waiting, f->rows);
    NEW(owner, f->singletons, f->rows);
    NEW(owner, f->pending, f->columns);
    return NULL;
}

void eta_close(eta_file *f)
{
    free(f->entries.at);
    free(f->first.at);
}

void eta_add_column(eta_file *f, int variable, binary128 factor, binary128 *v)
{
    const packed_matrix *a = f->by_columns;
    if (variable >= f->columns) {
        int i = variable - f->columns;
        v[i] = difference_or_zero(v[i], -factor, MEANT_TO_CANCEL);
        return;
    }
    for (int e = a->first.at[variable]; e < a->first.at[variable + 1]; e++)
        v[a->index.at[e]] =
            difference_or_zero(v[a->index.at[e]], factor * a->value.at[e], MEANT_TO_CANCEL);
    f->work += a->first.at[variable + 1] - a->first.at[variable];
}

void eta_solve(eta_file *f, binary128 *v)
{
    for (size_t k = 0; k + 1 < f->first.count; k++) {
        const eta_entry *pivot = f->entries.at + f->first.at[k];
        const eta_entry *end = f->entries.at + f->first.at[k + 1];
        if (v[pivot->row] == 0)
            continue;
        binary128 multiple = v[pivot->row] /= pivot->value;
        for (const eta_entry *e = pivot + 1; e < end; e++)
            v[e->row] = difference_or_zero(v[e->row], multiple * e->value, MEANT_TO_CANCEL);
        f->work += (double)(end - pivot);
    }
    f->work += f->rows / 4.0;
}

void eta_solve_transposed(eta_file *f, binary128 *v, double cancelling)
{
    for (size_t k = f->first.count - 1; k-- > 0;) {
        const eta_entry *pivot = f->entries.at + f->first.at[k];
        const eta_entry *end = f->entries.at + f->first.at[k + 1];
        binary128 sum = v[pivot->row];
        for (const eta_entry *e = pivot + 1; e < end; e++)
            if (v[e->row] != 0)
                sum = difference_or_zero(sum, e->value * v[e->row], cancelling);
        v[pivot->row] = sum / pivot->value;
    }
    f->work += (double)f->entries.count;
}

void eta_find_column(eta_file *f, int variable)
{
    ZERO(f->column, f->rows);
    eta_add_column(f, variable, 1, f->column);
    eta_solve(f, f->column);
}

failure *eta_pivot(eta_file *f, int row, int variable)
{
    APPEND(f->entries, (eta_entry){f->column[row], row});
    for (int i = 0; i < f->rows; i++)
        if (i != row && f->column[i] != 0)
            APPEND(f->entries, (eta_entry){f->column[i], i});
    APPEND(f->first, f->entries.count);
    f->basic[row] = variable;
    f->updates++;
    return NULL;
}

/* Adds `change` to the count of each row that waits for this column. */
static void count_waiting(eta_file *f, int j, int change, int *singletons)
{
    const packed_matrix *a = f->by_columns;
    for (int e = a->first.at[j]; e < a->first.at[j + 1]; e++) {
        int i = a->index.at[e];
        if (f->waiting[i] != PIVOTED && (f->waiting[i] += change) == 1 && change < 0)
            f->singletons[(*singletons)++] = i;
    }
}

/* The row with the fewest pending columns, which gives the least fill; -1 if none has any. */
static int sparsest_row(eta_file *f, int *singletons)
{
    while (*singletons > 0)
        if (f->waiting[f->singletons[--*singletons]] == 1)
            return f->singletons[*singletons];
    int chosen = -1;
    for (int i = 0; i < f->rows; i++)
        if (f->waiting[i] > 0 && (chosen < 0 || f->waiting[i] < f->waiting[chosen]))
            chosen = i;
    return chosen;
}

static int shortest_pending_column(const eta_file *f, int row)
{
    const int *first = f->by_columns->first.at;
    int chosen = -1;
    for (int e = f->by_rows->first.at[row]; e < f->by_rows->first.at[row + 1]; e++) {
        int j = f->by_rows->index.at[e];
        if (f->pending[j] &&
            (chosen < 0 || first[j + 1] - first[j] < first[chosen + 1] - first[chosen]))
            chosen = j;
    }
    return chosen;
}

/* The wanted row, unless its pivot is too small; -1 if the column depends on those before. */
static int pivot_row(const eta_file *f, int wanted)
{
    int chosen = -1;
    double largest = 0;
    for (int i = 0; i < f->rows; i++)
        if (f->waiting[i] != PIVOTED && fabs((double)f->column[i]) > largest) {
            largest = fabs((double)f->column[i]);
            chosen = i;
        }
    bool suits = wanted >= 0 && fabs((double)f->column[wanted]) > PIVOT_THRESHOLD * largest;
    return suits ? wanted : chosen;
}

static failure *bring_in(eta_file *f, int j, int wanted, unsigned char *place, int *singletons)
{
    f->pending[j] = false;
    count_waiting(f, j, -1, singletons);
    eta_find_column(f, j);
    int row = pivot_row(f, wanted);
    f->work += f->rows / 2.0;
    if (row < 0) {
        place[j] = PLACE_BETWEEN;
        return NULL;
    }
    f->waiting[row] = PIVOTED;
    return eta_pivot(f, row, j);
}

failure *eta_factor(eta_file *f, unsigned char *place)
{
    int singletons = 0;
    f->entries.count = f->first.count = 0;
    APPEND(f->first, 0);
    for (int i = 0; i < f->rows; i++) {
        f->basic[i] = f->columns + i;
        f->waiting[i] = place[f->columns + i] == PLACE_BASIC ? PIVOTED : 0;
    }
    for (int j = 0; j < f->columns; j++)
        if ((f->pending[j] = place[j] == PLACE_BASIC))
            count_waiting(f, j, 1, &singletons);
    for (int i = 0; i < f->rows; i++)
        if (f->waiting[i] == 1)
            f->singletons[singletons++] = i;
    for (int row = 0; f->work < f->most_work && (row = sparsest_row(f, &singletons)) >= 0;)
        TRY(bring_in(f, shortest_pending_column(f, row), row, place, &singletons));
    for (int j = 0; j < f->columns; j++)
        if (f->pending[j] && f->work < f->most_work)
            TRY(bring_in(f, j, -1, place, &singletons));
    for (int i = 0; i < f->rows; i++)
        place[f->basic[i]] = PLACE_BASIC;
    f->updates = 0;
    return NULL;
}
