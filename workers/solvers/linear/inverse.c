#include "workers/solvers/linear/inverse.h"

#include "common/base/processor.h"

#include <cblas.h>
#include <math.h>

/* What is left of a cancellation is made zero, or the inverse would fill up. */
static const double NOISE = 1e-13;
static const double LEAST_WEIGHT = 1e-10;

/* Vector instructions win once one entry in so many is not zero. */
enum { DENSE_FROM = 6 };

static failure *scattered_create(scattered *s, arena *owner, int size)
{
    NEW(owner, s->value, size + QUAD);
    NEW(owner, s->index, size + QUAD);
    return NULL;
}

static failure *create_pattern(inverse *b, arena *owner)
{
    int word_count = marks_words_for(b->rows);
    uint64_t *words = NULL;
    NEW(owner, words, (size_t)b->rows * (size_t)word_count);
    NEW(owner, b->pattern, b->rows);
    for (int r = 0; r < b->rows; r++, words += word_count)
        b->pattern[r] = (marks){words, word_count};
    return NULL;
}

failure *inverse_create(inverse *b, arena *owner, const packed_matrix *by_columns,
                        const packed_matrix *by_rows, int rows, int columns)
{
    *b = (inverse){rows, columns, by_columns, by_rows, .basic = NULL};
    NEW(owner, b->basic, rows);
    NEW(owner, b->position, columns + rows);
    NEW(owner, b->matrix, (size_t)rows * (size_t)rows);
    TRY(create_pattern(b, owner));
    NEW(owner, b->weight, rows);
    NEW(owner, b->listed, columns);
    TRY(scattered_create(&b->column, owner, rows));
    TRY(scattered_create(&b->row, owner, rows));
    TRY(scattered_create(&b->tableau, owner, columns + rows));
    inverse_reset(b);
    return NULL;
}

static double *column_of(const inverse *b, int i)
{
    return b->matrix + (size_t)i * (size_t)b->rows;
}

void inverse_reset(inverse *b)
{
    if (b->pivots)
        ZERO(b->matrix, (size_t)b->rows * (size_t)b->rows);
    memset(b->position, -1, (size_t)b->columns * sizeof *b->position);
    for (int i = 0; i < b->rows; i++) {
        b->basic[i] = b->columns + i;
        b->position[b->columns + i] = i;
        column_of(b, i)[i] = -1;
        b->weight[i] = 1;
        marks_drain(&b->pattern[i], b->row.index);
        marks_add(&b->pattern[i], i);
    }
    b->pivots = 0;
}

void inverse_find_pattern(inverse *b)
{
    for (int i = 0; i < b->rows; i++)
        for (int r = 0; r < b->rows; r++)
            if (column_of(b, i)[r] != 0)
                marks_add(&b->pattern[r], i);
}

void inverse_add_column(const inverse *b, int i, double factor, double *sum)
{
    cblas_daxpy(b->rows, factor, column_of(b, i), 1, sum, 1);
}

/* Lists the entries that are left. Zeros follow the last, up to a whole quad. */
FOR_EACH_PROCESSOR
static void drop_noise(scattered *s, int size)
{
    int count = 0, *index = s->index;
    double *value = s->value;
    for (int first = 0; first < size; first += QUAD) {
        quad own = QUAD_AT(value + first);
        quad_bits kept = (quad_bits)((own > NOISE) | (own < -NOISE));
        QUAD_AT(value + first) = (quad)((quad_bits)own & kept);
        if (!(kept[0] | kept[1] | kept[2] | kept[3]))
            continue;
        for (int k = 0; k < QUAD; k++) {
            index[count] = first + k;
            count += (int)(kept[k] & 1);
        }
    }
    s->count = count;
}

void inverse_find_column(inverse *b, int variable)
{
    const packed_matrix *a = b->by_columns;
    double *value = b->column.value;
    ZERO(value, b->rows);
    if (variable >= b->columns)
        inverse_add_column(b, variable - b->columns, -1, value);
    else
        for (int e = a->first.at[variable]; e < a->first.at[variable + 1]; e++)
            inverse_add_column(b, a->index.at[e], a->value.at[e], value);
    drop_noise(&b->column, b->rows);
}

/* A row's entries lie far apart, so only those in its pattern are read, which becomes exact. */
void inverse_find_row(inverse *b, int position)
{
    marks pattern = b->pattern[position];
    int count = 0, *index = b->row.index, candidates = marks_drain(&pattern, index);
    for (int k = 0; k < candidates; k++) {
        int i = index[count] = index[k];
        b->row.value[i] = column_of(b, i)[position];
        count += b->row.value[i] != 0;
    }
    for (int k = 0; k < count; k++)
        marks_add(&pattern, index[k]);
    b->row.count = count;
}

void inverse_find_tableau(inverse *b)
{
    const int *first = b->by_rows->first.at, *column = b->by_rows->index.at;
    const double *entry = b->by_rows->value.at;
    double *value = b->tableau.value;
    bool *listed = b->listed;
    int count = 0, *index = b->tableau.index;
    for (int k = 0; k < b->tableau.count; k++)
        value[index[k]] = 0;
    for (int k = 0; k < b->row.count; k++) {
        int i = b->row.index[k];
        double factor = b->row.value[i];
        for (int e = first[i], end = first[i + 1]; e < end; e++) {
            int j = index[count] = column[e];
            count += !listed[j];
            listed[j] = true;
            value[j] += factor * entry[e];
        }
    }
    for (int k = 0; k < count; k++)
        listed[index[k]] = false;
    for (int k = 0; k < b->row.count; k++) {
        int i = b->row.index[k];
        index[count++] = b->columns + i;
        value[b->columns + i] = -b->row.value[i];
    }
    b->tableau.count = count;
}

/* Both subtract `factor` times alpha from a column of the inverse. */
static void eliminate_sparsely(double *restrict column, double *restrict weight, double factor,
                               const scattered *alpha)
{
    for (int t = 0; t < alpha->count; t++) {
        int r = alpha->index[t];
        double before = column[r], after = before - factor * alpha->value[r];
        column[r] = fabs(after) > NOISE ? after : 0;
        weight[r] += (after - before) * (after + before);
    }
}

FOR_EACH_PROCESSOR
static void eliminate_densely(double *restrict column, double *restrict weight, double factor,
                              const double *restrict alpha, int rows)
{
    for (int r = 0; r < rows; r++) {
        double before = column[r], after = before - factor * alpha[r];
        column[r] = fabs(after) > NOISE ? after : 0;
        weight[r] += (after - before) * (after + before);
    }
}

void inverse_pivot(inverse *b, int position, int variable)
{
    const double *alpha = b->column.value;
    const int *touched = b->column.index, count = b->column.count;
    double *weight = b->weight, squares = 0;
    for (int k = 0; k < b->row.count; k++) {
        int i = b->row.index[k];
        double *column = column_of(b, i), own = b->row.value[i] / alpha[position];
        if (count * DENSE_FROM > b->rows)
            eliminate_densely(column, weight, own, alpha, b->rows);
        else
            eliminate_sparsely(column, weight, own, &b->column);
        column[position] = own;
        squares += own * own;
    }
    weight[position] = squares;
    for (int t = 0; t < count; t++) {
        weight[touched[t]] = weight[touched[t]] > LEAST_WEIGHT ? weight[touched[t]] : LEAST_WEIGHT;
        marks_join(b->pattern[touched[t]], b->pattern[position]);
    }
    if (variable >= b->columns) {
        marks_add(&b->pattern[position], variable - b->columns);
        ZERO(column_of(b, variable - b->columns), b->rows);
        column_of(b, variable - b->columns)[position] = -1;
    }
    b->position[b->basic[position]] = -1;
    b->position[variable] = position;
    b->basic[position] = variable;
    b->pivots++;
}
