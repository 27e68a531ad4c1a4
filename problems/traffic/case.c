#include "problems/traffic/case.h"

#include "common/base/number.h"
#include "formats/gmns/link_columns.h"
#include "formats/gmns/turns.h"
#include "formats/gmns/uses.h"
#include "problems/traffic/link_delay.h"

#include <strings.h>

static double turn_penalty(const road_network *n, arc_turn turn, const road_class *class)
{
    const road_turn *row = turn.in < 0 ? NULL : turns_find(n, turn.in, turn.out);
    if (!row)
        return 0;
    for (; row < n->turns.at + n->turns.count && row->in == turn.in && row->out == turn.out; row++)
        if (uses_admit(names_at(&n->words, row->uses), class->uses))
            return row->penalty;
    return INFINITY;
}

static failure *set_up_class(road_case *c, int k, int_list *found)
{
    const scenario *s = c->scenario;
    const road_network *n = &s->network;
    const road_class *class = &s->plan.classes.at[k];
    double *penalty = c->penalty + case_cell(c, k, 0), *toll = c->toll + case_cell(c, k, 0);
    c->scale[k] = 1;
    for (int a = 0; a < c->link_count; a++) {
        const road_link *link = &c->links[a];
        size_t own = (size_t)a * (size_t)c->class_count + (size_t)k;
        bool has_own = own < n->class_tolls.count && !isnan(n->class_tolls.at[own]);
        toll[a] = has_own ? n->class_tolls.at[own] : link->toll;
        if (!case_has_link(c, a) ||
            (link->uses && !uses_admit(names_at(&n->words, link->uses), class->uses)))
            penalty[a] = INFINITY;
    }
    for (int a = c->link_count; a < c->arc_count; a++)
        penalty[a] = turn_penalty(n, s->layout.turn_of.at[a - c->link_count], class);
    found->count = 0;
    if (class->banned)
        TRY(failure_prefix(road_network_find_all(n, class->banned, ',', found),
                           "%s:%d: ", s->plan.path, class->banned_line));
    for (size_t i = 0; i < found->count; i++)
        penalty[found->at[i]] = INFINITY;
    return NULL;
}

/* Applies a change, which is either a new number or a factor such as *1.5. */
static failure *change_number(const char *text, double least, double *number)
{
    bool factor = *text == '*';
    double value = 0;
    const char *end = number_parse(text + factor + strspn(text + factor, " "), &value);
    if (!end || *end || value < least)
        return failure_new(WALRAS_BAD_INPUT, "found \"%s\", expected a number%s, or * and a factor",
                           text, least == 0 ? " of 0 or more" : "");
    *number = factor ? *number * value : value;
    return NULL;
}

/* The classes that a change is for: the one named, or all. */
static failure *classes_named(const road_case *c, const char *name, block_range *classes)
{
    int k = *name ? plan_find_class(&c->scenario->plan, name) : 0;
    *classes = (block_range){k, *name ? 1 : c->class_count};
    return k >= 0 ? NULL : failure_new(WALRAS_BAD_INPUT, "found \"%s\", expected a class", name);
}

static failure *change_by_class(road_case *c, const road_change *change, const char *class,
                                int_list *found)
{
    const road_network *n = &c->scenario->network;
    bool demand = strncasecmp(change->action, "demand", strlen("demand")) == 0;
    bool close = strcasecmp(change->action, "close") == 0;
    block_range classes;
    TRY(classes_named(c, class, &classes));
    if (!demand)
        TRY(road_network_find_all(n, close ? change->value : change->subject, ',', found));
    for (int k = classes.first; k < classes.first + classes.count; k++) {
        if (demand)
            TRY(change_number(change->value, 0, &c->scale[k]));
        for (size_t i = 0; i < found->count; i++)
            if (close)
                c->penalty[case_cell(c, k, found->at[i])] = INFINITY;
            else
                TRY(change_number(change->value, -INFINITY,
                                  &c->toll[case_cell(c, k, found->at[i])]));
    }
    return NULL;
}

static failure *apply_change(road_case *c, road_link *links, const road_change *change,
                             int_list *found)
{
    const char *action = change->action;
    found->count = 0;
    if (word_among(action, "add") && !*change->subject)
        return NULL;
    if (word_among(action, "close|demand-scale|demand_scale"))
        return change_by_class(c, change, change->subject, found);
    if (strncasecmp(action, "toll", strlen("toll")) == 0 && strchr("_-", action[strlen("toll")]))
        return change_by_class(c, change, action + strnlen(action, strlen("toll_")), found);
    if (!link_number_named(links, action))
        return failure_new(WALRAS_BAD_INPUT,
                           "found \"%s\", expected close, add, demand-scale, or one of capacity, "
                           "toll, time, length, alpha, beta and preload followed by links",
                           action);
    TRY(road_network_find_all(&c->scenario->network, change->subject, ',', found));
    for (size_t i = 0; i < found->count; i++) {
        road_link *link = &links[found->at[i]];
        TRY(change_number(change->value, 0, link_number_named(link, action)));
        link->path = c->scenario->plan.path;
        link->line = change->line;
    }
    return NULL;
}

static failure *apply_scheme(road_case *c, int_list *found)
{
    const road_plan *plan = &c->scenario->plan;
    road_link *links = NULL;
    NEW(&c->memory, links, c->link_count);
    c->links = COPY(links, c->links, c->link_count);
    for (const road_change *e = plan->changes.at; e < plan->changes.at + plan->changes.count; e++)
        if (e->scheme == c->scheme)
            TRY(failure_prefix(apply_change(c, links, e, found), "%s:%d: ", plan->path, e->line));
    return NULL;
}

static failure *check_link(const road_case *c, int a)
{
    const road_link *link = &c->links[a];
    TRY(road_link_check(link));
    for (int k = 0; k < c->class_count; k++) {
        double cost = road_link_delay(link).fixed + case_surcharge(c, k, a);
        if (isfinite(c->penalty[case_cell(c, k, a)]) && !(cost >= 0 && isfinite(cost)))
            return isnan(cost)
                       ? input_failure(link->path, link->line,
                                       "found no length, expected one for its cost")
                       : input_failure(
                             link->path, link->line,
                             "found a cost of %g with toll and length, expected 0 or more", cost);
    }
    if (case_flow_limit(c, a) <= 0)
        return input_failure(link->path, link->line,
                             "found a preload of %g, expected less than the hard capacity",
                             link->preload);
    return NULL;
}

static failure *set_up(road_case *c, int_list *found)
{
    NEW(&c->memory, c->toll, case_cell(c, c->class_count, 0));
    NEW(&c->memory, c->penalty, case_cell(c, c->class_count, 0));
    for (int k = 0; k < c->class_count; k++)
        TRY(set_up_class(c, k, found));
    if (c->scheme)
        TRY(apply_scheme(c, found));
    for (int a = 0; a < c->link_count; a++)
        if (case_is_open(c, a))
            TRY(check_link(c, a));
    return NULL;
}

failure *case_create(road_case *c, const scenario *s, int scheme)
{
    *c = (road_case){s,
                     scheme,
                     road_link_count(&s->network),
                     layout_arc_count(&s->layout),
                     scenario_class_count(s),
                     s->network.links.at,
                     .hard_limit = s->asked.capacity_limit};
    c->measures_distance = s->asked.detour_by == DETOUR_DISTANCE;
    int_list found = {0};
    failure *failed = set_up(c, &found);
    free(found.at);
    return failed;
}

bool case_is_open(const road_case *c, int arc)
{
    int k = 0;
    while (k < c->class_count && isinf(c->penalty[case_cell(c, k, arc)]))
        k++;
    return k < c->class_count;
}

delay case_delay(const road_case *c, int arc)
{
    if (arc >= c->link_count || !case_is_open(c, arc))
        return (delay){0};
    delay d = road_link_delay(&c->links[arc]);
    if (d.kind == DELAY_BPR && d.shape == 0)
        return (delay){.fixed = d.fixed + d.scale};
    return d;
}

double case_surcharge(const road_case *c, int class, int arc)
{
    const road_class *k = &c->scenario->plan.classes.at[class];
    size_t cell = case_cell(c, class, arc);
    if (arc >= c->link_count || isinf(c->penalty[cell]))
        return c->penalty[cell];
    return k->toll_factor * c->toll[cell] +
           (k->distance_factor != 0 ? k->distance_factor * c->links[arc].length : 0);
}

double case_flow_limit(const road_case *c, int arc)
{
    if (arc >= c->link_count || !(c->links[arc].capacity > 0) || !case_is_open(c, arc))
        return INFINITY;
    return c->hard_limit * c->links[arc].capacity - c->links[arc].preload;
}

double case_normal_length(const road_case *c, int class, int arc, const double *equilibrium_time)
{
    double penalty = c->penalty[case_cell(c, class, arc)];
    if (c->measures_distance && isfinite(penalty))
        return arc < c->link_count ? c->links[arc].length : 0;
    if (equilibrium_time && arc < c->scenario->network.base_link_count)
        return equilibrium_time[arc] + penalty;
    delay d = case_delay(c, arc);
    return delay_integral_at(&d, 0, 0).first + penalty;
}
