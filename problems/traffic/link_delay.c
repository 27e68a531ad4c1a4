#include "problems/traffic/link_delay.h"

#include "common/io/scanner.h"

#include <math.h>

delay road_link_delay(const road_link *link)
{
    double time = link->free_time, capacity = link->capacity;
    delay d = {link->kind, time, time * link->alpha, link->beta, capacity, link->preload};
    if (link->kind == DELAY_CONICAL) {
        d.scale = time;
        d.shape = link->alpha;
    } else if (link->kind == DELAY_AKCELIK) {
        d.scale = link->length * link->alpha;
        d.shape = link->beta / capacity;
    } else if (link->kind == DELAY_KLEINROCK) {
        d.fixed = 0;
        d.scale = 1 / capacity;
    }
    return d;
}

static failure *refuse(const road_link *link, const char *found, double value, const char *expected)
{
    if (isnan(value))
        return input_failure(link->path, link->line, "found no %s, expected %s", found, expected);
    return input_failure(link->path, link->line, "found %s %g, expected %s", found, value,
                         expected);
}

failure *road_link_check(const road_link *link)
{
    delay d = road_link_delay(link);
    if (isnan(d.fixed))
        return refuse(link, "free-flow time", NAN, "one, or a length and a speed");
    if (link->kind == DELAY_AKCELIK && isnan(link->length))
        return refuse(link, "length", NAN, "one for Akcelik's function");
    if (d.scale == 0 || (link->kind == DELAY_BPR && link->beta == 0))
        return NULL;
    if (!(link->capacity > 0))
        return refuse(link, "capacity", link->capacity,
                      "a positive one on a link whose time grows with flow");
    if (link->kind == DELAY_CONICAL && link->alpha <= 1)
        return refuse(link, "alpha", link->alpha, "one above 1 for the conical function");
    if (link->kind == DELAY_AKCELIK && !(d.shape > 0 && d.shape < 4))
        return refuse(link, "beta", link->beta, "one above 0, and below 4 times the capacity");
    if (delay_true_up_to(&d) <= 0)
        return refuse(link, "preload", link->preload, "less than the capacity");
    return NULL;
}

/* A link whose time is constant stays so, but under Kleinrock's function, which has no time. */
failure *road_links_choose_delays(road_network *n, const options *o)
{
    bool other = !options_is(o, "cost", "bpr"), kleinrock = options_is(o, "cost", "kleinrock");
    double alpha = options_number(o, "alpha"), beta = options_number(o, "beta");
    for (road_link *l = n->links.at; l < n->links.at + n->links.count; l++) {
        if (l->own_kind || (kleinrock ? l->capacity == 0 : l->alpha * l->beta == 0))
            continue;
        if (other)
            TRY(road_link_choose_delay(l, options_text(o, "cost")));
        l->alpha = isnan(alpha) || options_is(o, "cost", "linear") ? l->alpha : alpha;
        l->beta = isnan(beta) ? l->beta : beta;
    }
    return NULL;
}
