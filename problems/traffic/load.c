/* Reads a study on rank 0, and checks it. */
#include "problems/traffic/io.h"
#include "problems/traffic/study.h"

/* An elasticity far above any that was measured would overflow. */
static const double MOST_ELASTIC = 20;

failure *study_check_options(const job *j)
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
    TRY(study_check_options(j));
    TRY(scenario_read_network(j, &t->scenario));
    TRY(study_put_network(t));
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
    TRY(scenario_read_trips(t->job, &t->scenario));
    return study_put_pairs(t);
}

static failure *find_selections(traffic_study *t)
{
    int_list *links = &t->selected_links;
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

static failure *read_the_rest(traffic_study *t)
{
    TRY(check_cases(t));
    if (options_given(&t->job->options, "counts"))
        TRY(counts_read(t));
    return find_selections(t);
}

/* Each case gets its decomposition when its turn comes. */
failure *study_load(job *j, void *study, decomposition *d)
{
    traffic_study *t = study;
    t->job = j;
    t->asked = traffic_settings_of(j);
    *d = (decomposition){0};
    TRY(routing_share(&t->routing, j->comm, routing_options_of(j), read_network, read_pairs, t));
    TRY(comm_agree(j->comm, j->comm->rank == 0 ? read_the_rest(t) : NULL));
    return study_share_outline(t);
}
