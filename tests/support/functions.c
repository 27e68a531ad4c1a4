#include "tests/support/functions.h"

#include "common/base/sum.h"

#include <math.h>

static double ones(int i, int n)
{
    (void)i, (void)n;
    return 1;
}

static double maxquad_entry(int k, int i, int j)
{
    int low = i < j ? i : j, high = i + j - low;
    return exp((double)low / high) * cos(low * high) * sin(k);
}

static double maxquad(const void *data, int term, int n, const double *x, double *slope)
{
    (void)data, (void)term;
    double highest = -INFINITY, gradient[10], steepest[10] = {0};
    for (int k = 1; k <= 5; k++) {
        double value = 0;
        for (int i = 1; i <= n; i++) {
            double row = 0, diagonal = i / 10.0 * fabs(sin(k)), b = exp((double)i / k) * sin(i * k);
            for (int j = 1; j <= n; j++)
                if (j != i) {
                    row += maxquad_entry(k, i, j) * x[j - 1];
                    diagonal += fabs(maxquad_entry(k, i, j));
                }
            row += diagonal * x[i - 1];
            value += (row - b) * x[i - 1];
            gradient[i - 1] = 2 * row - b;
        }
        if (value > highest)
            COPY(steepest, gradient, n);
        highest = fmax(highest, value);
    }
    for (int i = 0; i < n; i++)
        slope[i] += steepest[i];
    return highest;
}

test_function function_maxquad(void)
{
    return (test_function){"MAXQUAD", 10, 1, maxquad, ones, .minimum = -0.8414083};
}

static double shor(const void *data, int term, int n, const double *x, double *slope)
{
    static const double weight[] = {1, 5, 10, 2, 4, 3, 1.7, 2.5, 6, 3.5};
    static const double centre[][5] = {
        {0, 0, 0, 0, 0}, {2, 1, 1, 1, 3}, {1, 2, 1, 1, 2}, {1, 4, 1, 2, 2}, {3, 2, 1, 0, 1},
        {0, 2, 1, 0, 1}, {1, 1, 1, 1, 1}, {1, 0, 1, 2, 1}, {0, 0, 2, 1, 0}, {1, 1, 2, 0, 0}};
    (void)data, (void)term;
    double highest = -INFINITY;
    size_t worst = 0;
    for (size_t k = 0; k < COUNT_OF(weight); k++) {
        double value = 0;
        for (int i = 0; i < n; i++)
            value += weight[k] * (x[i] - centre[k][i]) * (x[i] - centre[k][i]);
        worst = value > highest ? k : worst;
        highest = fmax(highest, value);
    }
    for (int i = 0; i < n; i++)
        slope[i] += 2 * weight[worst] * (x[i] - centre[worst][i]);
    return highest;
}

static double last_is_one(int i, int n)
{
    return i == n - 1;
}

test_function function_shor(void)
{
    return (test_function){"Shor", 5, 1, shor, last_is_one, .minimum = 22.600162};
}

static double goffin(const void *data, int term, int n, const double *x, double *slope)
{
    (void)data, (void)term;
    int largest = 0;
    for (int i = 0; i < n; i++) {
        largest = x[i] > x[largest] ? i : largest;
        slope[i] -= 1;
    }
    slope[largest] += n;
    return n * x[largest] - sum_of(x, n);
}

static double ramp(int i, int n)
{
    return i - (n - 1) / 2.0;
}

test_function function_goffin(void)
{
    return (test_function){"Goffin", 50, 1, goffin, ramp, .minimum = 0};
}

/* |row `term` of Hilbert's matrix times x|; `slope` may be NULL. */
static double hilbert_row(const void *data, int term, int n, const double *x, double *slope)
{
    (void)data;
    double value = 0;
    for (int j = 0; j < n; j++)
        value += x[j] / (term + j + 1);
    for (int j = 0; slope && j < n; j++)
        slope[j] += copysign(1.0 / (term + j + 1), value);
    return fabs(value);
}

static double mxhilb(const void *data, int term, int n, const double *x, double *slope)
{
    for (int i = 1; i < n; i++)
        if (hilbert_row(data, i, n, x, NULL) > hilbert_row(data, term, n, x, NULL))
            term = i;
    return hilbert_row(data, term, n, x, slope);
}

test_function function_mxhilb(void)
{
    return (test_function){"MXHILB", 50, 1, mxhilb, ones, .minimum = 0};
}

test_function function_l1hilb(void)
{
    return (test_function){"L1HILB", 50, 50, hilbert_row, ones, .minimum = 0};
}

static double chained_lq(const void *data, int i, int n, const double *x, double *slope)
{
    (void)data, (void)n;
    double outside = x[i] * x[i] + x[i + 1] * x[i + 1] - 1;
    for (int j = i; j <= i + 1; j++)
        slope[j] += outside > 0 ? 2 * x[j] - 1 : -1;
    return fmax(outside, 0) - x[i] - x[i + 1];
}

static double minus_half(int i, int n)
{
    return -0.5 * ones(i, n);
}

test_function function_chained_lq(int n)
{
    return (test_function){"chained LQ", n,          n - 1,
                           chained_lq,   minus_half, .minimum = -(n - 1) * sqrt(2)};
}

static double chained_cb3(const void *data, int i, int n, const double *x, double *slope)
{
    (void)data, (void)n;
    double a = x[i], b = x[i + 1], grow = 2 * exp(b - a);
    double pieces[3][3] = {{a * a * a * a + b * b, 4 * a * a * a, 2 * b},
                           {(2 - a) * (2 - a) + (2 - b) * (2 - b), 2 * (a - 2), 2 * (b - 2)},
                           {grow, -grow, grow}};
    const double *top = pieces[0];
    for (int k = 1; k < 3; k++)
        top = pieces[k][0] > top[0] ? pieces[k] : top;
    slope[i] += top[1];
    slope[i + 1] += top[2];
    return top[0];
}

static double twos(int i, int n)
{
    return 2 * ones(i, n);
}

test_function function_chained_cb3(int n)
{
    return (test_function){"chained CB3", n, n - 1, chained_cb3, twos, .minimum = 2.0 * (n - 1)};
}

typedef struct term_group {
    function_problem *problem;
    block_range terms;
} term_group;

static failure *open_terms(void *problem, int group, block_range blocks, void **state)
{
    (void)group;
    function_problem *p = problem;
    term_group *g = NULL;
    NEW(&p->memory, g, 1);
    *g = (term_group){p, blocks};
    *state = g;
    return NULL;
}

static failure *evaluate_terms(void *state, const query *m, answer *out)
{
    const term_group *g = state;
    const test_function *f = &g->problem->function;
    double *slope = g->problem->slope;
    ZERO(slope, f->n);
    double value = f->constraint ? f->constraint(f->data, 0, f->n, m->price, slope) : 0;
    bool outside = value > 0;
    if (!outside) {
        ZERO(slope, f->n);
        value = 0;
        for (int t = g->terms.first; t < g->terms.first + g->terms.count; t++)
            value += f->term(f->data, t, f->n, m->price, slope);
    }
    out->value = outside ? -INFINITY : -value;
    cut shape = {.group = out->group,
                 .feasibility = outside,
                 .constant = sum_of_products(slope, m->price, f->n) - value};
    for (int i = 0; i < f->n; i++)
        slope[i] = -slope[i];
    return cuts_add_dense(out->cuts, shape, slope, f->n);
}

decomposition function_decompose(function_problem *p, test_function f)
{
    static const oracle TERMS = {.open = open_terms, .evaluate = evaluate_terms};
    *p = (function_problem){.function = f};
    p->slope = arena_take(&p->memory, (size_t)f.n, sizeof(double));
    double *start = arena_take(&p->memory, (size_t)f.n, sizeof(double));
    for (int i = 0; f.start && i < f.n; i++)
        start[i] = f.start(i, f.n);
    return (decomposition){
        .price_count = f.n, .block_count = f.terms, .start = start, .oracle = &TERMS, .problem = p};
}
