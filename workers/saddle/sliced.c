#include "workers/saddle/sliced.h"

#include "common/base/processor.h"

/* Rows are sorted by length only among so many neighbours, which use neighbouring columns. */
enum { WINDOW = 256 };

typedef struct row_length {
    int length, row;
} row_length;

static int longer_first(const void *left, const void *right)
{
    const row_length *a = left, *b = right;
    return a->length != b->length ? b->length - a->length : a->row - b->row;
}

/* `next` comes with each row's length, and leaves with the place of its first entry. */
static failure *lay_out(sliced *a, arena *owner, int rows, size_t *next)
{
    size_t places = 0;
    *a = (sliced){.rows = rows, .slices = (rows + QUAD - 1) / QUAD};
    NEW(owner, a->row, a->slices * QUAD);
    NEW(owner, a->width, a->slices);
    for (int first = 0; first < rows; first += WINDOW) {
        row_length window[WINDOW];
        int count = rows - first < WINDOW ? rows - first : WINDOW;
        for (int k = 0; k < count; k++)
            window[k] = (row_length){(int)next[first + k], first + k};
        qsort(window, (size_t)count, sizeof *window, longer_first);
        for (int k = 0; k < count; k += QUAD) {
            for (int lane = 0; lane < QUAD && k + lane < count; lane++) {
                a->row[first + k + lane] = window[k + lane].row;
                next[window[k + lane].row] = places + (size_t)lane;
            }
            a->width[(first + k) / QUAD] = window[k].length;
            places += (size_t)window[k].length * QUAD;
        }
    }
    NEW(owner, a->column, places);
    NEW(owner, a->value, places);
    return NULL;
}

static void put(sliced *a, size_t *next, int column, double value)
{
    a->column[*next] = column;
    a->value[*next] = value;
    *next += QUAD;
}

static failure *fill(sliced *plain, sliced *transposed, arena *owner, sparse_rows m, size_t *next)
{
    size_t *next_of_column = next + m.rows;
    for (int i = 0; i < m.rows; i++)
        for (int e = m.first[i]; e < m.first[i + 1]; e++) {
            next[i] += m.value[e] != 0;
            next_of_column[m.column[e]] += m.value[e] != 0;
        }
    TRY(lay_out(plain, owner, m.rows, next));
    TRY(lay_out(transposed, owner, m.columns, next_of_column));
    for (int i = 0; i < m.rows; i++)
        for (int e = m.first[i]; e < m.first[i + 1]; e++)
            if (m.value[e] != 0) {
                put(plain, &next[i], m.column[e], m.value[e]);
                put(transposed, &next_of_column[m.column[e]], i, m.value[e]);
            }
    return NULL;
}

failure *sliced_create(sliced *plain, sliced *transposed, arena *owner, sparse_rows matrix)
{
    size_t *next = calloc((size_t)matrix.rows + (size_t)matrix.columns + 1, sizeof *next);
    NEED(next);
    failure *failed = fill(plain, transposed, owner, matrix, next);
    free(next);
    return failed;
}

__attribute__((always_inline)) static inline void multiply(const sliced *a, matrix_view view,
                                                           const double *x, double *by_row)
{
    const int *column = a->column, *row = a->row;
    const double *value = a->value;
    for (int slice = 0, left = a->rows; slice < a->slices; slice++, row += QUAD, left -= QUAD) {
        quad sum = {0};
        for (int e = a->width[slice]; e > 0; e--, column += QUAD, value += QUAD) {
            quad entry = *(const quad *)value;
            for (int lane = 0; lane < QUAD && view != VIEW_ENTRIES; lane++)
                entry[lane] = viewed(view, entry[lane]);
            sum += entry * (quad){x[column[0]], x[column[1]], x[column[2]], x[column[3]]};
        }
        for (int lane = 0; lane < QUAD; lane++)
            if (lane < left)
                by_row[row[lane]] = sum[lane];
    }
}

FOR_EACH_PROCESSOR void sliced_multiply(const sliced *a, matrix_view view, const double *x,
                                        double *by_row)
{
    if (view == VIEW_ENTRIES)
        multiply(a, VIEW_ENTRIES, x, by_row);
    else
        multiply(a, view, x, by_row);
}
