#include "workers/solvers/multifrontal/front.h"

#include "common/base/memory.h"

#include <cblas.h>
#include <math.h>

/* A tile of this many vectors by QUAD columns fills the registers. */
enum { TILE = 3 };
/* BLAS copies its operands, which pays from this many columns on. */
enum { BLAS_COLUMNS = 48 };

/* Below the first share of its diagonal entry a pivot is rounding error. The second takes its
 * place. */
static const double LOST_PIVOT = 1e-15, NEW_PIVOT = 1e-14;

/* Some columns of L, of which the first `positive` have a positive pivot. */
typedef struct strip {
    const double *at;
    size_t stride;
    int count, positive;
} strip;

static strip strip_of(front f, const double *panel, int first, int end)
{
    int positive = f.positive < first ? first : f.positive > end ? end : f.positive;
    return (strip){panel + (size_t)first * front_height(f), front_height(f), end - first,
                   positive - first};
}

/* Sets a tile of `to`, or adds to it, the entries of  -L S L'  from row i and column j on. */
INLINE void multiply_tile(strip l, size_t i, size_t j, int quads, int width, bool adds, double *to,
                          size_t stride)
{
    quad sum[TILE][QUAD] = {0};
    const double *column = l.at;
    for (int p = 0; p < l.positive; p++, column += l.stride)
        UNROLLED (c, QUAD)
            UNROLLED (r, quads)
                sum[r][c] -= QUAD_AT(column + i + (size_t)r * QUAD) * column[j + (size_t)c];
    for (int p = l.positive; p < l.count; p++, column += l.stride)
        UNROLLED (c, QUAD)
            UNROLLED (r, quads)
                sum[r][c] += QUAD_AT(column + i + (size_t)r * QUAD) * column[j + (size_t)c];
    UNROLLED (c, QUAD)
        UNROLLED (r, quads) {
            double *entry = to + (j + (size_t)c) * stride + i + (size_t)r * QUAD;
            if (c < width && adds)
                QUAD_AT(entry) += sum[r][c];
            else if (c < width)
                QUAD_AT(entry) = sum[r][c];
        }
}

/* The same for the columns from j on, from the diagonal down to `height`. */
INLINE void multiply_columns(strip l, size_t j, int width, bool adds, double *to, size_t height)
{
    size_t i = j, step = (size_t)TILE * QUAD;
    for (; i + step <= height; i += step)
        multiply_tile(l, i, j, TILE, width, adds, to, height);
    if (height - i > QUAD)
        multiply_tile(l, i, j, 2, width, adds, to, height);
    else if (height > i)
        multiply_tile(l, i, j, 1, width, adds, to, height);
}

/* Factors `width` columns from j on, to which all earlier ones have been applied. */
INLINE void factor_columns(front f, double *panel, double *diagonal, int j, int width)
{
    size_t height = front_height(f);
    double *column[QUAD], scale[QUAD], signed_l[QUAD][QUAD];
    UNROLLED (c, width) {
        double *own = column[c] = panel + (size_t)(j + c) * height + j;
        double sign = j + c < f.positive ? 1 : -1;
        UNROLLED (p, c)
            for (int r = c; r < QUAD; r++)
                own[r] -= column[p][r] * signed_l[c][p];
        double pivot = sign * own[c], size = diagonal[j + c];
        if (!(pivot > LOST_PIVOT * size))
            pivot = NEW_PIVOT * size - pivot;
        diagonal[j + c] = 1 / sqrt(pivot);
        scale[c] = sign * diagonal[j + c];
        for (int r = c + 1; r < QUAD; r++) {
            own[r] *= scale[c];
            signed_l[r][c] = sign * own[r];
        }
    }
    for (size_t i = QUAD; i < height - (size_t)j; i += QUAD) {
        quad l[QUAD];
        UNROLLED (c, width) {
            l[c] = QUAD_AT(column[c] + i);
            UNROLLED (p, c)
                l[c] -= l[p] * signed_l[c][p];
            QUAD_AT(column[c] + i) = l[c] *= scale[c];
        }
    }
}

/* Left-looking, over the columns first .. end - 1. */
FOR_FUSED_PROCESSORS static void factor_narrow(front f, double *panel, double *diagonal, int first,
                                               int end)
{
    for (int j = first; j < end; j += QUAD) {
        int width = end - j < QUAD ? end - j : QUAD;
        if (j > first)
            multiply_columns(strip_of(f, panel, first, j), (size_t)j, width, true, panel,
                             front_height(f));
        UNROLLED (missing, QUAD)
            if (width == QUAD - missing)
                factor_columns(f, panel, diagonal, j, QUAD - missing);
    }
}

FOR_FUSED_PROCESSORS static void update_narrow(front f, const double *panel, double *update)
{
    strip l = strip_of(f, panel + f.pivots, 0, f.pivots);
    for (size_t j = 0; j < (size_t)f.rest; j += QUAD)
        multiply_columns(l, j, QUAD, false, update, whole_quads(f.rest));
}

/* Adds  -L S L'  to `kept` times a trapezoid of `width` columns and `height` rows, whose top row is
 * the strip's. */
static void multiply_by_blas(strip l, int width, int height, double kept, double *to, int stride)
{
    int counts[] = {l.positive, l.count - l.positive};
    for (int negative = 0; negative < 2; negative++) {
        const double *from = l.at + (negative ? (size_t)l.positive * l.stride : 0);
        double sign = negative ? 1 : -1;
        if (!counts[negative] || !width)
            continue;
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, width, counts[negative], sign, from,
                    (int)l.stride, kept, to, stride);
        if (height > width)
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, height - width, width,
                        counts[negative], sign, from + width, (int)l.stride, from, (int)l.stride,
                        kept, to + width, stride);
        kept = 1;
    }
}

/* Left-looking too, in strips that are narrow enough for factor_narrow. */
static void factor_wide(front f, double *panel, double *diagonal)
{
    enum { WIDTH = BLAS_COLUMNS, GROUP = 4 * WIDTH };
    size_t height = front_height(f);
    for (int j = 0; j < f.pivots; j += WIDTH) {
        /* A whole group gets the columns before it at once, and each strip those of its group. */
        int left = f.pivots - j, width = j % GROUP ? WIDTH : GROUP;
        multiply_by_blas(strip_of(f, panel + j, j % GROUP ? j - j % GROUP : 0, j),
                         left < width ? left : width, left + f.rest, 1,
                         panel + (size_t)j * (height + 1), (int)height);
        factor_narrow(f, panel, diagonal, j, left < WIDTH ? f.pivots : j + WIDTH);
    }
}

void front_factor(front f, double *panel, double *diagonal, double *update)
{
    for (int j = 0; j < f.pivots; j++) {
        double assembled = fabs(panel[(size_t)j * (front_height(f) + 1)]);
        diagonal[j] = assembled > diagonal[j] ? assembled : diagonal[j];
    }
    if (f.pivots < BLAS_COLUMNS) {
        factor_narrow(f, panel, diagonal, 0, f.pivots);
        update_narrow(f, panel, update);
        return;
    }
    factor_wide(f, panel, diagonal);
    multiply_by_blas(strip_of(f, panel + f.pivots, 0, f.pivots), f.rest, f.rest, 0, update,
                     (int)whole_quads(f.rest));
}

/* Adds the child's columns first .. end - 1 to a matrix that starts at row and column `corner`. */
FOR_FUSED_PROCESSORS static void extend_add(child_update child, int first, int end, double *to,
                                            size_t stride, int corner)
{
    const int *place = child.place;
    for (int j = first; j < end; j++) {
        const double *from = child.update + (size_t)j * whole_quads(child.rest);
        double *column = to + (size_t)(place[j] - corner) * stride;
        int i = j;
        for (; i % QUAD && i < child.rest; i++)
            column[place[i] - corner] += from[i];
        for (; i + QUAD <= child.rest; i += QUAD)
            if (place[i + QUAD - 1] - place[i] == QUAD - 1)
                QUAD_AT(column + (place[i] - corner)) += QUAD_AT(from + i);
            else
                UNROLLED (r, QUAD)
                    column[place[i + r] - corner] += from[i + r];
        for (; i < child.rest; i++)
            column[place[i] - corner] += from[i];
    }
}

static int columns_in_panel(front f, child_update child)
{
    int count = 0;
    while (count < child.rest && child.place[count] < f.pivots)
        count++;
    return count;
}

void front_add_to_panel(front f, double *panel, child_update child)
{
    extend_add(child, 0, columns_in_panel(f, child), panel, front_height(f), 0);
}

void front_add_to_update(front f, double *update, child_update child)
{
    extend_add(child, columns_in_panel(f, child), child.rest, update, whole_quads(f.rest),
               f.pivots);
}
