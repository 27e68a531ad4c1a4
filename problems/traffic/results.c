#include "problems/traffic/results.h"

failure *results_put_figures(record *results, const outcome *run, double seconds)
{
    const progress *last = &run->last;
    const double figures[FIGURES] = {run->status,
                                     run->solved ? last->upper_bound : NAN,
                                     run->solved ? last->lower_bound : NAN,
                                     run->solved ? last->relative_gap : NAN,
                                     last->iteration,
                                     seconds};
    RECORD_PUT(results, "figures", figures, FIGURES);
    return NULL;
}

failure *results_put_by_arc(record *results, const char *name, const graph *g, const double *sorted,
                            size_t count)
{
    size_t arcs = (size_t)g->link_count;
    double *given = NULL;
    if (!sorted)
        return NULL;
    RECORD_ADD(results, name, given, count * arcs);
    for (size_t run = 0; run < count * arcs; run += arcs)
        for (size_t a = 0; a < arcs; a++)
            given[run + (size_t)g->given_link[a]] = sorted[run + a];
    return NULL;
}

typedef struct gathering {
    const analysis *analysis;
    int link_count;
    int_list first, second, links; /* a turn's two links, or a route's pair and length */
    double_list flow;
    record message;
} gathering;

/* A turn is two links in a row, or a link and then a turn's own arc. */
static failure *list_turn(gathering *t, const road_layout *layout, int a, int i)
{
    const analysis *found = t->analysis;
    const graph *g = found->graph;
    int in = g->given_link[a], out = g->given_link[g->out_link[g->first_out[g->head[a]] + i]];
    out = out < t->link_count ? out : layout->turn_of.at[out - t->link_count].out;
    size_t before = t->flow.count, turns = (size_t)found->first_turn[g->link_count];
    double total = 0;
    for (size_t k = 0; k < (size_t)found->wanted.class_count; k++) {
        APPEND(t->flow, found->turn_flow[k * turns + (size_t)(found->first_turn[a] + i)]);
        total += t->flow.at[t->flow.count - 1];
    }
    if (out < 0 || total == 0) {
        t->flow.count = before;
        return NULL;
    }
    APPEND(t->first, in);
    APPEND(t->second, out);
    return NULL;
}

static failure *put_turns(gathering *t, const road_layout *layout, record *results)
{
    const analysis *found = t->analysis;
    const graph *g = found->graph;
    for (int a = 0; a < g->link_count; a++)
        for (int i = 0; i < found->first_turn[a + 1] - found->first_turn[a]; i++)
            if (g->given_link[a] < t->link_count)
                TRY(list_turn(t, layout, a, i));
    RECORD_PUT(results, "turn_in", t->first.at, t->first.count);
    RECORD_PUT(results, "turn_out", t->second.at, t->second.count);
    RECORD_PUT(results, "turn_flow", t->flow.at, t->flow.count);
    t->first.count = t->second.count = t->flow.count = 0;
    return NULL;
}

static failure *put_sums(gathering *t, const road_layout *layout, record *results)
{
    const analysis *a = t->analysis;
    size_t classes = (size_t)a->wanted.class_count, selections = (size_t)a->wanted.selection_count;
    TRY(results_put_by_arc(results, "class_flow", a->graph, a->class_flow, classes));
    TRY(results_put_by_arc(results, "selected_flow", a->graph, a->selected_flow,
                           selections * classes));
    if (a->selected_trips)
        RECORD_PUT(results, "selected_trips", a->selected_trips,
                   selections * (size_t)a->wanted.pair_count);
    if (a->made)
        RECORD_PUT(results, "trips_made", a->made, a->wanted.pair_count);
    return a->turn_flow ? put_turns(t, layout, results) : NULL;
}

static failure *list_routes(gathering *t)
{
    size_t bytes = record_count(&t->message, "routes");
    const route *routes = record_view(&t->message, "routes", FIELD_TEXT, bytes);
    const int *arcs = NULL;
    RECORD_VIEW(&t->message, "links", arcs, record_count(&t->message, "links"));
    for (const route *r = routes; r < routes + bytes / sizeof *r; r++) {
        size_t before = t->links.count;
        for (int i = r->length - 1; i >= 0; i--) {
            int arc = t->analysis->graph->given_link[arcs[r->first + (size_t)i]];
            if (arc < t->link_count)
                APPEND(t->links, arc);
        }
        APPEND(t->first, r->commodity);
        APPEND(t->second, (int)(t->links.count - before));
        APPEND(t->flow, r->volume);
    }
    return NULL;
}

static failure *pack_routes(const route_list *own, record *to)
{
    RECORD_PUT_LIST(to, "routes", own->routes);
    RECORD_PUT(to, "links", own->links.at, own->links.count);
    return NULL;
}

static failure *gather_routes(const comm *all, gathering *t, record *results)
{
    TRY(comm_agree(all, pack_routes(t->analysis->wanted.routes, &t->message)));
    if (all->rank > 0) {
        comm_send(all, 0, &t->message);
        return NULL;
    }
    failure *failed = list_routes(t);
    for (int rank = 1; rank < all->size; rank++) {
        failed = failure_first(failed, comm_receive(all, rank, &t->message));
        failed = failed ? failed : list_routes(t);
    }
    TRY(failed);
    RECORD_PUT(results, "route_pair", t->first.at, t->first.count);
    RECORD_PUT(results, "route_length", t->second.at, t->second.count);
    RECORD_PUT(results, "route_flow", t->flow.at, t->flow.count);
    RECORD_PUT(results, "route_links", t->links.at, t->links.count);
    return NULL;
}

failure *results_gather(const comm *t, const analysis *a, const road_layout *layout,
                        record *results)
{
    gathering g = {a, layout_arc_count(layout) - (int)layout->turn_of.count, .flow = {0}};
    comm_sum_to(t, 0, a->sums, a->sum_count);
    failure *failed = comm_agree(t, t->rank == 0 ? put_sums(&g, layout, results) : NULL);
    if (!failed && a->wanted.routes)
        failed = comm_agree(t, gather_routes(t, &g, results));
    void *lists[] = {g.first.at, g.second.at, g.links.at, g.flow.at, g.message.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    return failed;
}

failure *case_view_open(case_view *v, const scenario *s, int scheme, const record *results)
{
    *v = (case_view){.results = results};
    road_case *c = &v->costs;
    TRY(case_create(c, s, scheme));
    RECORD_VIEW(results, "figures", v->figures, FIGURES);
    RECORD_VIEW(results, "flow", v->flow, c->arc_count);
    RECORD_VIEW(results, c->class_count > 1 ? "class_flow" : "flow", v->class_flow,
                case_cell(c, c->class_count, 0));
    v->queue = record_view(results, "queue", FIELD_DOUBLE, (size_t)c->arc_count);
    return case_view_find_times(v);
}

failure *case_view_find_times(case_view *v)
{
    road_case *c = &v->costs;
    NEW(&c->memory, v->time, c->arc_count);
    NEW(&c->memory, v->marginal_toll, c->arc_count);
    bool system = c->scenario->asked.system_optimum;
    for (int a = 0; a < c->link_count; a++) {
        delay d = case_delay(c, a);
        double flow = v->flow ? v->flow[a] : 0, time = delay_integral_at(&d, 0, flow).first;
        v->time[a] = time + (v->queue ? v->queue[a] : 0);
        v->marginal_toll[a] = system ? fmax(0, delay_total_at(&d, 0, flow).first - time) : 0;
    }
    return NULL;
}

case_file case_file_name(const road_case *c, const char *stem, const char *ending)
{
    case_file file;
    plain_name scheme = plan_plain_name(names_at(&c->scenario->plan.schemes, c->scheme));
    snprintf(file.name, sizeof file.name, "%s%s%s.%s", stem, c->scheme ? "." : "",
             c->scheme ? scheme.text : "", ending);
    return file;
}

case_prefix case_prefix_of(int scheme)
{
    case_prefix prefix;
    snprintf(prefix.text, sizeof prefix.text, "case_%d_", scheme);
    return prefix;
}

void print_link_names(FILE *to, const road_network *n, int link)
{
    file_print_cell(to, names_at(&n->link_ids, link));
    fputc(',', to);
    file_print_cell(to, names_at(&n->node_ids, n->links.at[link].from));
    fputc(',', to);
    file_print_cell(to, names_at(&n->node_ids, n->links.at[link].to));
}

matrix_name matrix_name_for(const road_plan *plan, int class, const char *what)
{
    matrix_name name;
    snprintf(name.text, sizeof name.text, "%s%s%s",
             plan_plain_name(plan->classes.at[class].name).text,
             plan_names_classes(plan) ? "_" : "", what);
    return name;
}
