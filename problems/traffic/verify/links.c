/* Checks a case's table of links, and the same as GeoJSON. */
#include "problems/traffic/verify/verifier.h"

#include "problems/traffic/verify/formulas.h"

/* A subsidy may cancel the time, so the tolerance follows both. */
static expected_cell cost_cell(double time, double surcharge)
{
    return CELL_NEAR(time + surcharge, VERIFY_TOLERANCE * (time + fabs(surcharge)));
}

static failure *check_row(written_table *row, case_verifier *c, int a)
{
    const scenario *s = c->costs.scenario;
    const road_network *n = &s->network;
    const road_link *link = verify_link(c, a);
    bool open = case_is_open(&c->costs, a);
    double most = fmin(formula_pole(link), case_flow_limit(&c->costs, a) * (1 + VERIFY_TOLERANCE));
    TRY(written_row(row));
    EXPECT_CELLS(row, CELL_TEXT(names_at(&n->node_ids, c->costs.links[a].from)),
                 CELL_TEXT(names_at(&n->node_ids, c->costs.links[a].to)));
    TRY(written_within(row, 0, open ? most : 0, &c->flow[a]));
    double moving = formula_time(link, c->flow[a]);
    double time = open ? moving + verify_queue(c, a) : NAN;
    EXPECT_CELLS(row,
                 cost_cell(time, c->costs.class_count == 1 ? case_surcharge(&c->costs, 0, a) : 0));
    if (names_count(&n->link_ids))
        EXPECT_CELLS(row, CELL_TEXT(names_at(&n->link_ids, a)), verify_near(time),
                     verify_near(verify_load(c, a)));
    if (c->queue)
        EXPECT_CELLS(row, CELL_EXACT(c->queue[a]));
    if (c->system)
        EXPECT_CELLS(row, cost_cell(formula_price(link, c->flow[a], true), -moving));
    for (int k = 0; plan_names_classes(&s->plan) && k < c->costs.class_count; k++)
        EXPECT_CELLS(row, verify_near(verify_vehicles(c, k, a)),
                     cost_cell(time, case_surcharge(&c->costs, k, a)));
    return NULL;
}

static failure *check_rows(written_table *row, void *context)
{
    case_verifier *c = context;
    for (int a = 0; a < c->costs.link_count; a++)
        if (case_has_link(&c->costs, a))
            TRY(check_row(row, c, a));
    return NULL;
}

failure *verify_read_links(case_verifier *c)
{
    const scenario *s = c->costs.scenario;
    case_file file = case_file_name(&c->costs, "link_flows", "csv");
    const char *header =
        arena_format(&c->costs.memory, "from,to,flow,cost%s%s%s",
                     names_count(&s->network.link_ids) ? ",link_id,time,volume_to_capacity" : "",
                     c->queue ? ",queue_delay" : "", c->system ? ",marginal_toll" : "");
    for (int k = 0; header && plan_names_classes(&s->plan) && k < c->costs.class_count; k++) {
        plain_name name = plan_plain_name(verify_class(c, k)->name);
        header = arena_format(&c->costs.memory, "%s,flow_%s,cost_%s", header, name.text, name.text);
    }
    NEED(header);
    TRY(path_join(&c->table_path, c->claims.folder, file.name));
    TRY(written_check(c->claims.folder, file.name, header, check_rows, c));
    for (int a = 0; a < c->costs.arc_count; a++)
        c->time[a] = formula_time(verify_link(c, a), c->flow[a]) + verify_queue(c, a);
    return NULL;
}

static bool has_text(const json_t *object, const char *key, const char *text)
{
    const char *found = json_string_value(json_object_get(object, key));
    return found && strcmp(found, text) == 0;
}

static bool has_number(const json_t *object, const char *key, double number)
{
    const json_t *found = json_object_get(object, key);
    if (!isfinite(number))
        return json_is_null(found);
    return json_is_number(found) &&
           fabs(json_number_value(found) - number) <= VERIFY_TOLERANCE * fabs(number);
}

static bool has_properties(const json_t *p, const case_verifier *c, int a)
{
    const scenario *s = c->costs.scenario;
    const road_network *n = &s->network;
    const road_link *link = &c->costs.links[a];
    bool right = has_text(p, "link_id", names_at(&n->link_ids, a)) &&
                 has_text(p, "name", names_at(&n->words, link->name)) &&
                 has_text(p, "from", names_at(&n->node_ids, link->from)) &&
                 has_text(p, "to", names_at(&n->node_ids, link->to)) &&
                 has_number(p, "flow", c->flow[a]) &&
                 has_number(p, "time", case_is_open(&c->costs, a) ? c->time[a] : NAN) &&
                 has_number(p, "capacity", link->capacity) &&
                 has_number(p, "volume_to_capacity", verify_load(c, a)) &&
                 (!c->queue || has_number(p, "queue_delay", c->queue[a]));
    for (int k = 0; plan_names_classes(&s->plan) && k < c->costs.class_count; k++) {
        char key[sizeof(plain_name) + sizeof "flow_"];
        snprintf(key, sizeof key, "flow_%s", plan_plain_name(verify_class(c, k)->name).text);
        right &= has_number(p, key, verify_vehicles(c, k, a));
    }
    return right;
}

static bool has_point(const json_t *points, size_t i, double x, double y)
{
    const json_t *point = json_array_get(points, i);
    return json_array_size(point) == 2 && json_number_value(json_array_get(point, 0)) == x &&
           json_number_value(json_array_get(point, 1)) == y;
}

static bool has_geometry(const json_t *geometry, const road_network *n, const road_link *link)
{
    const road_node *from = &n->nodes.at[link->from], *to = &n->nodes.at[link->to];
    if (!isfinite(from->x + from->y + to->x + to->y))
        return json_is_null(geometry);
    const json_t *points = json_object_get(geometry, "coordinates");
    size_t bends = (size_t)link->bend_count;
    bool right = has_text(geometry, "type", "LineString") && json_array_size(points) == bends + 2 &&
                 has_point(points, 0, from->x, from->y) &&
                 has_point(points, bends + 1, to->x, to->y);
    for (size_t i = 0, at = 2 * (size_t)link->first_bend; i < bends; i++, at += 2)
        right &= has_point(points, i + 1, n->bends.at[at], n->bends.at[at + 1]);
    return right;
}

/* The features are parsed one at a time: a large map as one tree would take gigabytes. */
static failure *check_feature(scanner *s, const case_verifier *c, int a)
{
    const road_network *n = &c->costs.scenario->network;
    json_error_t error;
    scanner_next_word(s);
    size_t left = s->text.count - (size_t)(s->at - s->text.at);
    json_t *feature =
        json_loadb(s->at, left, JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &error);
    bool right = has_text(feature, "type", "Feature") &&
                 has_properties(json_object_get(feature, "properties"), c, a) &&
                 has_geometry(json_object_get(feature, "geometry"), n, &n->links.at[a]);
    json_decref(feature);
    if (!right)
        return scanner_failure(s, "found a feature that is not link %s with its flow",
                               names_at(&n->link_ids, a));
    s->at += error.position;
    return NULL;
}

/* Blanks and line ends may come before any of its marks, as JSON allows. */
static failure *expect_json(scanner *s, const char *text)
{
    for (const char *at = text; *at; at++)
        if (!scanner_next_word(s) || !scanner_accept(s, *at))
            return scanner_expected(s, at);
    return NULL;
}

static failure *check_features(scanner *s, const case_verifier *c)
{
    const road_network *n = &c->costs.scenario->network;
    TRY(expect_json(s, "{\"type\":\"FeatureCollection\","));
    if (n->crs[0] && strcmp(n->crs, "4326") != 0) {
        TRY(expect_json(s, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:"));
        TRY(expect_json(s, n->crs));
        TRY(expect_json(s, "\"}},"));
    }
    TRY(expect_json(s, "\"features\":["));
    for (int a = 0; a < c->costs.link_count; a++) {
        if (!case_has_link(&c->costs, a))
            continue;
        TRY(expect_json(s, a ? "," : ""));
        TRY(check_feature(s, c, a));
    }
    TRY(expect_json(s, "]}"));
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

failure *verify_check_map(const case_verifier *c)
{
    const scenario *s = c->costs.scenario;
    file_path path;
    scanner text = {0};
    if (!map_has_places(&s->network) || !(s->network.is_gmns || options_given(s->options, "nodes")))
        return NULL;
    TRY(path_join(&path, c->claims.folder, case_file_name(&c->costs, "links", "geojson").name));
    failure *failed = scanner_open(&text, path.text, 0);
    failed = failed ? failed : check_features(&text, c);
    scanner_close(&text);
    return failed;
}
