/* Reads a study on rank 0, and sends to all ranks what its cases have in common. */
#include "problems/traffic/study.h"

/* An elasticity far above any that was measured would overflow. */
static const double MOST_ELASTIC = 20;

static failure *check_options(const job *j)
{
    const options *o = &j->options;
    bool limited = options_given(o, "detour-limit");
    const char *fault = NULL;
    if (limited && !options_is(o, "objective", "system"))
        fault = "--detour-limit needs --objective system";
    else if (limited && options_number(o, "detour-limit") < 1)
        fault = "--detour-limit is a factor of 1 or more, as in 1.1";
    else if (limited && options_number(o, "elasticity") > 0)
        fault = "--detour-limit needs fixed demand";
    else if (options_number(o, "elasticity") > MOST_ELASTIC)
        fault = "--elasticity is at most 20";
    else if (options_given(o, "capacity-limit") && !options_on(o, "hard-capacities"))
        fault = "--capacity-limit needs --hard-capacities";
    else if (!job_refines(j) &&
             (limited || options_on(o, "hard-capacities") || options_number(o, "elasticity") > 0))
        fault = "--detour-limit, --elasticity and --hard-capacities take neither --no-refine nor "
                "another --master";
    return fault ? failure_new(WALRAS_BAD_INPUT, "%s", fault) : NULL;
}

static failure *take_earlier_flows(traffic_study *t, const stored_result *earlier)
{
    const road_network *n = &t->scenario.network;
    size_t count = (size_t)n->base_link_count;
    const int64_t *from = record_view(&earlier->solution, "from", FIELD_INT64, count);
    const int64_t *to = record_view(&earlier->solution, "to", FIELD_INT64, count);
    for (size_t a = 0; a < count; a++)
        if (!from || !to || from[a] != stored_node_id(n, n->links.at[a].from) ||
            to[a] != stored_node_id(n, n->links.at[a].to))
            return failure_new(WALRAS_BAD_INPUT, "--warm-start %s has other links than %s",
                               earlier->folder, n->path);
    NEW(&t->memory, t->start, layout_arc_count(&t->scenario.layout));
    RECORD_GET(&earlier->solution, "flow", t->start, count);
    return NULL;
}

static failure *read_network(void *study)
{
    traffic_study *t = study;
    job *j = t->job;
    const road_layout *l = &t->scenario.layout;
    TRY(check_options(j));
    TRY(scenario_read_network(j, &t->scenario));
    TRY(routing_put_network(&t->routing, l->roads.node_count, layout_arc_count(l), l->tail.at,
                            l->head.at));
    if (!options_given(&j->options, "warm-start"))
        return NULL;
    stored_result earlier;
    failure *failed = result_open(&earlier, options_text(&j->options, "warm-start"), NULL);
    failed = failed ? failed : take_earlier_flows(t, &earlier);
    result_close(&earlier);
    return failed;
}

static failure *read_pairs(void *study)
{
    traffic_study *t = study;
    const trip_table *trips = &t->scenario.trips;
    TRY(scenario_read_trips(t->job, &t->scenario));
    return routing_put_pairs(&t->routing, (int)trips->volume.count, trips->from.at, trips->to.at,
                             trips->volume.at);
}

/* Lists the links of each selection, with -1 after its last. */
static failure *find_selections(traffic_study *t, int_list *links)
{
    const char *list = options_text(&t->job->options, "select-link");
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        at += strspn(at, " ");
        const char *end = strchrnul(at, ',');
        const char *name = arena_format(&t->memory, "%.*s", (int)(end - at), at);
        NEED(name);
        TRY(names_add(&t->selections, name));
        TRY(failure_prefix(road_network_find_all(&t->scenario.network, name, '+', links),
                           "--select-link: "));
        APPEND(*links, -1);
    }
    return NULL;
}

static void warn_of_idle_tolls(const traffic_study *t, const road_case *c, bool *warned)
{
    const options *o = &t->job->options;
    bool chosen = options_given(o, "toll-factor") || (!c->scheme && !t->scenario.network.is_gmns);
    for (int k = 0; k < c->class_count && !chosen && !*warned; k++)
        for (int a = 0; a < c->link_count && t->scenario.plan.classes.at[k].toll_factor == 0; a++)
            *warned |= c->toll[case_cell(c, k, a)] !=
                       (c->scheme ? t->scenario.network.links.at[a].toll : 0);
}

/* Checks all cases first, so that a mistake in the last scheme is reported before the others are
 * solved. */
static failure *check_cases(const traffic_study *t)
{
    bool idle_tolls = false;
    for (int scheme = 0; scheme < names_count(&t->scenario.plan.schemes); scheme++) {
        road_case c;
        failure *failed = case_create(&c, &t->scenario, scheme);
        if (!failed)
            warn_of_idle_tolls(t, &c, &idle_tolls);
        arena_free(&c.memory);
        TRY(failed);
    }
    if (idle_tolls)
        notify(&t->job->warnings, "tolls change no route without a value-of-time or a toll-factor");
    return NULL;
}

static failure *pack_outline(job *j, void *study, record *to)
{
    traffic_study *t = study;
    const scenario *s = &t->scenario;
    int schemes = names_count(&s->plan.schemes);
    TRY(check_cases(t));
    if (options_given(&j->options, "counts"))
        TRY(counts_read(t));
    RECORD_PUT(to, "schemes", &schemes, 1);
    RECORD_PUT(to, "first_pair", s->first_pair, scenario_class_count(s) + 1);
    int_list links = {0};
    failure *failed = find_selections(t, &links);
    failed = failed ? failed : record_put(to, "selected", FIELD_INT, links.at, links.count);
    free(links.at);
    return failed;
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

/* Each case gets its decomposition when its turn comes. */
failure *study_load(job *j, void *study, decomposition *d)
{
    traffic_study *t = study;
    t->job = j;
    t->asked = traffic_settings_of(j);
    *d = (decomposition){0};
    TRY(routing_share(&t->routing, j->comm, routing_options_of(j), read_network, read_pairs, t));
    TRY(job_read_for_all(j, pack_outline, t, &t->outline));
    return comm_agree(j->comm, unpack_outline(t));
}

void study_free(void *study)
{
    traffic_study *t = study;
    assignment_free(&t->assignment);
    instance_free(&t->base);
    routing_free(&t->routing);
    scenario_free(&t->scenario);
    names_free(&t->selections);
    free(t->counts.at);
    free(t->counted_links.at);
    for (int scheme = 0; t->results && scheme < t->scheme_count; scheme++)
        record_free(&t->results[scheme]);
    record_free(&t->equilibrium);
    record_free(&t->outline);
    json_decref(t->summary);
    arena_free(&t->memory);
}
