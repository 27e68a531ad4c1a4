/* Sends to all ranks what the cases of a study have in common. */
#include "problems/traffic/study.h"

failure *study_put_network(void *study)
{
    traffic_study *t = study;
    const road_layout *l = &t->scenario.layout;
    return routing_put_network(&t->routing, l->roads.node_count, layout_arc_count(l), l->tail.at,
                               l->head.at);
}

failure *study_put_pairs(void *study)
{
    traffic_study *t = study;
    const trip_table *trips = &t->scenario.trips;
    return routing_put_pairs(&t->routing, (int)trips->volume.count, trips->from.at, trips->to.at,
                             trips->volume.at);
}

static failure *pack_outline(traffic_study *t)
{
    const scenario *s = &t->scenario;
    int schemes = names_count(&s->plan.schemes);
    RECORD_PUT(&t->outline, "schemes", &schemes, 1);
    RECORD_PUT(&t->outline, "first_pair", s->first_pair, scenario_class_count(s) + 1);
    RECORD_PUT(&t->outline, "selected", t->selected_links.at, t->selected_links.count);
    return NULL;
}

static failure *mark_selections(traffic_study *t)
{
    const graph *g = &t->routing.graph;
    size_t count = record_count(&t->outline, "selected"), arcs = (size_t)g->link_count;
    const int *links = NULL;
    int *sorted = NULL;
    RECORD_VIEW(&t->outline, "selected", links, count);
    for (size_t i = 0; i < count; i++)
        t->selection_count += links[i] < 0;
    NEW(&t->memory, t->selected, (size_t)t->selection_count * arcs);
    NEW(&t->memory, sorted, arcs);
    for (int a = 0; a < g->link_count; a++)
        sorted[g->given_link[a]] = a;
    for (size_t i = 0, selection = 0; i < count; i++)
        if (links[i] < 0)
            selection++;
        else
            t->selected[selection * arcs + (size_t)sorted[links[i]]] = true;
    return NULL;
}

static failure *unpack_outline(traffic_study *t)
{
    const routing *r = &t->routing;
    t->class_count = (int)record_count(&t->outline, "first_pair") - 1;
    RECORD_VIEW(&t->outline, "first_pair", t->first_pair, t->class_count + 1);
    RECORD_GET(&t->outline, "schemes", &t->scheme_count, 1);
    NEW(&t->memory, t->results, t->scheme_count);
    TRY(mark_selections(t));
    return assignment_create(&t->assignment, &r->graph, &r->demand, t->class_count, r->method);
}

failure *study_share_outline(traffic_study *t)
{
    const comm *all = t->asked.comm;
    TRY(comm_agree(all, all->rank == 0 ? pack_outline(t) : NULL));
    TRY(comm_agree(all, comm_broadcast(all, 0, &t->outline)));
    return comm_agree(all, unpack_outline(t));
}

failure *study_set_up(traffic_study *t, traffic_settings asked, routing_options paths)
{
    t->asked = asked;
    TRY(routing_share(&t->routing, asked.comm, paths, study_put_network, study_put_pairs, t));
    return study_share_outline(t);
}

void study_free(void *study)
{
    traffic_study *t = study;
    assignment_free(&t->assignment);
    instance_free(&t->base);
    routing_free(&t->routing);
    scenario_free(&t->scenario);
    names_free(&t->selections);
    free(t->selected_links.at);
    free(t->counts.at);
    free(t->counted_links.at);
    for (int scheme = 0; t->results && scheme < t->scheme_count; scheme++)
        record_free(&t->results[scheme]);
    record_free(&t->equilibrium);
    record_free(&t->outline);
    json_decref(t->summary);
    arena_free(&t->memory);
}
