#include "problems/traffic/instance.h"

#include "common/base/sum.h"

static failure *pack_costs(record *to, const road_case *c, const graph *g)
{
    bool single = c->class_count == 1, any_closed = false;
    char *bytes = NULL;
    RECORD_ADD(to, "delays", bytes, (size_t)c->arc_count * sizeof(delay));
    for (int a = 0; a < c->arc_count; a++) {
        delay d = case_delay(c, g->given_link[a]);
        double surcharge = case_surcharge(c, 0, g->given_link[a]);
        any_closed |= isinf(surcharge);
        d.fixed += single && isfinite(surcharge) ? surcharge : 0;
        ((delay *)bytes)[a] = d;
    }
    double *surcharge = NULL;
    if (single && !any_closed)
        return NULL;
    RECORD_ADD(to, "surcharge", surcharge, case_cell(c, c->class_count, 0));
    for (int k = 0; k < c->class_count; k++)
        for (int a = 0; a < c->arc_count; a++) {
            double own = case_surcharge(c, k, g->given_link[a]);
            *surcharge++ = single && isfinite(own) ? 0 : own;
        }
    return NULL;
}

static failure *pack_normal_lengths(record *to, const road_case *c, const graph *g,
                                    const double *equilibrium_time)
{
    double *normal = NULL;
    RECORD_ADD(to, "normal", normal, case_cell(c, c->class_count, 0));
    for (int k = 0; k < c->class_count; k++)
        for (const int *a = g->given_link; a < g->given_link + c->arc_count; a++)
            if (isnan(*normal++ = case_normal_length(c, k, *a, equilibrium_time)))
                return input_failure(c->links[*a].path, c->links[*a].line,
                                     "found no length, expected one for --detour-by distance");
    return NULL;
}

failure *instance_pack(case_instance *p, const road_case *c, const graph *g,
                       const double *equilibrium_time)
{
    record *to = &p->numbers;
    RECORD_PUT(to, "scale", c->scale, c->class_count);
    TRY(pack_costs(to, c, g));
    if (isfinite(c->hard_limit)) {
        double *ceilings = NULL;
        RECORD_ADD(to, "ceilings", ceilings, c->arc_count);
        for (int a = 0; a < c->arc_count; a++)
            ceilings[a] = case_flow_limit(c, g->given_link[a]);
    }
    if (isnan(c->scenario->asked.detour_limit))
        return NULL;
    return pack_normal_lengths(to, c, g, equilibrium_time);
}

/* Sets, for every pair, whether it has a path that is open under this surcharge. */
static failure *find_open_paths(const routing *r, const double *surcharge, bool *connected,
                                arena *scratch)
{
    const graph *g = &r->graph;
    const demand *all = &r->demand;
    int open = 0, count = all->first[all->origin_count], *tail = NULL, *head = NULL, *from = NULL;
    NEW(scratch, tail, g->link_count);
    NEW(scratch, head, g->link_count);
    for (int a = 0; surcharge && a < g->link_count; a++) {
        tail[open] = g->tail[a];
        head[open] = g->head[a];
        open += isfinite(surcharge[a]) ? 1 : 0;
    }
    if (!surcharge || open == g->link_count) {
        memset(connected, true, (size_t)count * sizeof *connected);
        return NULL;
    }
    graph roads;
    TRY(graph_create(&roads, scratch, g->node_count, open, tail, head, NULL));
    NEW(scratch, from, count);
    for (int o = 0; o < all->origin_count; o++)
        for (int pair = all->first[o]; pair < all->first[o + 1]; pair++)
            from[pair] = all->origin[o];
    return demand_check_paths(&roads, count, from, all->destination, connected);
}

typedef struct class_choice {
    const routing *routing;
    const int *first_pair;
    const double *scale;
    const scenario *scenario; /* NULL but on rank 0 */
    unreachable_trips lost;
    arena memory;
} class_choice;

static void note_unreachable(class_choice *c, int class, int given, double volume)
{
    const scenario *s = c->scenario;
    if (!s)
        return;
    const road_class *k = &s->plan.classes.at[class];
    unreachable_add(&c->lost, (unreachable_trips){scenario_zone_id(s, s->trips.from.at[given]),
                                                  scenario_zone_id(s, s->trips.to.at[given]),
                                                  k->name, volume / k->pce, 0, 0});
}

static failure *choose_pairs(case_instance *p, class_choice *c, int k)
{
    const demand *all = &c->routing->demand;
    trip_class *class = &p->classes[k];
    int count = all->first[all->origin_count], kept = 0;
    bool *wanted = NULL;
    NEW(&c->memory, wanted, count);
    TRY(find_open_paths(c->routing, class->surcharge, wanted, &c->memory));
    for (int pair = 0; pair < count; pair++) {
        int given = all->given_pair[pair];
        bool own = given >= c->first_pair[k] && given < c->first_pair[k + 1] && c->scale[k] > 0;
        if (own && !wanted[pair]) {
            p->dropped[k] += c->scale[k] * all->volume[pair];
            note_unreachable(c, k, given, c->scale[k] * all->volume[pair]);
        }
        kept += wanted[pair] &= own;
    }
    class->demand = *all;
    if (kept < count || c->scale[k] != 1)
        TRY(demand_select(&class->demand, &p->memory, all, wanted, c->scale[k]));
    p->loaded[k] = sum_of(class->demand.volume, kept);
    return NULL;
}

static failure *unpack(case_instance *p, class_choice *c)
{
    const record *from = &p->numbers;
    size_t arcs = (size_t)c->routing->graph.link_count;
    p->class_count = (int)record_count(from, "scale");
    size_t cells = (size_t)p->class_count * arcs;
    const double *surcharge = record_view(from, "surcharge", FIELD_DOUBLE, cells);
    RECORD_VIEW(from, "scale", c->scale, p->class_count);
    NEED(p->delays = record_view(from, "delays", FIELD_TEXT, arcs * sizeof(delay)));
    p->ceilings = record_view(from, "ceilings", FIELD_DOUBLE, arcs);
    p->normal_length = record_view(from, "normal", FIELD_DOUBLE, cells);
    for (int k = 0; k < p->class_count; k++) {
        p->classes[k].surcharge = surcharge ? surcharge + (size_t)k * arcs : NULL;
        TRY(choose_pairs(p, c, k));
    }
    return NULL;
}

failure *build_instance(case_instance *p, const traffic_settings *asked, const routing *r,
                        const int *first_pair, const scenario *s, const char *where)
{
    class_choice c = {r, first_pair, .scenario = asked->comm->rank == 0 ? s : NULL};
    failure *failed = comm_broadcast(asked->comm, 0, &p->numbers);
    failed = failed ? failed : unpack(p, &c);
    arena_free(&c.memory);
    return comm_agree(asked->comm, failed ? failed : unreachable_report(asked, &c.lost, where));
}

void instance_free(case_instance *p)
{
    record_free(&p->numbers);
    arena_free(&p->memory);
}
