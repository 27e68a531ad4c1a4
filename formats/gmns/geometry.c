#include "formats/gmns/geometry.h"

#include "common/base/number.h"

#include <math.h>
#include <strings.h>

static double distance_to(const road_node *node, const double *point)
{
    return hypot(point[0] - node->x, point[1] - node->y);
}

static void reverse(double *points, int count)
{
    for (int i = 0, k = count - 1; i < k; i++, k--)
        for (int axis = 0; axis < 2; axis++) {
            double kept = points[2 * i + axis];
            points[2 * i + axis] = points[2 * k + axis];
            points[2 * k + axis] = kept;
        }
}

/* A line may be drawn against the direction of travel. Nodes without a place take it from there. */
static void fit_to_ends(road_network *n, road_link *link)
{
    double *first = n->bends.at + 2 * (size_t)link->first_bend;
    double *last = first + 2 * (size_t)(link->bend_count - 1);
    road_node *from = &n->nodes.at[link->from], *to = &n->nodes.at[link->to];
    if (isnan(from->x + from->y))
        from->x = first[0], from->y = first[1];
    if (isnan(to->x + to->y))
        to->x = last[0], to->y = last[1];
    if (distance_to(from, last) + distance_to(to, first) <
        distance_to(from, first) + distance_to(to, last))
        reverse(first, link->bend_count);
    link->first_bend++;
    link->bend_count -= 2;
}

failure *geometry_read(road_network *n, road_link *link, const char *text)
{
    if (!*text || strcasestr(text, "EMPTY"))
        return NULL;
    link->first_bend = (int)(n->bends.count / 2);
    const char *at = strcasestr(text, "LINESTRING") ? strchr(text, '(') : NULL;
    for (; at; at = strchr(at, ','), link->bend_count++)
        for (int axis = 0; axis < 2; axis++) {
            double value = 0;
            if (!(at = number_parse(at + strspn(at, axis ? " " : "(, "), &value)))
                return failure_new(WALRAS_BAD_INPUT,
                                   "found the geometry \"%.60s\", expected pairs of numbers", text);
            APPEND(n->bends, value);
        }
    if (link->bend_count < 2)
        return failure_new(WALRAS_BAD_INPUT,
                           "found the geometry \"%.60s\", expected LINESTRING (x y, x y, ...)",
                           text);
    fit_to_ends(n, link);
    return NULL;
}
