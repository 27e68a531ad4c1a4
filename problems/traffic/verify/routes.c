/* Checks the flows by turn and by path. */
#include "problems/traffic/verify/trip_check.h"

/* Where a node has rules for turning, the turn has an arc, whose flow is stored. */
static failure *check_turn(const trip_check *t, const written_table *row, arc_turn turn, int class,
                           double vehicles)
{
    const road_layout *l = &t->scenario->layout;
    const graph *g = &l->roads;
    int v = l->head.at[turn.in], links = t->c->costs.link_count;
    if (v == l->tail.at[turn.out])
        return NULL;
    for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++) {
        int arc = g->given_link[g->out_link[i]];
        if (arc >= links && l->turn_of.at[arc - links].out == turn.out &&
            vehicles <= verify_vehicles(t->c, class, arc) + t->slack)
            return NULL;
    }
    return scanner_failure(&row->text, "found a turn that is banned, or has less flow");
}

/* What enters a junction and does not turn ends there, and likewise for what leaves. Only flow in a
 * cycle may do neither, and that is missing from the turns at both ends of its links. */
static failure *balance_turns(trip_check *t, bool entering)
{
    const road_layout *l = &t->scenario->layout;
    const road_case *c = &t->c->costs;
    const int *end = entering ? l->head.at : l->tail.at;
    const double *onward = t->listed, *inward = t->listed + trip_check_cells(t);
    double *stray = NULL;
    NEW(&t->memory, stray, trip_check_junctions(t));
    TRY(trip_check_links(t, entering ? onward : inward));
    ZERO(t->surplus, trip_check_junctions(t));
    for (int k = 0; k < c->class_count; k++)
        for (int a = 0; a < c->link_count; a++) {
            size_t cell = case_cell(c, k, a), junction = trip_check_junction(t, k, end[a]);
            double flow = verify_vehicles(t->c, k, a);
            t->surplus[junction] += flow - (entering ? onward : inward)[cell];
            stray[junction] +=
                fmin(flow - fmax(onward[cell], inward[cell]), trip_check_most_stray(t, k, a));
        }
    for (const pair_trips *p = t->pairs; p < t->pairs + t->pair_count; p++)
        t->surplus[trip_check_junction(t, p->class, entering ? p->to : p->from)] -= p->trips;
    return trip_check_balance(t, stray);
}

failure *trip_check_turns(written_table *row, void *context)
{
    trip_check *t = context;
    const road_network *n = &t->scenario->network;
    while (written_has_row(row)) {
        arc_turn turn = {0};
        int to = 0, class = 0;
        double vehicles = 0;
        TRY(written_row(row));
        TRY(trip_check_read_link(t, row, &turn.in));
        TRY(trip_check_read_name(row, &n->node_ids, &to));
        TRY(trip_check_read_name(row, &n->link_ids, &turn.out));
        TRY(trip_check_choose_direction(t, row, n->links.at[turn.in].to, to, &turn.out));
        TRY(trip_check_read_flow(t, row, &class, &vehicles));
        TRY(check_turn(t, row, turn, class, vehicles));
        t->listed[case_cell(&t->c->costs, class, turn.in)] += vehicles;
        t->listed[trip_check_cells(t) + case_cell(&t->c->costs, class, turn.out)] += vehicles;
    }
    TRY(trip_check_locate(t, "turn_flows", "csv", balance_turns(t, true)));
    return trip_check_locate(t, "turn_flows", "csv", balance_turns(t, false));
}

/* What is left of the text after this arc; NULL if the path cannot go on by it. */
static const char *after_arc(const trip_check *t, int class, int arc, const char *text)
{
    if (isinf(t->c->costs.penalty[case_cell(&t->c->costs, class, arc)]))
        return NULL;
    if (arc >= t->c->costs.link_count)
        return text;
    const char *id = names_at(&t->scenario->network.link_ids, arc);
    size_t length = strlen(id);
    if (!*text || strncmp(text, id, length) != 0 || (text[length] && text[length] != ';'))
        return NULL;
    return text + length + (text[length] == ';');
}

/* Leaves the arcs in `steps`, and none if the text names no path that is open to the pair. Both
 * directions of a link have one id, and turns have none, so this may have to step back. */
static failure *trace_path(trip_check *t, const pair_trips *pair, const char *text)
{
    const graph *g = &t->scenario->layout.roads;
    APPEND(t->steps, (step){pair->from, g->first_out[pair->from], -1, text});
    while (t->steps.count) {
        step *last = &t->steps.at[t->steps.count - 1];
        if (last->vertex == pair->to && !*last->rest)
            return NULL;
        if (last->next_out == g->first_out[last->vertex + 1]) {
            t->steps.count--;
            continue;
        }
        int sorted = g->out_link[last->next_out++], head = g->head[sorted];
        last->arc = g->given_link[sorted];
        const char *rest = after_arc(t, pair->class, last->arc, last->rest);
        if (rest)
            APPEND(t->steps, (step){head, g->first_out[head], -1, rest});
    }
    return NULL;
}

static failure *list_path(trip_check *t, written_table *row)
{
    const names *zones = road_zone_ids(&t->scenario->network);
    const char *text = "";
    int origin = 0, destination = 0, class = 0;
    double vehicles = 0;
    TRY(written_row(row));
    TRY(trip_check_read_name(row, zones, &origin));
    TRY(trip_check_read_name(row, zones, &destination));
    TRY(written_text(row, &text));
    RESIZE(t->path, strlen(text) + 1);
    COPY(t->path.at, text, t->path.count);
    TRY(trip_check_read_flow(t, row, &class, &vehicles));
    pair_trips *pair = trip_check_find_pair(t, class, origin, destination);
    t->steps.count = 0;
    for (int skip = 0; pair && !t->steps.count && skip <= (*t->path.at == '\''); skip++)
        TRY(trace_path(t, pair, t->path.at + skip));
    if (!pair || !t->steps.count)
        return scanner_failure(&row->text, "found no open path between zones that have trips");
    pair->listed += vehicles;
    for (size_t i = 0; i + 1 < t->steps.count; i++)
        t->listed[case_cell(&t->c->costs, class, t->steps.at[i].arc)] += vehicles;
    return NULL;
}

/* Flow round a cycle that costs nothing is on no path, so the paths may leave some of a link's. */
failure *trip_check_paths(written_table *row, void *context)
{
    trip_check *t = context;
    while (written_has_row(row))
        TRY(list_path(t, row));
    TRY(trip_check_locate(t, "path_flows", "csv", trip_check_pairs(t, true)));
    return trip_check_locate(t, "path_flows", "csv", trip_check_links(t, t->listed));
}
