/* Memory bounds the speed of the solves. They read L once, QUAD columns at a time, and ask for it
 * well ahead, since the columns are too short for the processor to see where they lead. */
#include "workers/solvers/multifrontal/substitution.h"

enum { LINE = 8, AHEAD = 256 }; /* in numbers: a cache line, and how far ahead */

/* The cache lines of `width` columns are spread over the loop down their rows. */
INLINE void prefetch(const double *columns, ptrdiff_t offset, int width)
{
    __builtin_prefetch(columns + offset);
    if (width * QUAD > LINE)
        __builtin_prefetch(columns + offset + LINE);
}

INLINE void forward_columns(front f, const double *panel, const double *diagonal, double *vector,
                            int j, int width)
{
    size_t height = front_height(f);
    const double *corner = panel + (size_t)j * (height + 1);
    double *own = vector + j, x[QUAD];
    UNROLLED (r, QUAD) {
        x[r] = own[r];
        UNROLLED (c, width)
            if (c < r)
                x[r] -= corner[(size_t)c * height + (size_t)r] * x[c];
        if (r < width)
            x[r] *= diagonal[j + r];
        own[r] = r < width && j + r >= f.positive ? -x[r] : x[r];
    }
    ptrdiff_t ahead = (ptrdiff_t)(AHEAD > QUAD * height ? AHEAD : QUAD * height);
    for (size_t i = QUAD; i < height - (size_t)j; i += QUAD) {
        prefetch(corner, ahead + (ptrdiff_t)i * width, width);
        quad left = QUAD_AT(own + i);
        UNROLLED (c, width)
            left -= QUAD_AT(corner + (size_t)c * height + i) * x[c];
        QUAD_AT(own + i) = left;
    }
}

INLINE void backward_columns(front f, const double *panel, const double *diagonal, double *vector,
                             int j, int width)
{
    size_t height = front_height(f);
    const double *corner = panel + (size_t)j * (height + 1);
    double *own = vector + j;
    quad sum[QUAD] = {0};
    ptrdiff_t ahead = (ptrdiff_t)(AHEAD + QUAD * height);
    for (size_t i = QUAD; i < height - (size_t)j; i += QUAD) {
        prefetch(corner + (size_t)width * height, -ahead - (ptrdiff_t)i * width, width);
        UNROLLED (c, width)
            sum[c] += QUAD_AT(corner + (size_t)c * height + i) * QUAD_AT(own + i);
    }
    UNROLLED (back, width) {
        int c = width - 1 - back;
        double left = own[c] - quad_total(&sum[c]);
        UNROLLED (r, QUAD)
            if (QUAD - 1 - r > c)
                left -= corner[(size_t)c * height + (size_t)(QUAD - 1 - r)] * own[QUAD - 1 - r];
        own[c] = left * diagonal[j + c];
    }
}

INLINE void forward(front f, const double *panel, const double *diagonal, double *vector)
{
    int j = 0;
    for (; j + QUAD <= f.pivots; j += QUAD)
        forward_columns(f, panel, diagonal, vector, j, QUAD);
    UNROLLED (width, QUAD)
        if (width && f.pivots - j == width)
            forward_columns(f, panel, diagonal, vector, j, width);
}

INLINE void backward(front f, const double *panel, const double *diagonal, double *vector)
{
    int j = f.pivots / QUAD * QUAD;
    UNROLLED (width, QUAD)
        if (width && f.pivots - j == width)
            backward_columns(f, panel, diagonal, vector, j, width);
    for (j -= QUAD; j >= 0; j -= QUAD)
        backward_columns(f, panel, diagonal, vector, j, QUAD);
}

FOR_FUSED_PROCESSORS void front_forward(front f, const double *panel, const double *diagonal,
                                        double *vector)
{
    forward(f, panel, diagonal, vector);
}

FOR_FUSED_PROCESSORS void front_backward(front f, const double *panel, const double *diagonal,
                                         double *vector)
{
    backward(f, panel, diagonal, vector);
}

/* Whole vectors are stored, since a load that spans several narrow stores must wait for them. */
INLINE void gather(front f, const double *pivots, const int *rest, const double *x, double *vector)
{
    int i = 0, end = f.pivots + f.rest;
    for (; i + QUAD <= f.pivots; i += QUAD)
        QUAD_AT(vector + i) = QUAD_AT(pivots + i);
#define ENTRY(i) ((i) < f.pivots ? pivots[i] : (i) < end ? x[rest[(i)-f.pivots]] : 0)
    QUAD_AT(vector + i) = (quad){ENTRY(i), ENTRY(i + 1), ENTRY(i + 2), ENTRY(i + 3)};
    for (i += QUAD; i + QUAD <= end; i += QUAD) {
        const int *at = rest + (i - f.pivots);
        QUAD_AT(vector + i) = (quad){x[at[0]], x[at[1]], x[at[2]], x[at[3]]};
    }
    QUAD_AT(vector + i) = (quad){ENTRY(i), ENTRY(i + 1), ENTRY(i + 2), 0};
#undef ENTRY
}

FOR_FUSED_PROCESSORS void fronts_forward(front_run run, double *x)
{
    const double *panel = run.panels;
    const int *rest = run.rests;
    double *vector = run.vector;
    for (int k = 0, first = 0; k < run.count; k++) {
        front f = run.fronts[k];
        gather(f, x + first, rest, x, vector);
        forward(f, panel, run.diagonal + first, vector);
        for (int p = 0; p < f.pivots; p++)
            x[first + p] = vector[p];
        for (int i = 0; i < f.rest; i++)
            x[rest[i]] = vector[f.pivots + i];
        panel += front_panel_size(f);
        first += f.pivots;
        rest += f.rest;
    }
}

FOR_FUSED_PROCESSORS void fronts_backward(front_run run, double *x)
{
    const double *panel = run.panels + run.panels_size;
    const int *rest = run.rests + run.rests_size;
    double *vector = run.vector;
    for (int k = run.count - 1, first = run.pivots; k >= 0; k--) {
        front f = run.fronts[k];
        panel -= front_panel_size(f);
        first -= f.pivots;
        rest -= f.rest;
        gather(f, x + first, rest, x, vector);
        backward(f, panel, run.diagonal + first, vector);
        for (int p = 0; p < f.pivots; p++)
            x[first + p] = vector[p];
    }
}
