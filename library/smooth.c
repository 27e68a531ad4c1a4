/* The user's smooth and linear terms, as the engine's h. */
#include "library/handle.h"

#include "common/base/sum.h"

#include <math.h>

static void refresh(const void *context, const double *x)
{
    walras *w = (walras *)context;
    smooth_cache *cache = &w->cache;
    size_t n = (size_t)w->variables, entries = w->problem.smooth.hessian ? n * n : n;
    cache->value = 0;
    ZERO(cache->gradient, n);
    ZERO(cache->hessian, entries);
    if (w->smooth && !cache->failed)
        cache->failed =
            w->smooth(w->smooth_context, x, &cache->value, cache->gradient, cache->hessian) != 0;
    const double *linear = w->vectors[LINEAR];
    cache->value =
        -w->sign * (cache->value + (linear ? sum_of_products(linear, x, w->variables) : 0));
    bool defined = !cache->failed && isfinite(cache->value);
    for (size_t i = 0; i < entries; i++)
        defined &= isfinite(cache->hessian[i] *= -w->sign) != 0;
    for (size_t i = 0; i < n; i++)
        defined &= isfinite(cache->gradient[i] =
                                -w->sign * (cache->gradient[i] + (linear ? linear[i] : 0))) != 0;
    if (!defined)
        cache->value = cache->gradient[cache->valued_at] = NAN;
}

static curve_point cached(const void *context, int i, double argument)
{
    (void)argument;
    const walras *w = context;
    const smooth_cache *cache = &w->cache;
    return (curve_point){i == cache->valued_at ? cache->value : 0, cache->gradient[i],
                         w->problem.smooth.hessian ? 0 : fmax(cache->hessian[i], 0)};
}

failure *smooth_connect(walras *w)
{
    if (!w->smooth && !w->vectors[LINEAR])
        return NULL;
    size_t n = (size_t)w->variables;
    bool full = w->smooth && options_on(&w->options, "full-hessian");
    const double *lower = w->vectors[LOWER], *upper = w->vectors[UPPER];
    w->cache = (smooth_cache){0};
    NEW(&w->run_memory, w->cache.gradient, n);
    NEW(&w->run_memory, w->cache.hessian, full ? n * n : n);
    /* The master takes h at a fixed price to be constant. */
    while (lower && upper && w->cache.valued_at < w->variables - 1 &&
           lower[w->cache.valued_at] == upper[w->cache.valued_at])
        w->cache.valued_at++;
    w->problem.smooth = (smooth_term){SMOOTH_OF_PRICE, cached, .context = w, .refresh = refresh,
                                      .hessian = full ? w->cache.hessian : NULL};
    return NULL;
}
