/* Checks those of the tables that follow trips which the job asked for. */
#include "problems/traffic/verify/trip_check.h"

static failure *check_table(trip_check *t, const char *stem, const char *header,
                            written_reader *check)
{
    trip_check_clear(t);
    return written_check(t->c->claims.folder, case_file_name(&t->c->costs, stem, "csv").name,
                         header, check, t);
}

static failure *check(trip_check *t)
{
    const options *o = t->scenario->options;
    bool selects = options_given(o, "select-link") && t->scenario->trips.volume.count;
    if (!selects && !t->c->made && !options_on(o, "turn-flows") && !options_on(o, "path-flows"))
        return NULL;
    TRY(trip_check_open(t));
    if (t->c->made)
        TRY(trip_check_read_matrices(t, "trips_made", "trips", true));
    if (selects)
        TRY(check_table(t, "select_link_flows", "selection,link_id,from,to,class,flow",
                        trip_check_selections));
    if (options_on(o, "turn-flows"))
        TRY(check_table(t, "turn_flows", "ib_link_id,from,via,to,ob_link_id,class,flow",
                        trip_check_turns));
    if (options_on(o, "path-flows"))
        TRY(check_table(t, "path_flows", "origin,destination,links,class,flow", trip_check_paths));
    return NULL;
}

failure *verify_check_trips(case_verifier *c)
{
    trip_check t = {c, c->costs.scenario, .pairs = NULL};
    failure *failed = check(&t);
    names_free(&t.selections);
    free(t.links.at);
    free(t.steps.at);
    free(t.path.at);
    arena_free(&t.memory);
    return failed;
}
