/* A front's part in the two triangular solves. Memory bounds their speed, so they read L once, QUAD
 * columns at a time. */
#include "workers/solvers/multifrontal/front.h"

INLINE void forward_columns(front f, const double *panel, const double *diagonal, double *vector,
                            int j, int width)
{
    size_t height = front_height(f);
    const double *corner = panel + (size_t)j * (height + 1);
    double *own = vector + j, x[QUAD];
    UNROLLED(r, QUAD) {
        x[r] = own[r];
        UNROLLED(c, width)
            if (c < r)
                x[r] -= corner[(size_t)c * height + (size_t)r] * x[c];
        if (r < width)
            x[r] *= diagonal[j + r];
        own[r] = r < width && j + r >= f.positive ? -x[r] : x[r];
    }
    for (size_t i = QUAD; i < height - (size_t)j; i += QUAD) {
        quad left = QUAD_AT(own + i);
        UNROLLED(c, width)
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
    for (size_t i = QUAD; i < height - (size_t)j; i += QUAD)
        UNROLLED(c, width)
            sum[c] += QUAD_AT(corner + (size_t)c * height + i) * QUAD_AT(own + i);
    UNROLLED(back, width) {
        int c = width - 1 - back;
        double left = own[c] - quad_total(&sum[c]);
        UNROLLED(r, QUAD)
            if (QUAD - 1 - r > c)
                left -= corner[(size_t)c * height + (size_t)(QUAD - 1 - r)] * own[QUAD - 1 - r];
        own[c] = left * diagonal[j + c];
    }
}

FOR_FUSED_PROCESSORS static void forward(front f, const double *panel, const double *diagonal,
                                         double *vector)
{
    int j = 0;
    for (; j + QUAD <= f.pivots; j += QUAD)
        forward_columns(f, panel, diagonal, vector, j, QUAD);
    UNROLLED(width, QUAD)
        if (width && f.pivots - j == width)
            forward_columns(f, panel, diagonal, vector, j, width);
}

FOR_FUSED_PROCESSORS static void backward(front f, const double *panel, const double *diagonal,
                                          double *vector)
{
    int j = f.pivots / QUAD * QUAD;
    UNROLLED(width, QUAD)
        if (width && f.pivots - j == width)
            backward_columns(f, panel, diagonal, vector, j, width);
    for (j -= QUAD; j >= 0; j -= QUAD)
        backward_columns(f, panel, diagonal, vector, j, QUAD);
}

void front_forward(front f, const double *panel, const double *diagonal, double *vector)
{
    forward(f, panel, diagonal, vector);
}

void front_backward(front f, const double *panel, const double *diagonal, double *vector)
{
    backward(f, panel, diagonal, vector);
}
